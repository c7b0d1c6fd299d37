ifneq ($(wildcard ../shared/data),)
export FAIRHC_DATA_DIR ?= ../shared/data
endif

EXAMPLES := alpha-sweep clusters-sweep delta-sweep size-sweep epsilon-sweep stop-rules scaling own-data trade-off
BEYOND := exhaustive densest-cut cost guarantees guided guided-large two-towns adaptive refined make-fair
SOURCES := $(shell find src assembly scripts -type f ! -name '*.generated.ts') data/datasets.yaml
QUICK_TESTS := test/trees test/fairlets test/methods test/results test/golden test/rules test/library \
  test/datasets/dataset test/datasets/formats test/report/claims --exclude '**/{distances,nested,screen,searches}.test.ts'
FAIRHC := node dist/cli.js

# ARGS goes to the command, as in: make reproduce ARGS="--workers 1"
.PHONY: reproduce compare build test test-quick check bench examples beyond whole-datasets reference $(EXAMPLES) $(BEYOND)

reproduce: build
	@$(FAIRHC) reproduce $(ARGS)

$(EXAMPLES) $(BEYOND) compare whole-datasets: build
	@$(FAIRHC) run experiments/$@.yaml $(ARGS)

examples: build
	@$(FAIRHC) run $(EXAMPLES:%=experiments/%.yaml) $(ARGS)

beyond: build
	@$(FAIRHC) run $(BEYOND:%=experiments/%.yaml) $(ARGS)

test: build
	npx vitest run $(ARGS)

# These tests start no browser and no Slurm, and few commands.
test-quick: build
	npx vitest run $(QUICK_TESTS)

check: build
	npm run --silent lint
	npm run --silent typecheck

bench: build
	@npx tsx bench/main.ts $(ARGS)

# Runs every experiment afresh, and replaces the committed tables, pages and picture.
# With ARGS="--folder DIR" it works there, and a rerun takes up the trials that are stored.
reference: build
	npx tsx scripts/reference.ts $(ARGS) compare $(EXAMPLES) $(BEYOND) whole-datasets

build: dist/commit.txt

# The build writes this file last.
dist/commit.txt: node_modules/.package-lock.json $(SOURCES)
	npm run --silent prepare

node_modules/.package-lock.json: package-lock.json
	npm ci --ignore-scripts --include=dev --no-audit --no-fund
