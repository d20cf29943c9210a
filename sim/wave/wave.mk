# Waveforms to look at. Each block has a layout here, and one of the bench's models.

BLOCK ?= $(subst buffered,tag,$(call chosen_form,buffered))
WAVE := $(BUILD)/wave
WAVE_MODELS := tag:tag_32_4096 stream:stream_4_64 uplink:uplink_64 hash:hash_32 berger:berger_32 \
    accumulator:accumulator_87 tally:tally_7 parity:parity compare:compare
WAVE_BLOCKS := $(foreach pair,$(WAVE_MODELS),$(firstword $(subst :, ,$(pair))))
wave_model = $(patsubst $1:%,%,$(filter $1:%,$(WAVE_MODELS)))

$(foreach b,$(WAVE_BLOCKS), \
    $(eval $(call verilated_program,$(WAVE)/$b-bench,plain,$(BENCH_SOURCES),$(call wave_model,$b))))

# rtl/ calls the block tk_hash, so take that too.
WAVE_BLOCK := $(filter $(WAVE_BLOCKS),$(if $(word 2,$(BLOCK)),,$(BLOCK:tk_%=%)))

.PHONY: wave
wave: $(WAVE_BLOCK:%=$(WAVE)/%-bench) | want-GTKWAVE ## chip: Record a run and open it in GTKWave [TAG=FORM, or BLOCK=a block's name]
	$(if $(WAVE_BLOCK),,$(error BLOCK must be one of: $(WAVE_BLOCKS)))
	@SEED='$(SEED)' sim/wave/show.sh $< $(call wave_model,$(WAVE_BLOCK)) $(WAVE_BLOCK) $(WAVE)

CHECKS += check-wave
check-wave: $(WAVE_BLOCKS:%=$(WAVE)/%-bench)
	$(CHECK) sim/wave/wave_test.sh $(WAVE) $(WAVE_MODELS)
