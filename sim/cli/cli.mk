# The command line, as a user meets it, under ASan and UBSan.

CHECKS += check-cli
check-cli: $(BUILD)/tagkey-sanitized | need-JQ
	$(CHECK) sim/cli/test.sh $<
