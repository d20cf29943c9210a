# The unit tests, under ASan and UBSan. Those of the reader chips' drivers run for long, so they are
# in a plain build, which prints the tables too.

CHIP_SOURCES := sim/reader/chip.c sim/reader/bus.c sim/reader/firmware.c
UNIT_SOURCES := $(filter-out %/file.c %/maths.c,$(sort $(wildcard sim/unit/*.c))) $(CHIP_SOURCES)
$(eval $(call program,$(BUILD)/unit,sanitized,$(filter-out %drivers.c %drivers_causes.c $(CHIP_SOURCES),$(UNIT_SOURCES))))
$(eval $(call program,$(BUILD)/measure,plain,$(patsubst %,sim/unit/%.c,main cascade drivers drivers_causes card_drivers upset_drivers lab) $(CHIP_SOURCES)))
# file.c replaces parts of the C library, and maths.c belongs to `make sim`.
$(foreach name,file maths,$(eval $(call program,$(BUILD)/unit-$(name),sanitized,sim/unit/main.c sim/unit/$(name).c)))

CHECKS += check-unit check-file check-drivers
$(call takes,check-unit check-file check-sim-maths check-drivers,SEED)
check-unit: $(BUILD)/unit
check-file: $(BUILD)/unit-file
check-sim-maths: $(BUILD)/unit-maths
check-drivers: $(BUILD)/measure
check-unit check-file check-sim-maths check-drivers:
	$(CHECK) $< '$(SEED)' $(filter drivers,$(@:check-%=%))

$(patsubst %,$(BUILD)/tables/%.md,cascade growth readers card-times causes): $(BUILD)/tables/%.md: $(BUILD)/measure
	$(TABLE) '' $< $*
