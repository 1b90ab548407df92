PYTHON ?= python3
VENV := .venv
BIN := $(VENV)/bin
PIP := $(BIN)/python -m pip install --quiet --constraint deploy/constraints.txt
PYTEST = $(BIN)/pytest --numprocesses 4 --dist loadfile $(ARGS)

.PHONY: demo test lint bench bench-replay soak bytecode clean

demo: $(VENV)/.product
	$(BIN)/brakewatch demo $(ARGS)

# Many tests only wait for a peer, so there are more workers than a small machine has cores.
# Status 75 says that the machine stood still in each test that failed: see tests/support/stalls.py.
test: bytecode
	$(PYTEST) --cache-clear || { test $$? = 75 && $(PYTEST) --last-failed; }

lint: $(VENV)/.tools
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: bytecode
	$(BIN)/python -m tests.benchmarks.plant $(ARGS)

bench-replay: bytecode
	$(BIN)/python -m tests.benchmarks.replay $(ARGS)

soak: bytecode
	$(BIN)/python -m tests.benchmarks.soak $(ARGS)

# Tests start hundreds of processes, and an editable install compiles nothing for them.
bytecode: $(VENV)/.tools
	@$(BIN)/python -m compileall -q -x node_modules models service opcua_nodeset tests

clean:
	rm -rf $(VENV) .hypothesis .import_linter_cache .mypy_cache .pytest_cache .ruff_cache

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("brakewatch needs Python 3.11 or later: make PYTHON=python3.11")'
	$(PYTHON) -m venv $(VENV)

$(VENV)/.product: pyproject.toml deploy/constraints.txt | $(BIN)/pip
	$(PIP) --editable .
	@touch $@

$(VENV)/.tools: pyproject.toml deploy/constraints.txt | $(BIN)/pip
	$(PIP) --editable '.[test]'
	@touch $@ $(VENV)/.product
