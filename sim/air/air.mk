# The NFC field as a waveform: recordings played into the RTL, and the manual's picture.

AIR := $(BUILD)/air
ROUNDS ?= 1
$(eval $(call verilated,probe,probe,sim/air/probe.v $(RTL)))
$(eval $(call verilated_program,$(AIR)/play,plain,sim/air/play.c sim/air/recording.c sim/bench/nfc_device.c,probe))
$(call objects,plain,sim/air/recording.c sim/air/make_field.c): | want-SNDFILE
$(eval $(call program,$(AIR)/make_traffic,plain,sim/air/make_traffic.c))
$(eval $(call program,$(AIR)/make_field,plain,sim/air/make_field.c))
$(eval $(call program,$(AIR)/picture,plain,sim/air/picture.c))

$(call takes,play,WAV ROUNDS)
.PHONY: play
play: $(AIR)/play ## Play a recording of a reader into tk_nfc
	@$< "$${WAV:?name a recording with WAV=FILE}" '$(ROUNDS)'

figures: $(BUILD)/figures/pairing.svg
$(BUILD)/figures/pairing.svg: $(AIR)/picture
	@mkdir -p $(@D)
	@$< >$@

LONG_CHECKS += check-air check-picture
check-air: $(AIR)/play $(BUILD)/tagkey $(AIR)/make_traffic $(AIR)/make_field | need-JQ
	$(CHECK) sim/air/air_test.sh $^

check-picture: $(BUILD)/figures/pairing.svg
	$(CHECK) sh -c 'cmp $< docs/pairing.svg && echo "ok - docs/pairing.svg is what make figures draws"'
