# What the program asks of the system that it runs on.

$(eval $(call program,$(BUILD)/host/file,sanitized,sim/host/file.c))

CHECKS += check-file
check-file: $(BUILD)/host/file
	$(CHECK) $<
