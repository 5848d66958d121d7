"""Language server, checker and interpreter for Ferrule. Every submodule is internal."""

__version__ = "0.1.0"
__all__ = ["__version__"]
