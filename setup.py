"""Builds the generated parser into the package; all else is in pyproject.toml."""

import sys

from setuptools import Extension, setup

setup(
    ext_modules=[
        Extension(
            "ferrule.syntax._grammar",
            sources=[
                "server/ferrule/syntax/_grammar.c",
                "grammar-treesitter/src/parser.c",
                "grammar-treesitter/src/scanner.c",
            ],
            include_dirs=["grammar-treesitter/src"],
            define_macros=[("Py_LIMITED_API", "0x030B0000")],
            extra_compile_args=["/std:c11", "/utf-8"]
            if sys.platform == "win32"
            else ["-std=c11", "-g0"],
            py_limited_api=True,
        )
    ],
    options={"bdist_wheel": {"py_limited_api": "cp311"}},
)
