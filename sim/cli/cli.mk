# The command line, as a user meets it, under ASan and UBSan.

CLI := $(BUILD)/cli
$(eval $(call program,$(CLI)/reader,sanitized,examples/reader.c))
$(eval $(call program,$(CLI)/make_trace,sanitized,sim/cli/make_trace.c))

CHECKS += check-cli check-cli-forms check-cli-trace
check-cli: $(BUILD)/tagkey-sanitized | need-JQ
	$(CHECK) sim/cli/test.sh $<

check-cli-forms: $(BUILD)/tagkey-sanitized $(CLI)/reader | need-JQ
	$(CHECK) sim/cli/forms_test.sh $^

check-cli-trace: $(BUILD)/tagkey-sanitized $(CLI)/reader $(CLI)/make_trace | need-JQ
	$(CHECK) sim/cli/trace_test.sh $^
