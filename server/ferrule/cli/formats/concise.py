"""One line for each diagnostic."""

from ferrule.cli.findings import Finding
from ferrule.cli.terminal import Painter, inert


def render(findings: list[Finding], paint: Painter) -> str:
    lines = []
    for diagnostic, span, _, _ in findings:
        place = f"{inert(span.file)}:{span.start.line}:{span.start.column}"
        kind = paint(diagnostic.severity, f"{diagnostic.severity}[{diagnostic.code}]")
        lines.append(f"{place}: {kind}: {inert(diagnostic.message)}\n")
    return "".join(lines)
