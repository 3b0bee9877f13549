PYTHON ?= python3
BIN := .venv/bin

.PHONY: example test quick lint wheel oldest bench

example: .venv/ready
	$(BIN)/boxstrip solve cases/examples/cantilever_4.toml

test: .venv/ready
	$(BIN)/pytest -q -n auto

quick: .venv/ready
	$(BIN)/pytest -q -n auto -m "not slow"

lint: .venv/ready
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# The wheel alone, outside the checkout, with only the required dependencies.
wheel: .venv/ready
	set -e; work=$$(mktemp -d); trap 'rm -rf "$$work"' EXIT; \
	$(BIN)/python -m build --outdir "$$work" . > "$$work/build.log"; \
	$(PYTHON) -m venv "$$work/env"; cd "$$work"; env/bin/python -m pip install --quiet *.whl; \
	env/bin/python "$(CURDIR)/tests/manual.py" "$(CURDIR)/docs/tutorial.md"; \
	env/bin/boxstrip verify --brief; \
	"$(CURDIR)/$(BIN)/python" "$(CURDIR)/tests/typing_check.py" "$$work/env/bin/python"

oldest:
	set -e; work=$$(mktemp -d); trap 'rm -rf "$$work"' EXIT; $(PYTHON) -m venv "$$work"; \
	"$$work/bin/python" -m pip install --quiet ".[test]" \
		$$(sed -nE 's/^ *"(numpy|scipy|numba|pydantic)>=([0-9.]+)",/\1==\2/p' pyproject.toml); \
	"$$work/bin/pytest" -q -n auto

bench: .venv/ready
	$(BIN)/python -m pip install --quiet --editable ".[peers]"
	$(BIN)/python -m benchmarks

.venv/ready: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --editable ".[dev]"
	touch $@
