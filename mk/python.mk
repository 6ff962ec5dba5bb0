PYTHON_REQUIREMENTS := sdk/python/requirements-dev.txt
# It does not hold the SDK.
VENV = $(call venv-path,python,$(PYTHON_REQUIREMENTS))
# Its libraries are compiled as they are first imported, which is far less work than compiling them all.
WITH_SDK = PYTHONDONTWRITEBYTECODE= PYTHONPATH="$(CURDIR)/sdk/python/src" MANYFRONT_BINARY="$(CURDIR)/bin/manyfront" \
	$(VENV)/bin/python
# From version 26, protoc writes code that refuses an older protobuf.
PROTOC = $(VENV)/bin/protoc -I proto manyfront/v1/evaluator.proto
# mypy takes scripts one folder at a time, since their names repeat.
SCRIPT_FOLDERS = $(sort $(dir $(shell git ls-files -co --exclude-standard '*.py' ':!sdk/python/src' ':!*/tests/*' ':!*/testdata/*')))

.PHONY: venv print-venv generate-python lint-python lint-typescript test-python bench-python

venv:
	@$(call install-venv,$(VENV),--no-compile --no-deps -r $(PYTHON_REQUIREMENTS))

print-venv: venv
	@echo $(VENV)

generate: generate-python

generate-python: venv
	$(PROTOC) --python_out=sdk/python/src --pyi_out=sdk/python/src

lint: lint-python lint-typescript

# The last step fails if the committed Python code is not what the .proto file gives.
lint-python: venv
	$(VENV)/bin/ruff check .
	$(VENV)/bin/ruff format --check .
	$(VENV)/bin/mypy sdk/python/src
	for folder in $(SCRIPT_FOLDERS); do $(VENV)/bin/mypy $$folder*.py || exit; done
	fresh=$$(mktemp -d) && trap 'rm -rf "$$fresh"' EXIT && $(PROTOC) --python_out="$$fresh" --pyi_out="$$fresh" && \
		diff -r -x '__*' "$$fresh/manyfront/v1" sdk/python/src/manyfront/v1

lint-typescript:
	cd examples/typescript && npm install --no-package-lock --ignore-scripts --no-audit --no-fund && npm run build

test-system: test-python

test-python: venv build
	$(WITH_SDK) -m pytest -q sdk/python/tests

bench-python: venv build
	$(WITH_SDK) sdk/python/benchmark/first_result.py
	$(WITH_SDK) sdk/python/benchmark/throughput.py
