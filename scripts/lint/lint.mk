# The linters, and the compiler's type checks. They find every file by themselves.

source_files = $(sort $(shell find $(wildcard model sim synth scripts examples docs .ci) $1))
C_FILES = $(call source_files,-name '*.c')
FORMATTED_FILES = $(call source_files,-name '*.[ch]' -o -name '*.cpp')
TIDY_STAMPS := $(C_FILES:%=$(BUILD)/tidy/%.ok)
TIDY_FLAGS = $(C_FLAGS) -fno-caret-diagnostics
HEADERS := $(call source_files,-name '*.h')

LINT_CHECKS := check-format check-types check-shell check-script-locale check-rtl-lint check-layers check-links
CHECKS += $(LINT_CHECKS)
LONG_CHECKS += check-analyzer

$(call takes,lint format tidy-stamps,)
$(call takes,idle,IDLED)
.PHONY: idle lint format tidy-stamps check-tidy
lint: $(LINT_CHECKS) check-analyzer ## Run only the linters

format: | need-CLANG_FORMAT ## Format the C and C++ sources in place
	@$(CLANG_FORMAT) -i $(FORMATTED_FILES)

check-format: | need-CLANG_FORMAT
	$(CHECK) $(CLANG_FORMAT) --dry-run --Werror $(FORMATTED_FILES)

# A tenth of check-analyzer's time, for all of it but the path analyzer.
check-tidy: | need-CLANG_TIDY
	$(CHECK) $(CLANG_TIDY) --quiet '--checks=-clang-analyzer-*' $(C_FILES) -- $(TIDY_FLAGS)

$(BUILD)/tidy/%.ok: % $(HEADERS) .clang-tidy | need-CLANG_TIDY
	@mkdir -p $(@D)
	@$(CLANG_TIDY) --quiet $< -- $(TIDY_FLAGS)
	@touch $@

tidy-stamps: $(TIDY_STAMPS)

check-analyzer:
	+$(CHECK) $(MAKE) -k tidy-stamps

# These read every C file, so they need the optional libraries' headers.
check-types check-tidy $(TIDY_STAMPS): | want-SNDFILE want-LIBNFC

check-types: | need-CC
	$(CHECK) $(CC) $(C_FLAGS) -Wpedantic -Wshadow -Werror -fsyntax-only $(C_FILES)

check-shell: | need-SHELLCHECK
	$(CHECK) $(SHELLCHECK) -x $(call source_files,-name '*.sh' -o -path .ci/run)

check-script-locale:
	$(CHECK) scripts/lint/locale.sh $(call source_files,-type f)

check-rtl-lint: | need-VERILATOR need-IVERILOG need-YOSYS
	$(CHECK) scripts/lint/rtl.sh $(RTL) $(CARD_RTL)

# Those left out build programs of their own.
IDLED ?= $(filter-out check-table-% check-release-% check-analyzer check-liberty check-builds,$(CHECKS) $(LONG_CHECKS))
idle: ## Check that no script passes a test when its program does nothing
	$(if $(filter-out $(CHECKS) $(LONG_CHECKS),$(or $(IDLED),none)),$(error IDLED must list checks, such as check-cli))
	@$(MAKE) -s -k $(IDLED) CHECK='@scripts/idle.sh $(BUILD) $$@'

check-layers:
	$(CHECK) scripts/lint/layers.sh

check-links:
	$(CHECK) scripts/lint/links.sh README.md Makefile $(wildcard rtl/*.v rtl/*/*.v) $(call source_files,-type f)
