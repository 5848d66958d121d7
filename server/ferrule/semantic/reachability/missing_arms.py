"""Reports the values that a `match` or a `const` pattern misses."""

from ferrule.coverage.shapes import Shape
from ferrule.coverage.verdicts import Coverage, Example
from ferrule.diagnostics.model import Diagnostic, Fix, Related, replacement
from ferrule.diagnostics.wording import listing
from ferrule.semantic.model.analysis import Analysis, MatchSite
from ferrule.semantic.names.spelling import Speller
from ferrule.semantic.reachability.arm_edits import PLACEHOLDER, ArmEditor
from ferrule.semantic.reachability.binding_names import pattern_texts, with_named_fields
from ferrule.source.printable import shortened
from ferrule.syntax import ast

_MOST_NAMED = 3
_MOST_RELATED = 4
_LONGEST_QUOTED = 100
_HIDDEN_PANIC = "there is no fix, as this program has a `panic` of its own"


def report_gap(
    analysis: Analysis, site: MatchSite, shape: Shape, gap: Coverage
) -> list[Diagnostic]:
    node = site.node
    if gap.is_exhaustive():
        return []
    start, end = site.patterns[0].start if site.kind == "const" else node.start, site.subject.end
    if gap.is_limit_exceeded:
        message = "this match is too hard to check for gaps"
        help = "end it with a `_` arm, or split it into nested matches"
        return [Diagnostic("limit-exceeded", start, end, message, help=help)]

    missing = tuple(pattern_texts(analysis, end, gap.missing, shape))
    what = _described(site, missing, gap)
    can_panic = bool(Speller(analysis, end).builtin("panic"))
    if not isinstance(node, ast.Match):
        return [_refutable(site, missing, what, can_panic)]
    patterns = with_named_fields(analysis, end, gap.missing, shape)
    patterns += ["_"] * (gap.is_capped and "_" not in patterns)
    edits = ArmEditor(analysis.parsed).add_arms(node, patterns)
    fix = Fix("Add missing arms", edits, "unsafe", True, PLACEHOLDER, (node.start, node.end))
    diagnostic = Diagnostic(
        "non-exhaustive-match",
        start,
        end,
        f"this match misses {what}",
        label=f"this is `{site.refined_type}`",
        help=_advice(patterns),
        fixes=(fix,) if edits and can_panic else (),
        notes=() if can_panic else (_HIDDEN_PANIC,),
        missing=missing,
    )
    if gap.example is not None:
        return [_with_example(diagnostic, site, what, gap.example)]
    if any(site.guards):
        note = "the checker ran out of steps before it could prove that the guards leave no gap"
        notes = (note, *diagnostic.notes)
        return [diagnostic._replace(message=f"this match may miss {what}", notes=notes)]
    return [diagnostic]


def _described(site: MatchSite, missing: tuple[str, ...], gap: Coverage) -> str:
    if missing == ("_",):
        return f"some values of `{site.refined_type}`"
    quoted = [shortened(text, _LONGEST_QUOTED) for text in missing]
    if gap.is_capped:
        return ", ".join(f"`{text}`" for text in quoted[:_MOST_NAMED]) + " and more"
    return listing(quoted, limit=_MOST_NAMED)


def _advice(patterns: list[str]) -> str:
    if patterns == ["_"]:
        return "end it with a `_` arm"
    return "add an arm for it" if len(patterns) == 1 else "add an arm for each, or a closing `_`"


def _with_example(
    diagnostic: Diagnostic, site: MatchSite, what: str, example: Example
) -> Diagnostic:
    value = shortened(example.text, _LONGEST_QUOTED)
    notes = list(diagnostic.notes)
    if example.text not in ("_", *(diagnostic.missing or ())):
        what += f", such as `{value}`"
    if example.given:
        facts = [
            f"`{name}` is `{shortened(text, _LONGEST_QUOTED)}`" for name, text in example.given
        ]
        notes.append(f"`{value}` gets through when {' and '.join(facts)}")
    # The arms after the site's own stand for the predicates of refinements.
    unknown = example.unknown_guards
    guards = [guard for arm, guard in enumerate(site.guards) if guard and arm in unknown]
    if unknown:
        notes.append("the checker doesn't look into calls, and gives up on the hardest arithmetic")
    related = [
        Related(guard.start, guard.end, "this guard is unknown, so it may be false")
        for guard in guards[:_MOST_RELATED]
    ]
    message = f"this match {'may miss' if unknown else 'misses'} {what}"
    return diagnostic._replace(
        message=message, notes=tuple(notes), related=tuple(related), example=example.text
    )


def _refutable(site: MatchSite, missing: tuple[str, ...], what: str, can_panic: bool) -> Diagnostic:
    pattern, at = site.patterns[0], site.subject.end
    [fix] = replacement("Add an `else`", at, at, f" else {{ {PLACEHOLDER}; }}")
    return Diagnostic(
        "refutable-pattern",
        pattern.start,
        pattern.end,
        f"this pattern misses {what}",
        label="a plain `const` must match every value",
        help="say what happens otherwise: `const … = … else { return …; };`",
        notes=() if can_panic else (_HIDDEN_PANIC,),
        fixes=(fix._replace(placeholder=PLACEHOLDER),) if can_panic else (),
        missing=missing,
    )
