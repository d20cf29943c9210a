# The library's unit tests, under ASan and UBSan.

UNIT_SOURCES := $(sort $(wildcard sim/unit/*.c)) sim/measure/cascade_trial.c
$(eval $(call program,$(BUILD)/unit,sanitized,$(UNIT_SOURCES)))

CHECKS += check-unit
check-unit: $(BUILD)/unit
	$(CHECK) $< '$(SEED)'
