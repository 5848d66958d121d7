"""Patterns: first those that the match still lacks, then the type's other variants."""

import re

from ferrule.coverage.analysis import check_match
from ferrule.coverage.verdicts import Match
from ferrule.ide.completion.suggestion_list import Suggestion, Suggestions, Tier, escaped
from ferrule.ide.cursor import Cursor
from ferrule.ide.declaration_text import documentation_of
from ferrule.ide.occurrences import is_in_source
from ferrule.semantic.model.analysis import Analysis
from ferrule.semantic.model.declared_types import NamedType
from ferrule.semantic.model.members import declared_fields, fields_of, is_record, variants_of
from ferrule.semantic.model.symbols import ModuleSymbol, TypeSymbol, Variant
from ferrule.semantic.model.types import BOOL, IntegerType, Type
from ferrule.semantic.names.spelling import Speller
from ferrule.semantic.reachability.arm_edits import PLACEHOLDER
from ferrule.semantic.reachability.binding_names import with_named_fields
from ferrule.semantic.reachability.shapes import shape_of
from ferrule.semantic.reachability.summary import MatchSummary
from ferrule.syntax import ast


def add_patterns(
    found: Suggestions, trial: Cursor, node: ast.NamePattern | ast.ConstructorPattern
) -> None:
    type = trial.analysis.type_of(node)
    speller = Speller(trial.analysis, node.start)
    is_qualified = isinstance(node, ast.ConstructorPattern) and node.path[0] is not trial.path[-1]
    variants = {
        name: each
        for each in variants_of(type)
        if (name := each.name if is_qualified else speller.variant(each, type))
    }
    if isinstance(node, ast.ConstructorPattern) and is_qualified:
        qualifier = trial.analysis.definitions.get(node.path[-2])
        if isinstance(qualifier, ModuleSymbol) and isinstance(type, NamedType):
            found.add_symbol(Tier.DECLARED, type.symbol.name, type.symbol, "name")
        elif isinstance(qualifier, TypeSymbol) and isinstance(type, IntegerType):
            for limit in ("MIN", "MAX") if qualifier.type is type else ():
                symbol = found.module.prelude.exports.values.entries[f"{type}.{limit}"]
                found.add_symbol(Tier.WANTED, limit, symbol, "name")
    missing = _missing(trial, node)
    if missing == ["_"] and is_record(type):
        missing = [_record_pattern(type)]
    if is_qualified or found.rest_of_line.startswith("{"):
        missing = [text for text in missing if _head(text) in variants]
    heads = {_head(text) for text in missing}
    others = [
        _spelt(name, list(each.fields)) for name, each in variants.items() if name not in heads
    ]
    parent = trial.path[-3]
    if isinstance(parent, ast.FieldPattern) and not is_in_source(trial.parsed, parent.name):
        # Directly after `err`, a variant needs its braces.
        missing, others = (
            [text if text.endswith("}") else f"{text} {{}}" for text in texts]
            for texts in (missing, others)
        )
    elif not is_qualified:
        others += [text for text in _other_forms(type) if text not in missing]
    writes_arm = isinstance(parent, ast.Arm) and not found.rest_of_line.strip("}")
    for tier, texts in ((Tier.WANTED, missing), (Tier.DECLARED, others)):
        for text in texts:
            suggestion = _suggestion(found, text, variants.get(_head(text)), writes_arm, tier)
            found.add_line_ender(tier, suggestion)
    if not is_qualified and found.query.text[:1].islower():
        # At an arm's start, `ci` more likely means `Circle` than a binding that ends its line.
        found.add_new_name(ignores_case=isinstance(parent, ast.Arm))
    is_in_match = writes_arm and isinstance(trial.path[-4], ast.Match)
    if is_in_match and len(missing) > 1 and not is_qualified:
        snippet, count = arms_snippet(speller, missing, ""), f"{len(missing)} arms"
        found.add(Tier.FITTING, Suggestion("all missing arms", "snippet", snippet, count))


def add_fields(found: Suggestions, trial: Cursor) -> None:
    """The fields that a record pattern hasn't named yet."""
    node = next(each for each in reversed(trial.path) if isinstance(each, ast.ConstructorPattern))
    type, variant = trial.analysis.type_of(node), trial.analysis.variants.get(node)
    written = {field.name.text for field in node.fields}
    symbols = declared_fields(type, variant)
    left = {name: field for name, field in fields_of(type, variant).items() if name not in written}
    for name, field in left.items():
        documentation = documentation_of(symbols.get(name))
        found.add(Tier.WANTED, Suggestion(name, "field", "", str(field), documentation))
    if left and not node.has_rest:
        found.add(Tier.KEYWORD, Suggestion("..", "pattern", detail="the other fields"))


def every_case(analysis: Analysis, offset: int, type: Type) -> list[str]:
    """Patterns that cover `type`, whose bindings shadow nothing at `offset`."""
    shape = shape_of(type)
    coverage = check_match(Match(shape, []))
    return with_named_fields(analysis, offset, coverage.missing, shape) + ["_"] * coverage.is_capped


def arms_snippet(speller: Speller, patterns: list[str], indentation: str) -> str:
    body = f":{PLACEHOLDER}" if speller.builtin("panic") else ""
    return f"\n{indentation}".join(
        f"{escaped(pattern)} -> ${{{number}{body}}};" for number, pattern in enumerate(patterns, 1)
    )


def _missing(trial: Cursor, node: ast.Pattern) -> list[str]:
    """The cases that no other arm takes; for a nested pattern, those that earlier arms leave."""
    site = next((each for each in reversed(trial.path) if each in trial.analysis.site_of), None)
    if site is None:
        return []
    summary = MatchSummary(trial.analysis, site)
    if node in summary.site.patterns:
        return summary.missing(ignoring=summary.site.patterns.index(node), names_fields=True)
    parent = trial.path[-3]
    if not isinstance(parent, ast.OrPattern):
        return summary.reaching(node, names_fields=True) or []
    variants, source_of = trial.analysis.variants, trial.parsed.source_of
    taken = {variants[p].name if p in variants else source_of(p) for p in parent.alternatives}
    return [text for text in summary.reaching(node) or [] if _head(text) not in taken]


def _other_forms(type: Type) -> list[str]:
    if is_record(type):
        return [_record_pattern(type), "_"]
    return ["true", "false", "_"] if type is BOOL else ["_"]


def _record_pattern(type: Type) -> str:
    name = type.symbol.name if isinstance(type, NamedType) else ""
    return _spelt(name, list(fields_of(type))) or "{}"


def _suggestion(
    found: Suggestions, text: str, variant: Variant | None, writes_arm: bool, tier: Tier
) -> Suggestion:
    snippet = _head(text) if found.rest_of_line.startswith("{") else escaped(text)
    return Suggestion(
        text,
        "variant" if variant else "pattern",
        f"{snippet} -> $0;" if writes_arm else snippet,
        "not matched yet" if tier == Tier.WANTED else "",
        documentation_of(variant),
        plain=f"{text} -> " if writes_arm else "",
    )


def _spelt(name: str, fields: list[str]) -> str:
    return f"{name} {{ {', '.join(fields)} }}".lstrip() if fields else name


def _head(pattern: str) -> str:
    return re.split(r"[ {]", pattern, maxsplit=1)[0]
