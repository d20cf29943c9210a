# Other compilers, systems and locales (docs/building.md).

PORTABILITY_CHECKS := check-builds check-macos check-locale
LONG_CHECKS += $(PORTABILITY_CHECKS)

$(call takes,portability,)
.PHONY: portability
portability: run-PORTABILITY_CHECKS ## Build with LTO, -m32, musl, clang and for macOS, and in another locale

check-builds: $(BUILD)/tagkey | need-OBJCOPY need-JQ need-CLANG need-MUSL_CC want-MULTILIB
	$(CHECK) scripts/portable/builds.sh $<

# Zig's C compiler brings macOS's headers and a linker for it. Debian has neither.
ZIG_VERSION := 0.13.0.post1
ZIG_PYTHON := $(BUILD)/zig/bin/python

$(BUILD)/zig/$(ZIG_VERSION): | need-PYTHON
	@$(PYTHON) -m venv $(@D)
	@$(ZIG_PYTHON) -m pip install --quiet ziglang==$(ZIG_VERSION)
	@touch $@

check-macos: $(BUILD)/zig/$(ZIG_VERSION) | need-PKG_CONFIG
	$(CHECK) scripts/portable/macos.sh $(ZIG_PYTHON) -m ziglang

check-locale: | need-LOCALEDEF need-MAWK need-YOSYS need-STA want-OSU
	$(CHECK) scripts/portable/locale.sh
