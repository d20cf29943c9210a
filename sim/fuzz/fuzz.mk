# libFuzzer on the readers and on the tags. Inputs that break one are kept in $(FUZZ).

FUZZ := $(BUILD)/fuzz
FUZZ_SECONDS ?= 60
FUZZ_FLAGS = -max_len=400 -len_control=0 -timeout=60 -verbosity=0 -print_final_stats=1 \
	-artifact_prefix=$(FUZZ)/

# Tracing comparisons would slow the fuzzers tenfold, and neither side compares with magic numbers.
$(eval $(call flavour,fuzzing,CLANG,$$(SANITIZE) -fsanitize=fuzzer -fno-sanitize-coverage=trace-cmp))
$(eval $(call program,$(FUZZ)/reader,fuzzing,sim/fuzz/reader.c))
$(eval $(call program,$(FUZZ)/tag,fuzzing,sim/fuzz/tag.c $(SCENARIO_SOURCES)))
$(FUZZ)/tag: $(patsubst %,$(VERILATED)/%.o,runtime tag_8_256 stream_3_64 uplink_128_gated)

.PHONY: fuzz
fuzz: fuzz-reader fuzz-tag ## Fuzz the readers and the tags [FUZZ_SECONDS=n]

fuzz-%: $(FUZZ)/% always
	@mkdir -p $<.corpus
	$< $(FUZZ_FLAGS) -max_total_time=$(FUZZ_SECONDS) $<.corpus

LONG_CHECKS += check-fuzz-reader check-fuzz-tag
check-fuzz-reader check-fuzz-tag: check-fuzz-%: $(FUZZ)/%
	$(CHECK) $< $(FUZZ_FLAGS) -seed='$(SEED)' -runs=5000
