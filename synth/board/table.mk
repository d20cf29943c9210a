# What the board's synthesis and its simulation both need. Either may be read first.

BOARDS := $(shell awk '/^[a-z]/ { print $$1 }' synth/board/boards.txt)
BOARD_RTL := $(RTL) $(sort $(wildcard rtl/board/*.v))
