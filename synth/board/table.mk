# What the board's synthesis and its simulation both need. Either may be read first.

BOARDS := $(shell awk '/^[a-z]/ { print $$1 }' synth/board/boards.txt)
BOARD_RTL := $(RTL) $(sort $(wildcard rtl/board/*.v))
BOARD_FORMS := $(sort $(SLOT_FORMS))

# A board with the NFC tag or the card is a desk. These are their forms, which TAG, CARD and WHISPER choose.
DESK_FORMS := nfc card nfc-whisper card-whisper
DESK_RTL := $(BOARD_RTL) $(CARD_RTL)
# $(call says_yes,OPTION)
says_yes = $(and $(filter 1,$(words $($1))),$(filter yes,$($1)))
BOARD_TAG := $(if $(call says_yes,CARD),card,$(call chosen_form,buffered))
BOARD_FORM := $(BOARD_TAG)$(and $(call says_yes,WHISPER),$(filter nfc card,$(BOARD_TAG)),-whisper)
# $(call desk_parameters,FORM) are tk_board_desk's.
desk_parameters = CARD=$(if $(filter card%,$1),1,0) WHISPER=$(if $(filter %-whisper,$1),1,0)

# $(call with_form,NAME,FORM) names a file or target. The default form adds nothing to the name.
with_form = $1$(addprefix -,$(filter-out buffered,$2))
# Each bitstream has a folder of its name, such as icestick or icestick-stream.
BITSTREAMS := $(foreach board,$(BOARDS),$(foreach form,$(BOARD_FORMS),$(call with_form,$(board),$(form))))
BITSTREAM := $(call with_form,$(firstword $(filter $(BOARDS),$(BOARD))),$(firstword $(BOARD_FORM)))
# $(call each_bitstream,RULES) evaluates RULES with a bitstream's name, its board and its form.
# It takes the slot forms, unless a second argument lists others.
each_bitstream = $(foreach board,$(BOARDS),$(foreach form,$(or $2,$(BOARD_FORMS)), \
    $(eval $(call $1,$(call with_form,$(board),$(form)),$(board),$(form)))))
