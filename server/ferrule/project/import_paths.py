"""Where an import looks for its file."""

import os


def import_roots(importer: str) -> list[str]:
    """The nearest enclosing `src/`, then the importing file's own folder."""
    if not os.path.isabs(importer):
        return []
    own = folder = os.path.dirname(importer)
    while os.path.basename(folder) != "src":
        if folder == (folder := os.path.dirname(folder)):
            return [own]
    return list(dict.fromkeys([folder, own]))


def candidate_files(roots: list[str], module_path: str) -> list[str]:
    """The files that `import a.b` may mean, in order."""
    steps = module_path.split(".")
    bases = [os.path.join(root, *steps) for root in roots if all(steps)]
    return [path for base in bases for path in (base + ".fe", os.path.join(base, "mod.fe"))]


def module_path_to(importer: str, file: str) -> str | None:
    """How `importer` spells an import of `file`, if it can."""
    for root in import_roots(importer):
        steps = os.path.relpath(file, root).removesuffix(".fe").split(os.sep)
        steps = steps[:-1] if steps[-1] == "mod" and len(steps) > 1 else steps
        if all(step.isidentifier() for step in steps):
            return ".".join(steps)
    return None
