# What the board's synthesis and its simulation both need. Either may be read first.

BOARDS := $(shell awk '/^[a-z]/ { print $$1 }' synth/board/boards.txt)
BOARD_RTL := $(RTL) $(sort $(wildcard rtl/board/*.v))
BOARD_FORMS := $(sort $(SLOT_FORMS))
BOARD_FORM := $(call chosen_form,buffered)

# $(call with_form,NAME,FORM) names a file or target. The default form adds nothing to the name.
with_form = $1$(addprefix -,$(filter-out buffered,$2))
# Each bitstream has a folder of its name, such as icestick or icestick-stream.
BITSTREAMS := $(foreach board,$(BOARDS),$(foreach form,$(BOARD_FORMS),$(call with_form,$(board),$(form))))
BITSTREAM := $(call with_form,$(firstword $(filter $(BOARDS),$(BOARD))),$(firstword $(BOARD_FORM)))
# $(call each_bitstream,RULES) evaluates RULES with a bitstream's name, its board and its form.
# It takes the slot forms, unless a second argument lists others.
each_bitstream = $(foreach board,$(BOARDS),$(foreach form,$(or $2,$(BOARD_FORMS)), \
    $(eval $(call $1,$(call with_form,$(board),$(form)),$(board),$(form)))))
