ifneq ($(wildcard ../shared/data),)
export FAIRHC_DATA_DIR ?= ../shared/data
endif

EXAMPLES := alpha-sweep clusters-sweep delta-sweep size-sweep epsilon-sweep stop-rules scaling own-data
BEYOND := exhaustive densest-cut cost guarantees guided guided-large two-towns adaptive refined make-fair
SOURCES := $(shell find src assembly scripts -type f ! -name '*.generated.ts') data/datasets.yaml
QUICK_TESTS := test/trees test/fairlets test/methods test/results test/golden test/rules test/library \
  test/datasets/dataset test/datasets/formats test/report/claims --exclude '**/{distances,nested,searches}.test.ts'
