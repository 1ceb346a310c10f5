PYTHON ?= python3
BIN := .venv/bin
READY := .venv/installed

.PHONY: demo test lint benchmarks validation

demo: $(READY)
	$(BIN)/rfzones map data/mixed.toml -o out/demo

test: $(READY)
	$(BIN)/pytest -q -n 2

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

benchmarks: $(READY)
	for name in kernel maps buildings inventory scaling; do $(BIN)/python -m benchmarks.$$name || exit 1; done

validation: $(READY)
	$(BIN)/python -m validation.run

$(READY): pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet -e ".[dev]"
	touch $@
