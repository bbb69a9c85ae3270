PYTHON ?= python3
BIN := .venv/bin
PIP := $(BIN)/pip --disable-pip-version-check
PINNED := --quiet --constraint constraints.txt
# uv is a minute quicker. pip takes over where only it has been told of a mirror.
editable = $(BIN)/uv pip install --python $(BIN)/python $(PINNED) --editable $(1) \
	|| $(PIP) install $(PINNED) --editable $(1)

# uv leaves each module to be compiled on first use, and the tests start many processes.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: install run lint kernels early-tests while-compiling test test-fast

install: .venv/with-tools

run: .venv/with-rotafront
	$(BIN)/rotafront serve

lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# Every algorithm, on two cores. The tests would otherwise start with the engine alone.
kernels: install
	$(BIN)/python -c "from solvers.search.warm_up import warm_up; warm_up(announce=print)"

test-fast: install
	$(BIN)/pytest --numprocesses=auto -m "not slow"

# The fast tests need no kernels, so they run while those compile.
early-tests: lint
	$(MAKE) test-fast

while-compiling:
	$(MAKE) --jobs=2 kernels early-tests

test: while-compiling
	$(BIN)/pytest --numprocesses=auto -m slow

$(BIN)/uv:
	$(PYTHON) -m venv .venv
	$(PIP) install $(PINNED) uv

.venv/with-rotafront: pyproject.toml constraints.txt | $(BIN)/uv
	$(call editable,.)
	touch $@

.venv/with-tools: pyproject.toml constraints.txt | $(BIN)/uv
	$(call editable,'.[dev]')
	touch $@ .venv/with-rotafront
