"""Reports each `const` and `var` that is never read."""

from ferrule.diagnostics.model import Diagnostic, replacement
from ferrule.semantic.model.analysis import Analysis
from ferrule.syntax import ast


def report_unused_bindings(analysis: Analysis) -> None:
    # If a misspelling of a name is reported, that was probably its use.
    misspelt = {diagnostic.suggestion for diagnostic in analysis.diagnostics}
    for local in analysis.locals:
        name, start = local.name, local.start
        if local.is_read or local.kind not in ("const", "var") or name[:1] in "_":
            continue
        if name in misspelt:
            continue
        from ferrule.semantic.usage.queries import usage_of

        is_written = local.is_mutable and usage_of(analysis).is_written(local)
        message = f"`{name}` is {'assigned but ' if is_written else ''}never read"
        help = "remove it, or start its name with `_`"
        can_rename = not is_written and not _is_in_pattern(analysis, start)
        fixes = replacement(f"Rename to `_{name}`", start, start, "_") if can_rename else ()
        analysis.diagnostics.append(
            Diagnostic("unused-binding", start, local.end, message, help=help, fixes=fixes)
        )


def _is_in_pattern(analysis: Analysis, offset: int) -> bool:
    """In `const { x } = point;`, the name is also the field's, so a `_` would break it."""
    return any(
        isinstance(site.node, ast.Binding) and site.node.start <= offset < site.node.pattern.end
        for site in analysis.match_sites
    )
