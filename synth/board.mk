# The iCE40 demo's bitstreams. The boards are the rows of synth/board/boards.txt.

include synth/board/table.mk

# A bitstream must meet timing at this many times the board's clock.
CLOCK_MARGIN := 2

ifneq ($(filter bitstream prog sim-bitstream,$(MAKECMDGOALS)),)
ifneq ($(words $(BOARD)) $(filter $(BOARD),$(BOARDS)),1 $(BOARD))
$(error Name a board, as in BOARD=$(firstword $(BOARDS)). The boards are: $(BOARDS))
endif
endif

.PHONY: bitstream prog
bitstream: $(BUILD)/$(BOARD)/tagkey.bin ## board: Build BOARD's bitstream; print cells, RAM and clock
	@cat $(<D)/summary.txt
	@echo "bitstream in $<"

prog: bitstream | need-ICEPROG ## board: Program BOARD over USB
	@synth/board/prog.sh $(BUILD)/$(BOARD)/tagkey.bin

$(BUILD)/%/tagkey.bin: constraints/%.pcf $(BOARD_RTL) synth/board.mk \
		$(addprefix synth/board/,boards.txt row.sh bitstream.sh) \
		| need-YOSYS need-NEXTPNR need-ICEPACK
	@synth/board/bitstream.sh $* $(@D) $(CLOCK_MARGIN) $(BOARD_RTL)
