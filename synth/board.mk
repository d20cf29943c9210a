# The iCE40 demo's bitstreams. The boards are the rows of synth/board/boards.txt.

include synth/board/table.mk

# A bitstream must meet timing at this many times the board's clock.
CLOCK_MARGIN := 2

ifneq ($(filter bitstream prog sim-bitstream,$(MAKECMDGOALS)),)
ifneq ($(words $(BOARD)) $(filter $(BOARD),$(BOARDS)),1 $(BOARD))
$(error Name a board, as in BOARD=$(firstword $(BOARDS)). The boards are: $(BOARDS))
endif
endif

$(call take_tag,bitstream prog sim-bitstream,$(FORMS))
$(call take_tag,virtual-board board-stats)
$(call takes,bitstream prog sim-bitstream,BOARD)
$(call refuses,bitstream prog sim-bitstream virtual-board,$(SIZES),A board's tag has a fixed size)

.PHONY: bitstream prog
bitstream: $(BUILD)/$(BITSTREAM)/tagkey.bin ## board: Build BOARD's bitstream; print cells, RAM and clock
	@cat $(<D)/summary.txt
	@echo "bitstream in $<"

prog: bitstream | need-ICEPROG ## board: Program BOARD over USB
	@synth/board/prog.sh $(BUILD)/$(BITSTREAM)/tagkey.bin

define bitstream_rule
$(BUILD)/$1/tagkey.bin: constraints/$2.pcf $(BOARD_RTL) synth/board.mk \
		$(addprefix synth/board/,boards.txt row.sh bitstream.sh) synth/design.sh \
		| need-YOSYS need-NEXTPNR need-ICEPACK
	@synth/board/bitstream.sh $2 $3 $$(@D) $$(CLOCK_MARGIN) $(BOARD_RTL)
endef
$(call each_bitstream,bitstream_rule,$(FORMS))

$(BUILD)/tables/bitstreams.md: $(BITSTREAMS:%=$(BUILD)/%/tagkey.bin) synth/board/table.awk
	$(TABLE) 'YOSYS NEXTPNR' awk -f synth/board/table.awk $(BITSTREAMS:%=$(BUILD)/%/summary.txt)

LONG_CHECKS += check-bitstream-tools
check-bitstream-tools: | need-YOSYS need-NEXTPNR need-ICEPACK
	$(CHECK) synth/board/tools_test.sh $(BOARD_RTL)
