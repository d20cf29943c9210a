# `make help-all` lists the targets. Each folder's rules are in its own .mk file.

BUILD ?= build
ifneq ($(words $(BUILD)),1)
$(error BUILD must be a folder with no space in its name, which make cannot take)
endif
JOBS ?= $(shell nproc 2>/dev/null || getconf _NPROCESSORS_ONLN)
# Numbers are read and printed with a point, and names sort by byte, in every user's locale.
override LC_ALL := C
export LC_ALL
MAKEFLAGS += --no-builtin-rules --no-print-directory
.DELETE_ON_ERROR:
.SECONDARY:

ifeq ($(MAKELEVEL),0)
MAKEFLAGS += -j$(JOBS)
endif

# clean and setup must be over before any other goal starts, under -j too.
EARLY_GOALS := $(filter clean setup,$(MAKECMDGOALS))
LATER_GOALS := $(filter-out clean setup,$(MAKECMDGOALS))

ifneq ($(and $(EARLY_GOALS),$(LATER_GOALS)),)

.PHONY: $(MAKECMDGOALS) in-order
$(MAKECMDGOALS): in-order
	@:
in-order:
	@$(MAKE) $(EARLY_GOALS) SETUP_FOR='$(LATER_GOALS)'
	@$(MAKE) $(LATER_GOALS) IN_ORDER='$(LATER_GOALS)'

else

# Those that the user typed, and not a recipe.
USERS_GOALS := $(if $(filter 0,$(MAKELEVEL)),$(or $(MAKECMDGOALS),all),$(filter $(IN_ORDER),$(MAKECMDGOALS)))

include scripts/tools.mk

RTL := $(sort $(wildcard rtl/*.v))
CARD_RTL := $(sort $(wildcard rtl/card/*.v))

# A check is a target whose recipe runs one command under $(CHECK). `make test` runs those in CHECKS,
# which each take seconds, and `make test-long` those in LONG_CHECKS.
CHECK = @scripts/check.sh $(BUILD)/checks $@
CHECKS :=
LONG_CHECKS :=

# $(call remember,TEXT) is a recipe that touches its target only when TEXT has changed.
remember = @mkdir -p $(@D); text="$1"; echo "$$text" | cmp -s - $@ || echo "$$text" >$@

.PHONY: all test test-long clean help help-all
.DEFAULT_GOAL := all
all: ## everyday: Build the program and the library, with only a C compiler

# These define functions and lists for the others.
FIRST := synth/forms.mk model/model.mk sim/wrapper/wrapper.mk sim/sim.mk sim/unit/unit.mk
REST := $(sort $(wildcard scripts/*/*.mk sim/*.mk sim/*/*.mk synth/*.mk examples/*.mk))
include $(FIRST) $(filter-out $(FIRST),$(REST))
CHECKS += $(filter-out $(CHECKS) $(LONG_CHECKS),$(SIM_CHECKS))
$(tag_remarks)

# run-LIST runs all the checks in that variable, whatever fails, and then sums them up.
.PHONY: $(CHECKS) $(LONG_CHECKS)
run-%: always
	@rm -f $($*:%=$(BUILD)/checks/%.log)
	-@$(MAKE) -s -k $($*)
	@scripts/totals.sh $(BUILD)/checks $($*)

test: run-CHECKS ## everyday: Run the quick checks and linters
test-long: run-LONG_CHECKS ## Run the checks that are too long for `make test`

clean: ## everyday: Remove everything that was generated
	rm -rf $(BUILD)

# What fits one screen.
FRONT := all setup demo sim synth test help-all nfc-example wave layout install cortex-m virtual-reader prog
help help-all:
	@awk -v only='$(if $(filter help,$@),$(FRONT))' -v slot_forms='$(SLOT_FORMS)' -f scripts/help.awk \
	    Makefile $(FIRST) $(filter-out $(FIRST),$(REST))
help-all: ## everyday: List every target, with its options

endif
