# Installing, the source tarball, and the library for a microcontroller.

PREFIX ?= /usr/local
TARBALL := $(BUILD)/tagkey-$(VERSION).tar.gz

.PHONY: install uninstall dist cortex-m
# Through the environment, so that no character in them is special.
install uninstall: export PREFIX := $(PREFIX)
install uninstall: export DESTDIR := $(DESTDIR)

install: all ## firmware: Install the program, library, header, manual page and RTL [PREFIX=, DESTDIR=]
	@scripts/package/install.sh install $(BUILD) $(VERSION) $(SONAME)

uninstall: ## firmware: Remove what install put there
	@scripts/package/install.sh uninstall $(BUILD) $(VERSION) $(SONAME)

dist: ## Pack the sources into a tarball
	@scripts/package/dist.sh $(TARBALL)

CORTEX := $(BUILD)/obj/cortex
$(eval $(call flavour,cortex,ARM_CC,-mcpu=cortex-m4 -mthumb -Os -ffunction-sections -fstack-usage))
CORTEX_OBJECTS := $(call objects,cortex,$(LIB_SOURCES))

API = $(shell scripts/package/api.sh)

# The library and all that it pulls in from libm, libgcc and libc. With no system calls to link
# against, this fails if it needs a heap or prints.
$(CORTEX)/tagkey.elf: $(CORTEX_OBJECTS)
	@$(LINK_cortex) --specs=nano.specs -nostartfiles -Wl,--gc-sections,-e,$(firstword $(API)) \
		$(addprefix -u ,$(API)) $^ -lm -o $@

CORTEX_SIZES = scripts/package/cortex-sizes.sh $(CORTEX)/tagkey.elf $(CORTEX_OBJECTS)

cortex-m: $(CORTEX)/tagkey.elf | need-ARM_SIZE ## firmware: Build the library for a Cortex-M4 and print its size
	@$(CORTEX_SIZES)

$(BUILD)/tables/cortex-m.md: $(CORTEX)/tagkey.elf | need-ARM_SIZE
	$(TABLE) ARM_CC $(CORTEX_SIZES)

CHECKS += check-manual-page check-package
LONG_CHECKS += check-cortex-m

check-cortex-m: $(CORTEX)/tagkey.elf | need-ARM_SIZE
	$(CHECK) $(CORTEX_SIZES)

check-manual-page: $(BUILD)/tagkey
	$(CHECK) scripts/package/manual.sh $< docs/tagkey.1

check-package: | need-CC need-OBJCOPY need-CXX need-GIT need-PKG_CONFIG
	$(CHECK) scripts/package/test.sh $(VERSION)
