PYTHON ?= python3
BIN := .venv/bin
READY := .venv/installed

.PHONY: demo test test-slow lint benchmarks validation mutation docs app bundle

demo: $(READY)
	$(BIN)/rfzones map data/mixed.toml -o out/demo

app: $(READY)
	$(BIN)/rfzones app

# For another target: make bundle ARGS="--system linux --python 3.11"
bundle: $(READY)
	$(BIN)/python -m bundle.build $(ARGS)

test: $(READY)
	$(BIN)/pytest -q -n 2 -m "not slow" tests

test-slow: $(READY)
	$(BIN)/pytest -q -n 2 -m slow tests
	$(BIN)/pytest -q -n 2 notebooks

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

benchmarks: $(READY)
	for name in kernel against_release first_run maps buildings scaling solver app inventory; do \
		$(BIN)/python -m benchmarks.$$name || exit 1; done

docs: $(READY)
	$(BIN)/python docs/api_page.py > docs/api.md

validation: $(READY)
	$(BIN)/python -m validation.solved
	$(BIN)/python -m validation.run

# The version is pinned because mutation/ calls mutmut's internals, and scores must compare.
# For the options: make mutation ARGS=--help
mutation: $(READY)
	$(BIN)/python -m pip install --quiet mutmut==3.10.0
	NUMBA_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 nice $(BIN)/python -m mutation.run $(ARGS)

$(READY): pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet -e ".[dev]"
	$(BIN)/rfzones prepare
	touch $@
