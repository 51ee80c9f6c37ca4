PYTHON ?= python3
PORT ?= 8000
SIZE ?= 200
BIN := .venv/bin

# A template that is rewritten leaves this list, and none joins it.
TEMPLATES := $(filter-out $(shell cat .ci/older-templates), $(shell find templates -name '*.html'))
QUICK := calculations cli registry today test_structure.py

.PHONY: run quick test lint faults bench messages wheel pins

run: .venv/.installed-app
	$(BIN)/stalboek serve --demo --port $(PORT)

test: .venv/.installed-test
	$(BIN)/pytest --numprocesses 3 --dist loadfile --no-loadscope-reorder $(ARGS)

# The calculation, the Today page and the structure, without browsers, servers and properties.
quick: .venv/.installed-test
	$(BIN)/pytest --quiet --exitfirst --numprocesses 2 -m "not hypothesis" $(addprefix tests/,$(QUICK)) $(ARGS)

lint: .venv/.installed-lint
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports --no-logo
	@$(BIN)/djlint --lint $(TEMPLATES)
	npx --yes oxlint@1.98.0 --deny-warnings --deny eqeqeq --deny no-var --deny prefer-const compliance/static
	.ci/check-browsers
	$(BIN)/django-admin makemigrations --check --dry-run --settings tests.settings

# The short version, which CI runs, is `make test ARGS=tests/faults`.
faults: .venv/.installed-test
	STALBOEK_FAULTS=long $(BIN)/pytest --numprocesses 2 tests/faults $(ARGS)

bench: .venv/.installed-test
	$(BIN)/python -m tests.benchmarks.reading
	$(BIN)/python -m tests.benchmarks.statements
	$(BIN)/python -m tests.benchmarks.assessing
	$(BIN)/python -m tests.benchmarks.calculating
	$(BIN)/python -m tests.benchmarks.large SQLite
	$(BIN)/python -m tests.benchmarks.large PostgreSQL
	$(BIN)/python -m tests.benchmarks.advising
	$(BIN)/python -m tests.benchmarks.puddles
	$(BIN)/python -m tests.benchmarks.region --size $(SIZE)

# Collects the texts to translate into the Dutch catalogue. Needs gettext.
messages:
	$(BIN)/django-admin makemessages --settings tests.settings --locale nl --no-location --no-obsolete --no-wrap \
		--ignore tests --ignore build

wheel: .venv/.installed-app
	$(BIN)/pip wheel --quiet --no-deps --wheel-dir dist .

# Resolves every dependency anew, and writes down the versions.
pins:
	$(PYTHON) -m venv --clear build/pins
	build/pins/bin/pip install --quiet '.[server,test,lint]'
	build/pins/bin/pip list --format freeze --exclude stalboek --exclude pip --exclude setuptools > requirements.txt

EXTRAS_app := [server]
EXTRAS_test := [server,test]
EXTRAS_lint := [server,test,lint]

.venv/.installed-%: pyproject.toml requirements.txt $(wildcard compliance/locale/*/*/*.po)
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Stalboek needs Python 3.11 or later.")'
	test -x $(BIN)/python || $(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --constraint requirements.txt --editable '.$(EXTRAS_$*)'
	touch $@
