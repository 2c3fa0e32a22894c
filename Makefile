PYTHON ?= python3
BIN := .venv/bin
LOWEST := build/lowest
# One more than two cores, since browser tests often wait. They go first, and the short ones fill the end.
PARALLEL := -n 3 --dist loadfile --no-loadscope-reorder

.PHONY: run test test-fast test-elsewhere test-lowest test-windows lint lint-js bench screenshots python-tools debian-tools

run: .venv/.app
	$(BIN)/mehga app $(ARGS)

# `make test STREAMLIT=1.68` puts that release ahead of the installed one.
ifdef STREAMLIT
test: export PYTHONPATH := $(CURDIR)/build/streamlit-$(STREAMLIT)/site-packages
test: build/streamlit-$(STREAMLIT)
endif

test: .venv/.test
	$(BIN)/python scripts/get_browser.py
	$(BIN)/python -m mehga.solvers.warmup
	$(BIN)/pytest -q $(PARALLEL) $(ARGS)

test-fast: .venv/.test
	$(BIN)/python -m mehga.solvers.warmup
	$(BIN)/pytest -q -n 2 --dist loadfile --ignore tests/browser --ignore tests/solvers/test_first_run.py $(ARGS)

# The main path in Firefox and WebKit, and behind nginx.
test-elsewhere: .venv/.test
	$(BIN)/python scripts/get_browser.py --elsewhere
	$(BIN)/python -m mehga.solvers.warmup
	xvfb-run --auto-servernum --server-args="-screen 0 1600x1000x24" $(BIN)/pytest -q tests/elsewhere $(ARGS)

# The tests with the oldest libraries that requirements.txt allows, which need Python 3.11 or 3.12.
test-lowest: export NUMBA_CACHE_DIR := $(CURDIR)/$(LOWEST)/kernels
test-lowest: $(LOWEST)/.ready
	$(LOWEST)/bin/python scripts/get_browser.py
	$(LOWEST)/bin/python -m mehga.solvers.warmup
	$(LOWEST)/bin/pytest -q $(or $(ARGS),$(PARALLEL))

# The solvers, the workers, the command line and the app's start, under Wine. It needs micromamba.
test-windows: .venv/.test
	$(BIN)/python -m pip install --quiet uv
	$(BIN)/python scripts/get_browser.py
	$(BIN)/python -m scripts.under_wine $(ARGS)

lint: .venv/.lint lint-js
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

lint-js: node_modules/.package-lock.json
	npx --no-install eslint --max-warnings 0
	node scripts/check_types.js

bench: .venv/.bench
	$(BIN)/python -m benchmarks.speed $(ARGS)

screenshots: .venv/.test
	$(BIN)/python scripts/get_browser.py
	$(BIN)/python -m scripts.screenshots

# All that `lint` and `test` need from PyPI. uv is five times as fast as pip, but does not read pip's settings.
python-tools: | $(BIN)/python
	$(BIN)/python -m pip install --quiet uv
	$(BIN)/uv pip install --quiet --python $(BIN)/python -e ".[test,lint]" || $(BIN)/pip install --quiet -e ".[test,lint]"
	touch .venv/.app .venv/.test .venv/.lint

debian-tools:
	$(PYTHON) scripts/get_browser.py --debian-only

$(LOWEST)/.ready: pyproject.toml requirements.txt
	$(PYTHON) -m venv $(LOWEST)
	sed -E 's/>=([^,]+).*/==\1/' requirements.txt > $(LOWEST)/lowest.txt
	$(LOWEST)/bin/python -m pip install --quiet --only-binary numpy,scipy,pandas -r $(LOWEST)/lowest.txt -e ".[test]"
	touch $@

# Outside a folder called site-packages, Streamlit runs in its development mode.
build/streamlit-%: | .venv/.test
	$(BIN)/python -m pip install --quiet --no-deps --target $@/site-packages "streamlit==$*.*"

node_modules/.package-lock.json: package-lock.json
	npm ci --silent --no-audit --no-fund
	touch $@

$(BIN)/python:
	$(PYTHON) -c "import sys; sys.exit('mehga needs Python 3.11 or later: make PYTHON=...' if sys.version_info < (3, 11) else 0)"
	$(PYTHON) -m venv .venv

.venv/.app: pyproject.toml requirements.txt | $(BIN)/python
	$(BIN)/python -m pip install --quiet -e .
	touch $@

.venv/.test .venv/.lint .venv/.bench: .venv/.%: .venv/.app
	$(BIN)/python -m pip install --quiet -e ".[$*]"
	touch $@
