PYTHON ?= $(shell command -v python3.11 || command -v python3.12 || command -v python3.13 || command -v python3)
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check
ORACLES := feos teqp thermopack yaeos

.PHONY: all test check lint benchmark pins clean

all: .venv/installed
	@$(BIN)/snakemake --config progress=true
	@echo "The studies are built. Open results/index.html."

test: .venv/tools .venv/oracles
	$(BIN)/pytest -n 2

check: all
	$(BIN)/snakemake check

lint: .venv/tools
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

benchmark: .venv/oracles
	$(BIN)/python benchmarks/peers.py

pins:
	.ci/pins

clean:
	rm -rf results/* data/processed/* .snakemake

$(BIN)/pip:
	@$(or $(PYTHON),false) -c 'import sys; sys.exit(sys.version_info < (3, 11))' || \
		{ echo "tieline needs Python 3.11 or later. Name one: make PYTHON=/path/to/python3.11" >&2; exit 1; }
	$(PYTHON) -m venv .venv

.venv/installed: requirements.txt pyproject.toml | $(BIN)/pip
	$(INSTALL) --requirement requirements.txt
	$(INSTALL) --no-deps --no-build-isolation --editable .
	$(BIN)/python -m compileall -q src
	touch $@

.venv/tools: requirements-dev.txt .venv/installed
	$(INSTALL) --requirement requirements-dev.txt
	touch $@

# One by one, since few platforms have them all. A missing one is tried again the next time.
.venv/oracles: requirements-oracles.txt .venv/installed
	@missing=; for name in $(ORACLES); do \
		$(INSTALL) --only-binary $$name --constraint requirements-oracles.txt $$name || missing="$$missing $$name"; \
	done; \
	if [ -z "$$missing" ]; then touch $@; else echo "Not installed, so their tests will skip:$$missing" >&2; fi
