# Waveforms to look at, of each form and block, and of the card.

$(call take_tag,wave,$(FORMS),nfc)
$(call takes,wave,BLOCK SEED)
$(call refuses,wave,$(if $(BLOCK),TAG),BLOCK already names what to show)
BLOCK ?= $(call chosen_form,nfc)
WAVE := $(BUILD)/wave
WAVES := $(FORMS) $(BLOCKS) $(CARD_WAVES)
wave_top = $(if $(filter $(FORMS),$1),$(call form_top,$1),tk_$(1:card=card_core))

# With the shortest silences, and without the counters of its blocks, which would fill the file.
$(eval $(call verilated,wave_nfc,tk_nfc,$(RTL),,QUIET=1,--trace --trace-depth 2))
WAVE_MODEL_nfc := wave_nfc

$(foreach name,$(WAVES), \
    $(eval $(call verilated_program,$(WAVE)/$(name)-bench,plain,$(BENCH_SOURCES),$(or $(WAVE_MODEL_$(name)),$(DEFAULT_$(name))))))

# The module's name will do too.
WAVE_BLOCK := $(filter $(WAVES),$(if $(word 2,$(BLOCK)),,$(patsubst tag,buffered,$(BLOCK:tk_%=%))))

.PHONY: wave
wave: $(WAVE_BLOCK:%=$(WAVE)/%-bench) | want-GTKWAVE ## chip: Record a run and open it in GTKWave
	$(if $(WAVE_BLOCK),,$(error BLOCK must be one of: $(WAVES)))
	@SEED='$(SEED)' sim/wave/show.sh $< $(call wave_top,$(WAVE_BLOCK)) $(WAVE)/$(WAVE_BLOCK)

LONG_CHECKS += check-wave
check-wave: $(patsubst %,$(WAVE)/%-bench,$(WAVES))
	$(CHECK) sim/wave/wave_test.sh $(WAVE) $(foreach name,$(WAVES),$(name):$(call wave_top,$(name)))
