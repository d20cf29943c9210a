# Installing, the source tarball, and the library for a microcontroller.

PREFIX ?= /usr/local
# A folder is taken as typed, but for these four variables of make's, which packagers write in one.
# PREFIX comes first, as the others may name it. After eval, $$$$(HOME) is the text "$(HOME)" and $$(HOME) its value.
$(foreach name,$(filter PREFIX,$(GIVEN)) $(filter %DIR,$(filter $(TEXT_SETTINGS),$(GIVEN))), \
    $(foreach known,HOME PWD CURDIR PREFIX,$(eval override $(name) := $$(subst $$$$($(known)),$$($(known)),$$($(name))))))
TARBALL := $(BUILD)/tagkey-$(VERSION).tar.gz

$(call takes,install install-library uninstall dist cortex-m,)
.PHONY: install install-library uninstall dist cortex-m
# Through the environment, as are BINDIR and its kin, so that no character in them is special.
install install-library uninstall: export PREFIX := $(PREFIX)

install: $(PROGRAM) $(LIBRARIES) ## firmware: Install the program, library, manual page and RTL
install-library: $(LIBRARIES) ## firmware: Install only the library and its header
install install-library:
	@scripts/package/install.sh install $(VERSION) $^

uninstall: ## firmware: Remove what install put there
	@scripts/package/install.sh uninstall $(VERSION) tagkey libtagkey.a $(SONAME)

dist: ## Pack the sources into a tarball
	@scripts/package/dist.sh $(TARBALL)

# $(call firmware,NAME,CPU,FUNCTIONS,LIBRARIES,TABLE) links those functions with all that they pull in. With
# no system calls to link against, that fails if one needs a heap or prints.
define firmware
$(call flavour,cortex-$1,ARM_CC,-mcpu=$2 -mthumb -Os -ffunction-sections -fdata-sections -fstack-usage)
$(BUILD)/cortex-$1.elf: $(call objects,cortex-$1,$(LIB_SOURCES))
	@$$(LINK_cortex-$1) --specs=nano.specs -nostartfiles -Wl,--gc-sections,-e,tk_wipe $$(addprefix -u ,$3) $$^ $4 -o $$@
SIZES_$1 = scripts/package/cortex-sizes.sh $1 $(BUILD)/cortex-$1.elf $(call objects,cortex-$1,$(LIB_SOURCES))
$(BUILD)/tables/$5.md: $(BUILD)/cortex-$1.elf always | need-ARM_SIZE
	$$(TABLE) ARM_CC $$(SIZES_$1)
endef
API = $(shell scripts/package/api.sh)
$(eval $(call firmware,nfc,cortex-m0,tk_nfc_pair tk_nfc_pair_whispered tk_nfc_make_plan,,cortex-m0))
$(eval $(call firmware,card,cortex-m0,tk_card_enrol tk_card_verify tk_card_release,,cortex-card))
$(eval $(call firmware,whole,cortex-m4,$$(API),-lm,cortex-m))

cortex-m: $(BUILD)/cortex-nfc.elf $(BUILD)/cortex-card.elf $(BUILD)/cortex-whole.elf | need-ARM_SIZE ## firmware: Build the reader for a Cortex-M; print its code and stack
	@$(SIZES_nfc)
	@echo && $(SIZES_card)
	@printf '\nThe whole library, with the slot forms, on a Cortex-M4:\n'
	@$(SIZES_whole)

CHECKS += check-manual-page
LONG_CHECKS += check-cortex-m check-package

check-cortex-m: $(BUILD)/cortex-nfc.elf $(BUILD)/cortex-whole.elf | need-ARM_SIZE
	$(CHECK) sh -c '$(SIZES_nfc) && $(SIZES_whole)'

check-manual-page: $(BUILD)/tagkey
	$(CHECK) scripts/package/manual.sh $< docs/tagkey.1

check-package: | need-CC need-OBJCOPY need-CXX need-ARM_CC need-GIT need-PKG_CONFIG
	$(CHECK) scripts/package/test.sh $(VERSION)
