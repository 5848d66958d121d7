# Every target makes what it needs. Only `dist`, `vsix` and the grammar targets need more than Python
# and a C compiler.
PYTHON ?= python3
MINUTES ?= 20
SEED ?= 0
FILE ?= examples
BIN := .venv/bin
TREE_SITTER_VERSION := 0.25.10
TREE_SITTER ?= $(CURDIR)/.tools/tree-sitter-$(TREE_SITTER_VERSION)/bin/tree-sitter
# An editable install compiles nothing, and with PYTHONDONTWRITEBYTECODE neither would a run.
COMPILE := $(BIN)/python -m compileall -q server
PACKAGE := pyproject.toml setup.py server/ferrule/syntax/_grammar.c \
	grammar-treesitter/src/parser.c grammar-treesitter/src/scanner.c
# Folders are listed too, so that deleting a file counts as a change.
SHIPPED = $(shell find server/ferrule packaging neovim-plugin grammar-treesitter/queries \
	-name __pycache__ -prune -o -name '*.so' -o -print)

.PHONY: check test setup lint fuzz differential benchmark docs nodes dist vsix grammar grammar-test

check: .venv/installed
	@$(COMPILE)
	$(BIN)/ferrule check $(FILE)

test: setup
	$(BIN)/pytest -q -n auto

setup: .venv/installed-dev
	@$(COMPILE)

lint: setup
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

fuzz: setup
	FERRULE_FUZZ_MINUTES=$(MINUTES) $(BIN)/pytest -q -s tests/fuzz

differential: setup
	$(BIN)/python -m tests.differential --minutes $(MINUTES) --seed $(SEED)

benchmark: setup
	$(BIN)/python -m benchmarks $(if $(PEER),--peer $(PEER))

docs: setup
	for script in scripts/write_*_page.py; do $(BIN)/python $$script || exit; done

nodes: setup
	$(BIN)/python scripts/write_nodes.py

dist: dist/.built

vsix: dist
	npm --prefix vscode-extension run vsix

# Generating the parser needs Node, and Rust to build the generator.
grammar: $(TREE_SITTER)
	cd grammar-treesitter && $(TREE_SITTER) generate

grammar-test: $(TREE_SITTER)
	cd grammar-treesitter && $(TREE_SITTER) test

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/installed: $(PACKAGE) | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	@touch $@

.venv/installed-dev: $(PACKAGE) | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable '.[dev]'
	@touch .venv/installed $@

dist/.built: .venv-dist/installed $(SHIPPED)
	.venv-dist/bin/python packaging/build_archive.py
	@touch $@

# An environment of its own keeps the development tools out of the stand-alone programs.
.venv-dist/installed: $(PACKAGE) packaging/requirements.txt
	$(PYTHON) -m venv .venv-dist
	.venv-dist/bin/python -m pip install --quiet --editable . --requirement packaging/requirements.txt
	@touch $@

$(TREE_SITTER):
	cargo install tree-sitter-cli --locked --version $(TREE_SITTER_VERSION) \
		--root .tools/tree-sitter-$(TREE_SITTER_VERSION)
