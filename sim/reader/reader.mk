# Real readers in simulation: the virtual reader, and the programs and examples that use it.

READER := $(BUILD)/reader
NFCPY := $(BUILD)/venv/nfcpy-1.0.4

VIRTUAL_SOURCES := $(CHIP_SOURCES) sim/reader/serial.c sim/board/terminal.c
$(eval $(call verilated_program,$(READER)/virtual,plain,sim/reader/virtual.c $(VIRTUAL_SOURCES) \
	sim/bench/nfc_device.c,fast_nfc))
$(eval $(call verilated_program,$(READER)/virtual-card,plain,sim/reader/virtual_card.c \
	sim/reader/card_file.c $(VIRTUAL_SOURCES) sim/bench/card_device.c,fast_card))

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

.PHONY: virtual-reader
# The file's name reaches the program by the environment, so that no character in it is special.
virtual-reader: export CARD_FILE := $(value CARD)
unexport CARD
virtual-reader: $(READER)/virtual$(if $(value CARD),-card) $(BUILD)/tagkey | want-LIBNFC ## everyday: Run a simulated PN532 with the Verilog tag or card on it [ATTACK= or CARD=FILE]
ifeq ($(value CARD),)
	@$< $(if $(ATTACK),-a '$(ATTACK)')
else
	$(if $(ATTACK),$(error ATTACK does not go with CARD: 'tagkey lab --tag nfc --card' attacks a card))
	@$< -- "$$CARD_FILE"
endif

CHECKS += check-reader
LONG_CHECKS += check-reader-others

check-reader: $(BUILD)/tagkey-sanitized $(READER)/virtual | want-LIBNFC need-JQ
	$(CHECK) sim/reader/test.sh $^

check-reader-others: $(READER)/virtual $(READER)/spidev $(READER)/m0.elf $(NFCPY) | need-NFC_LIST
	$(CHECK) sim/reader/others.sh $(wordlist 1,2,$^) $(BUILD)/venv/bin/python
