# The boards with the NFC tag or the card in simulation (docs/board.md): their RTL, and their bitstreams.

include synth/board/table.mk

COIL_BENCH := sim/ice40/bench.c sim/board/pins.c
DESK_BENCH := sim/ice40/desk_bench.c sim/ice40/wired.c sim/board/pins.c

# ---- The RTL. sim/board/board.mk has the models. ----

$(eval $(call verilated,bare_reader,bare_reader,sim/ice40/bare_reader.v $(BOARD_RTL)))
$(eval $(call verilated_program,$(BOARD_SIM)/reader,sanitized,sim/ice40/reader_bench.c sim/ice40/wired.c sim/board/pins.c,bare_reader))
CHECKS += check-board-reader
check-board-reader: $(BOARD_SIM)/reader
	$(CHECK) $<

define desk_simulation
$(call verilated_program,$(BOARD_SIM)/desk-$1,plain,$(DESK_BENCH),desk_$(subst -,_,$1))
.PHONY: check-board-$1
check-board-$1: $(BOARD_SIM)/desk-$1
	$$(CHECK) $$< $1
endef
$(foreach form,$(DESK_FORMS) nfc-stopped,$(eval $(call desk_simulation,$(form))))
LONG_CHECKS += check-board-nfc check-board-card-whisper check-board-nfc-stopped

# No bitstream has the released tk_board_nfc, so the coil's bench runs on its RTL too.
$(eval $(call verilated,coil_only,tk_board_nfc,$(DESK_MODEL_RTL)))
$(eval $(call verilated,coil_only_stopped,tk_board_nfc,$(DESK_MODEL_RTL),TK_RING_STOPPED))
$(eval $(call verilated_program,$(BOARD_SIM)/coil-only,plain,$(COIL_BENCH),coil_only coil_only_stopped))
LONG_CHECKS += check-board-coil-only
check-board-coil-only: $(BOARD_SIM)/coil-only
	$(CHECK) $< 0

# ---- The bitstreams ----

define desk_bitstream_simulation
$(BUILD)/$1/chip.v: $(BUILD)/$1/tagkey.bin sim/board/unpack.sh sim/ice40/stand_ins.awk \
		| need-ICEUNPACK need-ICEBOX_VLOG need-YOSYS
	@sim/board/unpack.sh $2 $$< $$(@D)/unpacked.v
	@awk -f sim/ice40/stand_ins.awk $$(@D)/unpacked.v $$(@D)/unpacked.v >$$@
$(call verilated,chip_$(subst -,_,$1),chip,$(BUILD)/$1/chip.v sim/source/tk_ring.v,,,-Wno-fatal)
$(call verilated_program,$(BUILD)/$1/desk,plain,$(DESK_BENCH),chip_$(subst -,_,$1))
.PHONY: check-bitstream-$1
check-bitstream-$1: $(BUILD)/$1/desk $(if $(filter nfc,$3),$(BUILD)/$1/bench) | need-JQ
	$$(CHECK) sim/ice40/bitstream_test.sh $2 $3 $(BUILD)/$1
endef
$(call each_bitstream,desk_bitstream_simulation,$(DESK_FORMS))

# The plain tag also prints its key, which the coil's bench reads.
define coil_bitstream_simulation
$(call verilated,chip_$2_stopped,chip,$(BUILD)/$1/chip.v sim/source/tk_ring.v,TK_RING_STOPPED,,-Wno-fatal)
$(call verilated_program,$(BUILD)/$1/bench,plain,$(COIL_BENCH),chip_$2_nfc chip_$2_stopped)
endef
$(call each_bitstream,coil_bitstream_simulation,nfc)

# Whispering changes one pin and no board's own logic, so each board tries it with only one form.
DESK_BITSTREAMS := $(foreach board,$(BOARDS),$(board)-nfc $(board)-card)
sim-bitstreams: $(addprefix check-bitstream-,$(DESK_BITSTREAMS) icestick-card-whisper icebreaker-nfc-whisper hx8k-nfc-whisper)

LONG_CHECKS += check-bitstream-icestick-nfc

$(BUILD)/tables/nfc-bitstreams.md: $(DESK_BITSTREAMS:%=$(BUILD)/%/tagkey.bin) synth/board/table.awk
	$(TABLE) 'YOSYS NEXTPNR' awk -f synth/board/table.awk $(DESK_BITSTREAMS:%=$(BUILD)/%/summary.txt)
