"""GitHub Actions' workflow commands, which annotate a pull request."""

from ferrule.cli.findings import Finding
from ferrule.cli.formats.repository_paths import from_repository_root
from ferrule.cli.terminal import Painter, inert

_COMMANDS = {"error": "error", "warning": "warning", "hint": "notice"}


def render(findings: list[Finding], paint: Painter) -> str:
    return "".join([_annotation(finding) for finding in findings])


def _annotation(finding: Finding) -> str:
    diagnostic, (name, start, end, *_) = finding.diagnostic, finding.span
    file = from_repository_root(name)
    properties = {"file": file, "line": start.line, "endLine": end.line}
    if start.line == end.line:  # GitHub refuses columns otherwise.
        properties |= {"col": start.column, "endColumn": end.column}
    properties["title"] = f"ferrule ({diagnostic.code})"
    # The log shows only the message, so that has the place too.
    lines = [f"{file}:{start.line}:{start.column}: {diagnostic.message}", *finding.remark_lines()]
    listed = ",".join(f"{key}={_property(str(value))}" for key, value in properties.items())
    return f"::{_COMMANDS[diagnostic.severity]} {listed}::{'%0A'.join(map(_data, lines))}\n"


def _data(text: str) -> str:
    return inert(text).replace("%", "%25")


def _property(text: str) -> str:
    return _data(text).replace(":", "%3A").replace(",", "%2C")
