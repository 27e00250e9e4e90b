PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/pip install --quiet --disable-pip-version-check --constraint constraints.txt
NATIVE := $(shell find core/native -name '*.[ch]')
RECIPE := pyproject.toml constraints.txt CMakeLists.txt $(NATIVE)

.PHONY: bytecode demo test test-slow lint kernels installs pythons bench clean

demo: .venv/.base
	$(BIN)/twoheads run examples/demo.toml
	$(BIN)/twoheads report demo -o demo.html

test: .venv/.dev bytecode
	$(BIN)/pytest --numprocesses 3 --dist worksteal -m "not slow"

test-slow: .venv/.dev bytecode
	$(BIN)/pytest --numprocesses 3 --dist worksteal -m slow

lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/clang-format --dry-run --Werror $(NATIVE) benchmarks/*.c

kernels: .venv/.dev
	.ci/kernels

installs: .venv/.dev
	.ci/installs

pythons:
	.ci/pythons

bench: .venv/.bench bytecode
	$(BIN)/python -m benchmarks.speed

# As pip does for a wheel. Under PYTHONDONTWRITEBYTECODE, each command would compile them anew.
bytecode: | $(BIN)/pip
	$(BIN)/python -m compileall -q twoheads core dashboards scheduler store worker

clean:
	rm -rf .venv build dist

$(BIN)/pip:
	$(PYTHON) -m venv .venv

.venv/.base: $(RECIPE) | $(BIN)/pip
	$(INSTALL) --editable .
	@touch $@

.venv/.dev .venv/.bench: .venv/.%: $(RECIPE) | $(BIN)/pip
	$(INSTALL) --editable '.[$*]'
	.ci/osrm
	@touch $@ .venv/.base
