"""Turns forms into diagnostics and fixes, at their places in the author's text."""

from functools import partial

from ferrule.diagnostics.model import Applicability, Diagnostic, Fix
from ferrule.source.edits import Edit
from ferrule.syntax.foreign.forms import UNKNOWN, Form, PendingFix, TypeFacts
from ferrule.syntax.foreign.item_source import Source
from ferrule.syntax.recovery.repair import Repaired
from ferrule.syntax.source_map import Rewritten

# Repairing half-typed Ferrule can make a foreign form by chance, reported at one of these tokens.
_MAY_BE_HALF_TYPED = ("for", ",", "{", "?")


class Reporter:
    def __init__(
        self, text: str, semicolons: list[int], ended: Rewritten, repaired: Repaired
    ) -> None:
        self._text = text
        self._semicolons = semicolons
        self._in_forms: set[int] = set()
        self._ended = ended
        self._repaired = repaired.layers[-1]
        self._reports: list[Diagnostic] = []
        self.pending: list[PendingFix] = []
        self.spans: list[tuple[int, int]] = []
        self.errors = [ended.original_diagnostic(error) for error in repaired.errors]
        trusted = repaired.trusted_until
        self.trusted_until = ended.original_span(0, trusted)[1] + (trusted > len(ended.text))

    def add(self, source: Source, form: Form) -> None:
        start, end = self._span(form.start, form.end)
        first, last = self._span(
            min(change.start for change in form.stand_in),
            max(change.end for change in form.stand_in),
        )
        self.spans.append((first, last))
        is_broken = any(error.start <= last + 1 and first <= error.end for error in self.errors)
        is_doubtful = is_broken or last > self.trusted_until
        if start == end or self._is_half_typed(start, end, is_broken):
            self.trusted_until = min(self.trusted_until, first)
            return
        # A help may quote code in which a repair or a habit has put a stand-in.
        help = form.help.replace(UNKNOWN, "…")
        diagnostic = Diagnostic("foreign-syntax", start, end, form.message, help=help)
        fixes = partial(self._fixes, source, form)
        if form.rewrite is not None and not is_doubtful:
            if (at := form.ends_without_semicolon) is not None:
                self._in_forms.add(self._span(at, at)[0])
            if form.depends_on is None and not form.builtins:
                diagnostic = diagnostic._replace(fixes=fixes(TypeFacts()))
            else:
                place = self._span(*form.depends_on.byte_range) if form.depends_on else None
                self.pending.append(PendingFix(diagnostic, place, form.builtins, fixes))
        self._reports.append(diagnostic)

    def finish(self, has_fixes: bool) -> list[Diagnostic]:
        if not has_fixes:
            return [report._replace(fixes=()) for report in self._reports]
        if self._lacks_semicolons() and self.spans:
            self._reports.append(self._missing_semicolons())
        return self._reports

    def _lacks_semicolons(self) -> bool:
        return not self._in_forms.issuperset(self._semicolons)

    def _is_half_typed(self, start: int, end: int, is_broken: bool) -> bool:
        if self._text[start:end] not in _MAY_BE_HALF_TYPED:
            return False
        between = [self._text[min(e.end, start) : max(e.start, end)] for e in self.errors]
        return is_broken or any("\n" not in text for text in between)

    def _missing_semicolons(self) -> Diagnostic:
        first, *others = self._semicolons
        edits = tuple([Edit(offset, offset, ";") for offset in self._semicolons])
        fix = Fix("Add each missing `;`", edits, "safe", True, offered_in=(first, edits[-1].end))
        return Diagnostic(
            "foreign-syntax",
            first - 1,
            first,
            "a statement ends with `;`, not with its line",
            label="`;` is missing after this",
            notes=(f"{len(others)} more like it in this declaration",) if others else (),
            fixes=(fix,) if edits[-1].end <= self.trusted_until else (),
        )

    def _fixes(self, source: Source, form: Form, answer: TypeFacts) -> tuple[Fix, ...]:
        changes = form.rewrite(answer) if form.rewrite else []
        if not changes:
            return ()
        low, high = min(each.start for each in changes), max(each.end for each in changes)
        start, end = self._span(low, high)
        if any(start < offset <= end for offset in self._semicolons):
            text = Rewritten(source.text, source.pieces(low, high, changes)).text
            edits = [Edit(start, end, text)]
        else:
            edits = [Edit(*self._span(e.start, e.end), e.text) for e in source.edits(changes)]
        # `--fix` adds the `;` first: without its foreign form, a missing one is a syntax error.
        applicability: Applicability = "manual" if self._lacks_semicolons() else "safe"
        offered_in = (start, end) if len(changes) > 1 else None
        return (Fix(form.title, tuple(edits), applicability, True, offered_in=offered_in),)

    def _span(self, start: int, end: int) -> tuple[int, int]:
        return self._ended.original_span(*self._repaired.original_span(start, end))
