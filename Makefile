# Every target sets up .venv itself, and needs only Python 3.11 or later and make.

PYTHON ?= python3
BIN := .venv/bin
DEMO := build/demo

.PHONY: demo test lint bench fuzz examples

demo: .venv/has-symctl
	@mkdir -p $(DEMO)
	@$(call solve,inverse-z-transform,iztrans "(7z^2-23z)/(z^2-7z+10)")
	@$(call solve,recurrence,recurrence "y_k - 6y_{k-1} + 9y_{k-2} = 0" --ics "y_{-1}=1$(,) y_{-2}=0")
	@$(call solve,zero-order-hold,c2d "a/(s+a)" --method zoh)
	@$(call solve,prewarped-tustin,c2d "omega_c/(s+omega_c)" --method tustin --prewarp omega_c --T 0.2 --let omega_c=10)
	@echo; echo "symctl check worked_examples/homework/wrong.txt"
	@$(BIN)/symctl check worked_examples/homework/wrong.txt; test $$? -eq 1
	@echo; echo "The solutions are in $(DEMO). Open any .html file in a browser:"
	@for file in $(DEMO)/*; do echo "  $$file"; done

test: .venv/has-test
	$(BIN)/python -m pytest -n auto

lint: .venv/has-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: .venv/has-bench
	$(BIN)/python -m benchmarks

fuzz: .venv/has-test
	HYPOTHESIS_PROFILE=long $(BIN)/python -m pytest -n auto tests/fuzz

examples: .venv/has-symctl
	@for sheet in worked_examples/*.toml; do \
		$(BIN)/symctl build "$$sheet" -o build/examples \
		$(if $(HAS_TEX),&& $(BIN)/symctl build "$$sheet" -o build/examples --pdf) || exit 1; \
	done

# $(call solve,NAME,COMMAND) writes NAME.tex, NAME.html and, where there is TeX, NAME.pdf.
, := ,
HAS_TEX = $(shell command -v pdflatex || command -v latexmk || command -v tectonic)
solve = echo 'symctl $(2)' \
	&& $(BIN)/symctl $(2) -o $(DEMO)/$(1).tex \
	&& $(BIN)/symctl $(2) -o $(DEMO)/$(1).html \
	$(if $(HAS_TEX),&& { $(BIN)/symctl $(2) -o $(DEMO)/$(1).pdf || echo "No PDF was made; the HTML needs no TeX."; })

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "symctl needs Python 3.11 or later: try make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

.venv/has-symctl: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --disable-pip-version-check --editable .
	@touch $@

# has-test, has-lint and has-bench stand for the extras of those names.
.venv/has-%: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --disable-pip-version-check --editable ".[$*]"
	@touch $@ .venv/has-symctl
