# PyInstaller's recipe: one folder, as a single file would unpack itself at every start.
import sys
from pathlib import Path

import z3
from PyInstaller.utils.hooks import collect_data_files, collect_submodules

here = Path(SPECPATH)
# Z3 opens its library by this name. The wheel holds a second copy, under a versioned one.
solver = "libz3" + {"darwin": ".dylib", "win32": ".dll"}.get(sys.platform, ".so")

analysis = Analysis(
    [str(here / "launcher.py")],
    pathex=[str(here.parent / "server")],
    # Commands and output formats are imported by name.
    hiddenimports=collect_submodules("ferrule"),
    datas=collect_data_files("ferrule", includes=["**/*.fe"]),
    binaries=[(str(Path(z3.__file__).parent / "lib" / solver), "z3/lib")],
    excludes=["readline", "setuptools", "tkinter"],
)
# These hooks import `inspect`, `pkgutil` and `multiprocessing` at every start, for nothing.
needless = {"pyi_rth_inspect", "pyi_rth_pkgutil"}
needless |= {"pyi_rth_multiprocessing"} if sys.platform == "linux" else set()
scripts = [script for script in analysis.scripts if script[0] not in needless]

modules = PYZ(analysis.pure)
# With UTF-8 mode on, `ferrule` never has to restart Python to turn it on.
options = [("X utf8", None, "OPTION")]
programs = [
    EXE(modules, scripts, options, exclude_binaries=True, name=name, upx=False)
    for name in ("ferrule", "ferrule-ls")
]
# A Python that was built from source carries megabytes of debugging symbols.
strips = sys.platform == "linux"
COLLECT(*programs, analysis.binaries, analysis.datas, name="bin", strip=strips, upx=False)
