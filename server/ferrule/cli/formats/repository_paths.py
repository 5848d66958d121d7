"""Names files from the repository's root, where a code host looks for them."""

import os

from ferrule.project.repository import is_root, root_of


def from_repository_root(name: str) -> str:
    """`name` is as the user would give it. It stays so for a file that is in no repository."""
    if name == "<stdin>":
        return name
    for path in (os.path.abspath(name), os.path.realpath(name)):
        for root in _roots(path):
            if _holds(root, path):
                return path.removeprefix(os.path.join(root, "")).replace(os.sep, "/")
    return name


def _roots(path: str) -> list[str]:
    """Best first. A workflow may check the repository out below its workspace, or without git."""
    workspace = os.environ.get("GITHUB_WORKSPACE", "")
    workspace = workspace and os.path.realpath(workspace)
    roots = [root_of(os.getcwd()) or "", root_of(os.path.dirname(path)) or ""]
    if workspace and is_root(workspace):
        return [workspace, *roots]
    return [*[root for root in roots if not _holds(root, workspace)], workspace, *roots]


def _holds(root: str, path: str) -> bool:
    return bool(root) and path.startswith(os.path.join(root, ""))
