"""Builds dist/ferrule/, which needs no Python, and packs it. `make dist` runs this.

The folder is laid out like a checkout, so that the Neovim plugin finds its grammar in both.
"""

import platform
import shutil
import subprocess
import sys
import sysconfig
from importlib import metadata
from pathlib import Path

from ferrule import __version__

ROOT = Path(__file__).parents[1]
FOLDER = ROOT / "dist" / "ferrule"

_FOR_EDITORS = ("neovim-plugin", "grammar-treesitter/src", "grammar-treesitter/queries")
_PROCESSORS = {"x86_64": "x64", "amd64": "x64", "aarch64": "arm64"}
_LICENCE_NAMES = ("LICEN", "COPYING", "NOTICE")


def main() -> None:
    shutil.rmtree(FOLDER, ignore_errors=True)
    for old in FOLDER.parent.glob("ferrule-*"):
        old.unlink()
    _freeze()
    _copy_licences(FOLDER / "licenses")
    for name in _FOR_EDITORS:
        shutil.copytree(ROOT / name, FOLDER / name)
    processor = platform.machine().lower()
    name = f"ferrule-{__version__}-{sys.platform}-{_PROCESSORS.get(processor, processor)}"
    kind = "zip" if sys.platform == "win32" else "gztar"
    archive = Path(shutil.make_archive(str(FOLDER.parent / name), kind, FOLDER.parent, FOLDER.name))
    print(f"{archive.relative_to(ROOT)}: {archive.stat().st_size / 1e6:.1f} MB")


def _freeze() -> None:
    command = [sys.executable, "-m", "PyInstaller", "--noconfirm", "--log-level=WARN"]
    command += [f"--distpath={FOLDER}", f"--workpath={ROOT / 'build' / 'pyinstaller'}"]
    if status := subprocess.call([*command, str(ROOT / "packaging" / "ferrule.spec")]):
        sys.exit(status)


def _copy_licences(folder: Path) -> None:
    """The programs hold copies of Python and of libraries, whose notices must go with them."""
    notices = [("python", file) for file in Path(sysconfig.get_path("stdlib")).glob("LICENSE*")]
    for package in metadata.distributions():
        if package.name not in ("pip", "setuptools"):
            files = [file for file in package.files or () if file.name.startswith(_LICENCE_NAMES)]
            notices += [(package.name, Path(file.locate())) for file in files]
    for owner, file in notices:
        (folder / owner).mkdir(parents=True, exist_ok=True)
        shutil.copy(file, folder / owner)


if __name__ == "__main__":
    main()
