PYTHON ?= python3
BIN := .venv/bin
INSTALL ?= $(BIN)/pip install

# Without cached bytecode, every worker process would compile the sources again as it starts.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: run kernels test check wheels benchmarks

run: .venv/installed
	$(BIN)/mmal $(ARGS)

kernels: .venv/installed-dev
	$(BIN)/python -m mmal_core.engine.precompile

test: kernels
	$(BIN)/pytest -n 2 --dist worksteal $(ARGS)

check: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

wheels: .venv/installed-dev
	$(BIN)/python .ci/wheels.py

benchmarks: .venv/installed-dev
	$(INSTALL) --quiet -c constraints.txt -e ".[bench]"
	$(BIN)/python -m benchmarks $(DATA) $(ARGS)

$(BIN)/pip:
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml | $(BIN)/pip
	$(INSTALL) --quiet -c constraints.txt -e .
	touch $@

.venv/installed-dev: pyproject.toml | $(BIN)/pip
	$(INSTALL) --quiet -c constraints.txt -e ".[dev]"
	touch $@ .venv/installed
