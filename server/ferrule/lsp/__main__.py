"""`python -m ferrule.lsp` is the `ferrule-ls` command."""

from ferrule.lsp.main import main

main()
