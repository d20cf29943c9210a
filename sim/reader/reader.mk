# Real readers in simulation: the virtual reader, and the programs and examples that use it.

READER := $(BUILD)/reader
NFCPY := $(BUILD)/venv/nfcpy-1.0.4

VIRTUAL_SOURCES := $(CHIP_SOURCES) sim/reader/serial.c sim/reader/mishap.c sim/board/terminal.c
TAG_READER_SOURCES := sim/reader/virtual.c $(VIRTUAL_SOURCES) sim/bench/nfc_device.c
CARD_READER_SOURCES := sim/reader/virtual_card.c sim/reader/card_file.c $(VIRTUAL_SOURCES) sim/bench/card_device.c
$(eval $(call verilated_program,$(READER)/virtual,plain,$(TAG_READER_SOURCES),fast_nfc))
$(eval $(call verilated_program,$(READER)/virtual-card,plain,$(CARD_READER_SOURCES),fast_card))

# $(call sized_reader,PROGRAM,SOURCES,TOP,PARAMETERS) adds one at the user's size, with a model of its own.
sized_reader = $(eval $(call verilated,$(subst -,_,$1),$3,$(RTL) $(CARD_RTL),,$4)) \
    $(eval $(call verilated_program,$(READER)/$1,plain,$2,$(subst -,_,$1)))
$(if $(NFC_SIZE),$(call sized_reader,virtual$(NFC_SIZE),$(TAG_READER_SOURCES),tk_nfc,KEY_BITS=$(KEY_BITS) QUIET=$(QUIET)))
$(if $(CARD_QUIET),$(call sized_reader,virtual-card$(CARD_QUIET),$(CARD_READER_SOURCES),tk_card_core,QUIET=$(QUIET)))

$(READER)/spidev: $(call objects,sanitized,examples/mfrc522_spidev.c sim/reader/spidev.c \
		$(CHIP_SOURCES)) $(BUILD)/obj/sanitized/model.a
	@mkdir -p $(@D)
	@$(LINK_sanitized) $(LDFLAGS) $^ $(C_LIBS) -o $@ \
		$(foreach f,ioctl nanosleep clock_gettime,-Wl,--wrap=$f,--defsym=__wrap_$f=fake_$f)

# With no system calls to link against, this fails if the driver needs a heap or prints.
$(READER)/m0.elf: examples/mfrc522_m0.c $(LIB_SOURCES) model/tagkey.h | need-ARM_CC
	@mkdir -p $(@D)
	@$(ARM_CC) -std=c11 -Imodel -mcpu=cortex-m0 -mthumb -Os -ffunction-sections -fdata-sections \
		--specs=nano.specs -nostartfiles -Wl,--gc-sections,-e,main $(filter %.c,$^) -lm -o $@

$(NFCPY): | $(BUILD)/venv/bin/python
	$(PIP_INSTALL)

$(call takes,virtual-reader,ATTACK CARD KEY_BITS QUIET)
$(call refuses,virtual-reader,$(if $(CARD),KEY_BITS),A card's key always has 128 bits)

.PHONY: virtual-reader
virtual-reader: $(READER)/virtual$(if $(CARD),-card$(CARD_QUIET),$(NFC_SIZE)) $(BUILD)/tagkey | want-LIBNFC ## everyday: Run a simulated PN532 with the Verilog tag or card on it
ifeq ($(CARD),)
	@$< $${ATTACK:+-a "$$ATTACK"}
else
	$(if $(ATTACK),$(error ATTACK does not go with CARD: 'tagkey lab --tag nfc --card' attacks a card))
	@$< -- "$$CARD"
endif

CHECKS += check-reader check-reader-faults
LONG_CHECKS += check-reader-verdicts check-reader-selftest check-reader-others

check-reader: $(BUILD)/tagkey-sanitized $(READER)/virtual | want-LIBNFC need-JQ
	$(CHECK) sim/reader/test.sh $^

check-reader-faults: $(BUILD)/tagkey-sanitized $(READER)/virtual $(READER)/virtual-card | want-LIBNFC
	$(CHECK) sim/reader/faults.sh $^

check-reader-verdicts: $(BUILD)/tagkey-sanitized $(READER)/virtual | want-LIBNFC need-JQ need-SCRIPT
	$(CHECK) sim/reader/verdicts.sh $^

check-reader-selftest: $(BUILD)/tagkey-sanitized $(READER)/virtual $(READER)/virtual-card | want-LIBNFC need-JQ
	$(CHECK) sim/reader/selftest.sh $^

check-reader-others: $(READER)/virtual $(READER)/spidev $(READER)/m0.elf $(NFCPY) | need-NFC_LIST
	$(CHECK) sim/reader/others.sh $(wordlist 1,2,$^) $(BUILD)/venv/bin/python
