"""Import a name

Offered for each module of the workspace or of `std` that has the name as a `pub` item, or is so
called. The name joins an import of that module if there is one. It isn't offered where a union's
variants would make a name in use ambiguous.

    // geometry.fe
    pub type Point = { x: i32, y: i32 };
    pub function origin() -> Point { return Point { x: 0, y: 0 }; }

    // main.fe
    import geometry { Point };

    function start() -> Point {
      return $0origin();
    }

"Import `origin` from `geometry`" gives:

    import geometry { Point, origin };

    function start() -> Point {
      return origin();
    }
"""

from collections.abc import Iterator

from ferrule.ide.actions.action import Action, Changes, Problem
from ferrule.ide.actions.trial_edits import TrialEdits
from ferrule.ide.import_edits import import_edit, importable_modules, path_of_module
from ferrule.semantic.model.symbols import Module, TypeSymbol
from ferrule.source.edits import apply_edits
from ferrule.syntax import ast

CODES = ("unknown-name", "unknown-type")


def offer(problem: Problem) -> Iterator[Action]:
    name = problem.nodes[-1] if problem.nodes else None
    if not isinstance(name, ast.Name):
        return
    parent, document = problem.parent_of(name), problem.document
    if isinstance(parent, ast.FieldAccess):
        is_first, has_members = parent.value is name, True
    elif isinstance(parent, ast.NamedType | ast.ConstructorPattern) and parent.path:
        is_first, has_members = parent.path[0] is name, len(parent.path) > 1
    else:
        is_first, has_members = not isinstance(parent, ast.ImportedName), False
    actions = {}
    for module in importable_modules(problem.workspace, document) if is_first else ():
        imported = name.text if _provides(problem, module, name.text) else None
        may_be_it = has_members and name.text in module.file
        path = path_of_module(document, module) if imported or may_be_it else None
        if path and (imported or path.rpartition(".")[2] == name.text):
            actions[path] = _action(problem, module, path, imported)
    for path in sorted(actions):
        actions[path].is_preferred = len(actions) == 1
        yield actions[path]


def _action(problem: Problem, module: Module, path: str, name: str | None) -> Action:
    title = f"Import `{name}` from `{path}`" if name else f"Import `{path}`"
    changes = Changes({problem.document.path: [import_edit(problem.document, path, name)]})
    if name and _brings_clashing_variants(problem, module, name):
        return Action(title, "quickfix", lambda: _unless_ambiguous(problem, changes), "workspace")
    return Action.ready(title, changes)


def _provides(problem: Problem, module: Module, name: str) -> bool:
    exports, scope = module.exports, problem.document.module.scope
    value, type = exports.values.entries.get(name), exports.types.entries.get(name)
    variants = exports.variants.entries.get(name, ())
    if (value and name in scope.values.entries) or (type and name in scope.types.entries):
        return False
    if problem.diagnostic.code == "unknown-type":
        return type is not None or any(variant.owner.kind == "domain" for variant in variants)
    return bool(value or type or variants)


def _brings_clashing_variants(problem: Problem, module: Module, name: str) -> bool:
    """A union brings its variants along, which may make a name that is in use ambiguous."""
    known = problem.document.module.scope.variants.entries
    type = module.exports.types.entries.get(name)
    brought = type.variants if isinstance(type, TypeSymbol) else {}
    return any(variant not in known.get(key, [variant]) for key, variant in brought.items())


def _unless_ambiguous(problem: Problem, changes: Changes) -> Changes | None:
    workspace, document = problem.workspace, problem.document

    def count() -> int:
        workspace.refresh()
        return [each.code for each in workspace.diagnostics(document)].count("ambiguous-variant")

    before = count()
    with TrialEdits(workspace) as trial:
        trial.include(document)
        document.set_text(apply_edits(document.text, changes.edits[document.path]))
        return changes if count() <= before else None
