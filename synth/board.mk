# The iCE40 demo's bitstreams. The boards are the rows of synth/board/boards.txt.

include synth/board/table.mk

# A bitstream must meet timing at this many times the board's clock.
CLOCK_MARGIN := 2

ifneq ($(filter bitstream prog sim-bitstream,$(MAKECMDGOALS)),)
ifneq ($(words $(BOARD)) $(filter $(BOARD),$(BOARDS)),1 $(BOARD))
$(error Name a board, as in BOARD=$(firstword $(BOARDS)). The boards are: $(BOARDS))
endif
endif

BOARD_GOALS := bitstream prog sim-bitstream virtual-board

# As with TAG, a strange value in the environment is no error: CARD may be there for virtual-reader.
ifneq ($(filter $(BOARD_GOALS),$(CHECKED_GOALS)),)
$(foreach name,$(filter CARD WHISPER,$(GIVEN)),$(if $(and $(filter 1,$(words $($(name)))),$(filter yes no,$($(name)))),, \
    $(error For a board, $(name) must be yes or no, not '$($(name))')))
$(if $(and $(call says_yes,CARD),$(filter $(SLOT_FORMS),$(NAMED_FORM))), \
    $(error CARD=yes does not go with TAG=$(TAG): the card is built on the NFC tag))
$(if $(and $(call says_yes,WHISPER),$(filter $(SLOT_FORMS),$(BOARD_TAG))), \
    $(error WHISPER=yes needs TAG=nfc or CARD=yes: a slot form cannot whisper))
endif

$(call take_tag,$(BOARD_GOALS),$(FORMS),$(if $(call says_yes,CARD),nfc))
$(call take_tag,board-stats)
$(call takes,$(BOARD_GOALS),CARD WHISPER)
$(call takes,bitstream prog sim-bitstream,BOARD)
$(call refuses,$(BOARD_GOALS),$(SIZES),A board's tag has a fixed size)

.PHONY: bitstream prog
bitstream: $(BUILD)/$(BITSTREAM)/tagkey.bin ## board: Build BOARD's bitstream; print cells, RAM and clock
	@cat $(<D)/summary.txt
	@echo "bitstream in $<"

prog: bitstream $(BUILD)/tagkey | need-ICEPROG ## board: Program BOARD over USB
	@synth/board/prog.sh $(BUILD)/$(BITSTREAM)/tagkey.bin

define bitstream_rule
$(BUILD)/$1/tagkey.bin: constraints/$2.pcf $(DESK_RTL) synth/board.mk \
		$(addprefix synth/board/,boards.txt row.sh bitstream.sh) synth/design.sh \
		| need-YOSYS need-NEXTPNR need-ICEPACK
	@synth/board/bitstream.sh $2 $3 $$(@D) $$(CLOCK_MARGIN) $(DESK_RTL)
endef
$(call each_bitstream,bitstream_rule,$(SLOT_FORMS) $(DESK_FORMS))

$(BUILD)/tables/bitstreams.md: $(BITSTREAMS:%=$(BUILD)/%/tagkey.bin) synth/board/table.awk
	$(TABLE) 'YOSYS NEXTPNR' awk -f synth/board/table.awk $(BITSTREAMS:%=$(BUILD)/%/summary.txt)

LONG_CHECKS += check-bitstream-tools
check-bitstream-tools: | need-YOSYS need-NEXTPNR need-ICEPACK
	$(CHECK) synth/board/tools_test.sh $(BOARD_RTL)
