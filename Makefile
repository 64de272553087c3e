PYTHON ?= python3
BIN := .venv/bin
LOCK := $(BIN)/uv pip compile -q --generate-hashes --no-header --no-annotate \
	--universal --python-version 3.11

.PHONY: run setup test lint lock

run: setup
	$(BIN)/hier run $(ARGS)

setup:
	@$(PYTHON) tools/bootstrap.py

test: lint
	@$(PYTHON) tools/bootstrap.py --tests
	$(BIN)/python -m pytest $(ARGS)

lint: setup
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy

lock:
	echo uv | $(LOCK) - -o requirements/installer.txt
	$(LOCK) pyproject.toml --all-extras --group messages --group dev -o requirements/lock.txt
