# The command line, as a user meets it, under ASan and UBSan.

CLI := $(BUILD)/cli
$(eval $(call program,$(CLI)/reader,sanitized,examples/reader.c))
$(eval $(call program,$(CLI)/nfc_reader,sanitized,examples/nfc_reader.c))
$(eval $(call program,$(CLI)/make_trace,sanitized,sim/cli/make_trace.c))
$(eval $(call verilated_program,$(CLI)/replay,plain,sim/cli/replay.c sim/bench/nfc_device.c,\
    quick_nfc nfc_64_8 nfc_128_1))

# The program as it is without libnfc: these objects come first, so the archive's own are not linked.
$(eval $(call flavour,no-libnfc,CC,$$(PLAIN) -UTK_HAVE_LIBNFC))
$(CLI)/tagkey-no-libnfc: $(call objects,no-libnfc,model/cli/main.c $(wildcard model/cli/libnfc*.c)) \
		$(BUILD)/obj/plain/model.a
	@mkdir -p $(@D)
	@$(LINK_plain) $(LDFLAGS) $^ $(filter-out -lnfc,$(C_LIBS)) -o $@

CHECKS += check-cli check-cli-nfc check-cli-signals
LONG_CHECKS += check-cli-forms check-cli-trace check-cli-board
check-cli: $(BUILD)/tagkey-sanitized | need-JQ
	$(CHECK) sim/cli/test.sh $<

check-cli-nfc: $(BUILD)/tagkey-sanitized $(CLI)/nfc_reader $(CLI)/replay | need-JQ
	$(CHECK) sim/cli/nfc_test.sh $^

check-cli-signals: $(BUILD)/tagkey-sanitized
	$(CHECK) sim/cli/signal_test.sh $<

check-cli-forms: $(BUILD)/tagkey-sanitized $(CLI)/reader | need-JQ
	$(CHECK) sim/cli/forms_test.sh $^

check-cli-trace: $(BUILD)/tagkey-sanitized $(CLI)/reader $(CLI)/make_trace | need-JQ want-SNDFILE
	$(CHECK) sim/cli/trace_test.sh $^

check-cli-board: $(BUILD)/tagkey-sanitized $(CLI)/tagkey-no-libnfc $(BOARD_SIM)/cable \
		$(addprefix $(BOARD_SIM)/virtual-,nfc nfc-stopped card card-whisper uplink) | want-LIBNFC need-JQ
	$(CHECK) sim/cli/board_test.sh $(wordlist 1,3,$^) $(BOARD_SIM)
