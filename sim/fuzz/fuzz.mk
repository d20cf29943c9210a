# libFuzzer on the readers, the tags and the card. Inputs that break one are kept in $(FUZZ).

FUZZ := $(BUILD)/fuzz
FUZZ_SECONDS ?= 60
FUZZ_FLAGS = -max_len=400 -len_control=0 -timeout=60 -verbosity=0 -print_final_stats=1 \
	-artifact_prefix=$(FUZZ)/

# Tracing comparisons would slow the fuzzers tenfold, and neither side compares with magic numbers.
$(eval $(call flavour,fuzzing,CLANG,$$(SANITIZE) -fsanitize=fuzzer -fno-sanitize-coverage=trace-cmp))
FUZZERS := nfc_reader nfc_tag card_reader card reader tag
$(foreach name,$(FUZZERS),$(eval $(call program,$(FUZZ)/$(name),fuzzing,sim/fuzz/$(name).c $(SCENARIO_SOURCES:%=$(if $(filter %tag card,$(name)),%)))))
$(FUZZ)/tag: $(patsubst %,$(VERILATED)/%.o,runtime tag_8_256 stream_3_64 uplink_128_gated)
$(FUZZ)/nfc_tag: $(patsubst %,$(VERILATED)/%.o,runtime quick_nfc nfc_128_1_gated)
$(FUZZ)/card: $(patsubst %,$(VERILATED)/%.o,runtime quick_card card_1_gated)

$(call takes,fuzz fuzz-%,FUZZ_SECONDS)
$(call takes,fuzz fuzz-% check-fuzz-%,SEED)
.PHONY: fuzz
fuzz: $(FUZZERS:%=fuzz-%) ## Fuzz the readers, the tags and the card

# With no SEED on the command line, libFuzzer draws a new one.
fuzz-%: $(FUZZ)/% always
	@mkdir -p $<.corpus
	$< $(FUZZ_FLAGS) $(if $(filter SEED,$(GIVEN)),-seed=$(SEED)) -max_total_time=$(FUZZ_SECONDS) $<.corpus

# A run of these takes longer.
RUNS_nfc_reader := 2000
RUNS_nfc_tag := 200
RUNS_card := 200
LONG_CHECKS += $(FUZZERS:%=check-fuzz-%)
$(FUZZERS:%=check-fuzz-%): check-fuzz-%: $(FUZZ)/%
	$(CHECK) $< $(FUZZ_FLAGS) -seed='$(SEED)' -runs=$(or $(RUNS_$*),5000)
