PYTHON ?= python3
BIN := .venv/bin

.PHONY: run serve test lint lint-js

run: .venv/installed
	$(BIN)/paretoshop explore problems/joinery.xlsx --start '2027-03-01 06:00' --objectives weighted_tardiness,overtime_cost

serve: .venv/installed
	$(BIN)/paretoshop serve

# The tests start many programs. Where Python writes no bytecode, each would compile the package again.
test: .venv/installed
	$(BIN)/python -m compileall -q paretoshop
	$(BIN)/paretoshop compile
	$(BIN)/pytest -q --numprocesses auto --maxprocesses 4 --dist worksteal

lint: .venv/installed lint-js
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

lint-js: node_modules/installed
	node_modules/.bin/biome ci --error-on-warnings
	node_modules/.bin/tsc

node_modules/installed: package.json
	npm install --silent --no-audit --no-fund
	touch $@

.venv/installed: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --editable ".[dev]"
	touch $@
