PYTHON ?= python3
BIN := .venv/bin
LOCK := $(BIN)/uv pip compile -q --no-header --no-annotate --universal --python-version 3.11

.PHONY: run setup setup-all test lint lock

run: setup
	$(BIN)/hier run $(ARGS)

setup:
	@$(PYTHON) tools/bootstrap.py

setup-all:
	@$(PYTHON) tools/bootstrap.py --all

test: lint
	@$(PYTHON) tools/bootstrap.py --tests
	$(BIN)/python -m pytest -n 2 --dist loadfile $(ARGS)

lint: setup-all
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy

lock:
	echo uv | $(LOCK) --generate-hashes - -o requirements/installer.txt
	$(LOCK) --generate-hashes pyproject.toml --all-extras --group messages --group clone \
		--group dev -o requirements/lock.txt
	$(LOCK) -c requirements/lock.txt --group messages -o requirements/messages.txt
	$(LOCK) -c requirements/lock.txt pyproject.toml --extra excel --group clone \
		-o requirements/run.txt
