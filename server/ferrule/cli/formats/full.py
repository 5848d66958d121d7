"""Each diagnostic with an excerpt of the source, its notes and its help."""

from itertools import groupby

from ferrule.cli.findings import Finding, Position, Span
from ferrule.cli.terminal import Painter, inert

_EXCERPT_WIDTH = 140
_MAX_RELATED = 8


def render(findings: list[Finding], paint: Painter) -> str:
    return "".join([_render_one(finding, paint) for finding in findings])


def excerpt(span: Span, related: list[Span], style: str, paint: Painter) -> list[str]:
    """The lines that show `span` and those related to it, each underlined and labelled."""
    margin = " " * _gutter_width([span, *related])
    lines = []
    own = _first_and_last_line(span)
    spans = [*own, *[part for each in related for part in _first_and_last_line(each)]]
    spans.sort(key=lambda each: (each.file != span.file, *each[:2]))
    for file, in_file in groupby(spans, key=lambda each: each.file):
        marks = list(in_file)
        line, column = (span if file == span.file else marks[0]).start
        lines += [f"{margin} {paint('frame', '┌─')} {inert(file)}:{line}:{column}"]
        lines += [f"{margin} {paint('frame', '│')}"]
        previous: tuple[int, str] | None = None
        for mark in marks:
            number = mark.start.line
            text, offset, width = _underlined(mark)
            if previous is not None and number > previous[0] + 1:
                lines.append(f"{margin} {paint('frame', '·')}")
            if previous != (number, text):
                lines.append(f"{paint('frame', f'{number:>{len(margin)}} │')} {text}".rstrip())
            previous = number, text
            is_own = any(mark is part for part in own)
            underline = f"{('^' if is_own else '-') * width} {inert(mark.label)}".rstrip()
            underline = paint(style if is_own else "frame", underline)
            lines.append(f"{margin} {paint('frame', '│')} {' ' * offset}{underline}")
    return lines


def _render_one(finding: Finding, paint: Painter) -> str:
    diagnostic, span = finding.diagnostic, finding.span
    related = finding.related[:_MAX_RELATED]
    margin = " " * _gutter_width([span, *related])
    title = paint(diagnostic.severity, f"{diagnostic.severity}[{diagnostic.code}]")
    lines = [title + paint("strong", f": {inert(diagnostic.message)}")]
    lines += excerpt(span, related, diagnostic.severity, paint)
    remarks = [("note", note) for note in diagnostic.notes]
    if len(finding.related) > len(related):
        remarks.append(("note", f"{len(finding.related) - len(related)} more places aren't shown"))
    remarks += [("help", diagnostic.help)] if diagnostic.help else []
    lines += [f"{margin} {paint('frame', '│')}"] if remarks else []
    for kind, remark in remarks:
        first, *rest = [inert(line) for line in remark.split("\n")]
        lines.append(f"{margin} {paint('frame', '=')} {paint('strong', kind)}: {first}")
        lines += [f"{margin}         {line}" for line in rest]
    return "\n".join(lines) + "\n\n"


def _first_and_last_line(span: Span) -> list[Span]:
    """A span of several lines is shown as its two ends, with the label on the second."""
    indentation = len(span.last_line) - len(span.last_line.lstrip())
    if span.start.line == span.end.line or span.end.column <= indentation + 1:
        return [span]
    start = Position(span.end.line, indentation + 1)
    return [span._replace(label=""), span._replace(start=start, first_line=span.last_line)]


def _gutter_width(spans: list[Span]) -> int:
    return max(len(str(span.end.line)) for span in spans)


def _underlined(span: Span) -> tuple[str, int, int]:
    """The span's first line as it is shown, and the cells before and under the span."""
    line, start = span.first_line, span.start.column - 1
    end = span.end.column - 1 if span.end.line == span.start.line else len(line.rstrip())
    if len(line) > _EXCERPT_WIDTH:
        left = max(min(start - _EXCERPT_WIDTH // 3, len(line) - _EXCERPT_WIDTH), 0)
        right = left + _EXCERPT_WIDTH
        line = "…" * (left > 0) + line[left:right] + "…" * (right < len(line))
        start, end = start - left + (left > 0), min(end, right) - left + (left > 0)
    offset = _cells(_shown(line[:start]))
    return _shown(line), offset, max(_cells(_shown(line[:end])) - offset, 1)


def _shown(text: str) -> str:
    return inert("|" + text.replace("\t", "    "))[1:]


def _cells(text: str) -> int:
    if text.isascii():
        return len(text)
    from rich.cells import cell_len

    return cell_len(text)
