PYTHON ?= python3
BIN := .venv/bin

.PHONY: run serve test lint

run: .venv/installed
	$(BIN)/paretoshop explore problems/joinery.xlsx --start '2027-03-01 06:00'

serve: .venv/installed
	$(BIN)/paretoshop serve

# The tests start many programs. Where Python writes no bytecode, each would compile the package again.
test: .venv/installed
	$(BIN)/python -m compileall -q paretoshop
	$(BIN)/pytest -q --numprocesses auto --maxprocesses 4 --dist worksteal

lint: .venv/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

.venv/installed: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --editable ".[dev]"
	touch $@
