"""Where an import looks for its file."""

import os
from collections.abc import Callable

from ferrule.project.document import Document
from ferrule.project.locations import folders_above, real_path


def import_roots(*locations: str, is_folder: Callable[[str], bool] | None = None) -> list[str]:
    """The folders in which a file at these locations looks for its imports, in order.

    They are the nearest enclosing `src/`, the file's own folder, and then the `src/` of the nearest
    folder above that has one, which is how `tests/a.fe` imports from `src/`.
    """
    near: list[str] = []
    far: list[str] = []
    for location in filter(os.path.isabs, locations):
        above = list(folders_above(location))
        near += [folder for folder in above if os.path.basename(folder) == "src"][:1] + above[:1]
        beside = (os.path.join(folder, "src") for folder in above)
        if found := next(filter(is_folder or os.path.isdir, beside), None):
            far.append(found)
    return list(dict.fromkeys(near + far))


def candidate_files(roots: list[str], module_path: str) -> list[str]:
    """The files that `import a.b` may mean, in order."""
    steps = module_path.split(".")
    bases = [os.path.join(root, *steps) for root in roots if all(steps)]
    return [path for base in bases for path in (base + ".fe", os.path.join(base, "mod.fe"))]


def spellings(roots: list[str], locations: list[str]) -> list[str]:
    """The imports that have one of the locations as a candidate. Another file may come first."""
    found = []
    for root in roots:
        inside = os.path.join(root, "")
        for location in locations:
            if location.startswith(inside) and location.endswith(".fe"):
                steps = location[len(inside) : -len(".fe")].split(os.sep)
                if all(step.isidentifier() for step in steps):
                    found += [".".join(steps[:-1])] if steps[-1] == "mod" and steps[1:] else []
                    found.append(".".join(steps))
    return found


def import_of(importer: Document, file: str) -> str | None:
    """How a linked document spells an import of `file`, if it can."""
    locations = importer.locations.of(file)
    for spelling in spellings(importer.roots, locations):
        for candidate in candidate_files(importer.roots, spelling):
            if candidate in locations:
                return spelling
            if os.path.isfile(candidate):
                if real_path(candidate) == file:
                    return spelling
                break
    return None
