# The RTL against its C twins. `make sim` runs whatever is added to SIM_CHECKS, and so does
# `make test`, but for those that are in LONG_CHECKS too.

SEED ?= 1
SIM := $(BUILD)/sim
# The core, with the model in place of the real rings, which no simulator can run.
MODELLED_RTL := $(RTL:rtl/tk_ring.v=sim/source/tk_ring.v)
SIM_CHECKS += $(addprefix check-sim-,nfc whisper enables gates blocks sizes maths report sanitized)
LONG_CHECKS += check-sim-whisper check-sim-sizes check-sim-sanitized

$(call takes,sim $(addprefix check-sim-,nfc whisper enables gates blocks sizes sanitized),SEED)
.PHONY: sim
sim: run-SIM_CHECKS ## everyday: Compare the RTL with its C twins on every clock

# For sim/bench/*_device.c, where speed matters: no waveforms.
$(eval $(call verilated,fast_nfc,tk_nfc,$(RTL)))
$(eval $(call verilated,quick_nfc,tk_nfc,$(RTL),,QUIET=1))
$(eval $(call verilated,fast_card,tk_card_core,$(RTL) $(CARD_RTL)))
$(eval $(call verilated,quick_card,tk_card_core,$(RTL) $(CARD_RTL),,QUIET=1))
WHISPERING := WHISPER=1 QUIET=3
$(eval $(call verilated,whisper_nfc,tk_nfc_core,$(RTL),,$(WHISPERING) LENDS=0))
$(eval $(call verilated,whisper_card,tk_card_core,$(RTL) $(CARD_RTL),,$(WHISPERING)))
$(eval $(call verilated,fast_tag,tk_tag,$(RTL)))
$(eval $(call verilated,fast_stream,tk_stream,$(RTL)))
$(eval $(call verilated,fast_uplink,tk_stream,$(RTL),,UPLINK=1))

# $(call bench_model,DESIGN,NAME,PARAMETERS) adds NAME, with clock enables. bench_models adds
# NAME_gated too.
bench_model = $(eval $(call verilated,$2,tk_$1,$(RTL),$4,$3,--trace)) $2
bench_models = $(call bench_model,$1,$2,$3) $(call bench_model,$1,$2_gated,$3,TK_GATE_CLOCKS)
# $(call sized,FORM,4_64) is that form's parameters at those sizes.
sized = $(call form_fixed,$1) $(join $(addsuffix =,$(call form_sizes,$1)),$(subst _, ,$2))

# The first three have no clock gate.
BLOCK_MODELS := $(call bench_model,parity,parity) $(call bench_model,compare,compare) \
    $(call bench_model,nfc_air,air) \
    $(foreach n,2 5 8 32 64,$(call bench_models,berger,berger_$n,LENGTH=$n)) \
    $(foreach n,8 16 32 64,$(call bench_models,hash,hash_$n,WIDTH=$n)) \
    $(foreach n,87 151,$(call bench_models,accumulator,accumulator_$n,WIDTH=$n)) \
    $(foreach n,7 8,$(call bench_models,tally,tally_$n,WIDTH=$n)) \
    $(foreach n,88 154,$(call bench_models,syndrome,syndrome_$n,WIDTH=$n)) \
    $(foreach n,11 12,$(call bench_models,total,total_$n,WIDTH=$n))
# Every memory size, since each has its own taps, and the extremes of width and size together.
TAG_SIZES := 8_256 64_256 16_512 64_1024 16_2048 32_4096 64_8192 8_16384
# Every group with enables. No clock gate depends on it, so four do for those.
TAG_MODELS := $(foreach n,$(TAG_SIZES),$(call bench_models,tag,tag_$n,$(call sized,buffered,$n))) \
    $(foreach n,1_128 3_64 4_64 8_128,$(call bench_models,stream,stream_$n,$(call sized,stream,$n))) \
    $(foreach n,2_64 5_128 6_64 7_64,$(call bench_model,stream,stream_$n,$(call sized,stream,$n))) \
    $(foreach n,64 128,$(call bench_models,stream,uplink_$n,$(call sized,uplink,$n))) \
    $(foreach n,64_8 128_1,$(call bench_models,nfc,nfc_$n,$(call sized,nfc,$n))) \
    $(call bench_model,nfc,nfc_64_3,$(call sized,nfc,64_3))

# DEFAULT_NAME is the model of that form or block at its default size.
DEFAULT_nfc_air := air
BLOCKS := parity compare nfc_air berger hash accumulator tally syndrome total
$(foreach model,parity compare berger_32 hash_32 accumulator_87 tally_7 syndrome_88 total_11 \
    nfc_64_8 stream_4_64 uplink_64, \
    $(eval DEFAULT_$(firstword $(subst _, ,$(model))) := $(model)))
DEFAULT_buffered := tag_32_4096
defaults = $(filter $(foreach name,$1,$(DEFAULT_$(name)) $(DEFAULT_$(name))_gated),$(BLOCK_MODELS) $(TAG_MODELS))

# A program of these sources runs the bench of each model that is linked with it: see main.c.
SCENARIO_SOURCES := $(filter-out %/main.c,$(sort $(wildcard sim/bench/*.c)))
BENCH_SOURCES := sim/bench/main.c $(SCENARIO_SOURCES)
SOURCE_BENCH := sim/source/source_bench.c sim/bench/card_device.c
bench_program = $(eval $(call verilated_program,$(SIM)/$1,$2,$(BENCH_SOURCES),$3))

$(call bench_program,nfc,plain,$(call defaults,nfc))
$(call bench_program,whisper,plain,whisper_nfc whisper_card)
$(call bench_program,enables,plain,$(filter-out %_gated,$(call defaults,$(SLOT_FORMS))))
$(call bench_program,gates,plain,$(filter %_gated,$(call defaults,$(SLOT_FORMS))))
$(call bench_program,blocks,sanitized,$(call defaults,$(BLOCKS)))
$(call bench_program,sizes,plain,$(filter-out $(call defaults,$(FORMS) $(BLOCKS)),$(TAG_MODELS) $(BLOCK_MODELS)))
$(call bench_program,sanitized,sanitized,tag_8_256 tag_64_8192_gated stream_3_64 uplink_128_gated \
    berger_2 berger_64 hash_8 hash_64 accumulator_151 tally_8)
$(eval $(call verilated,faulty_parity,tk_parity,sim/bench/faulty_parity.v,,,--trace))
$(call bench_program,faulty,sanitized,faulty_parity)

$(addprefix check-sim-,nfc whisper enables gates blocks sizes sanitized): check-sim-%: $(SIM)/%
	$(CHECK) $< --seed '$(SEED)' $(if $(filter sanitized,$*),--runs 1) $(SIM)

check-sim-report: $(SIM)/faulty
	$(CHECK) sim/bench/report_test.sh $<
