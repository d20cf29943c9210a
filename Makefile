# `make help-all` lists the targets. Each folder's rules are in its own .mk file.

include scripts/options/variables.mk

BUILD ?= build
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

# Who started this make: the user, another project's makefile, or one of our own recipes.
TAGKEY_CALLER := $(if $(filter 0,$(MAKELEVEL)),user,$(or $(TAGKEY_CALLS_AS),makefile))
export TAGKEY_CALLS_AS := recipe

# clean and setup must be over before any other goal starts, under -j too.
EARLY_GOALS := $(filter clean setup,$(MAKECMDGOALS))
LATER_GOALS := $(filter-out clean setup,$(MAKECMDGOALS))

ifneq ($(and $(EARLY_GOALS),$(LATER_GOALS)),)

.PHONY: $(MAKECMDGOALS) in-order
$(MAKECMDGOALS): in-order
	@:
in-order:
	@TAGKEY_CALLS_AS=$(TAGKEY_CALLER) $(MAKE) $(EARLY_GOALS) SETUP_FOR='$(LATER_GOALS)'
	@$(MAKE) $(LATER_GOALS) IN_ORDER='$(LATER_GOALS)'

else

# Those that the user typed, and not a recipe.
USERS_GOALS := $(if $(filter 0,$(MAKELEVEL)),$(or $(MAKECMDGOALS),all),$(filter $(IN_ORDER),$(MAKECMDGOALS)))
# Those that must take the options. The make that runs clean or setup answers for the goals after them.
CHECKED_GOALS := $(if $(filter recipe,$(TAGKEY_CALLER)),,$(or $(SETUP_FOR),$(MAKECMDGOALS),all))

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
PARTS := $(FIRST) $(filter-out $(FIRST) $(MAKEFILE_LIST),$(REST))
include $(PARTS)
CHECKS += $(filter-out $(CHECKS) $(LONG_CHECKS),$(SIM_CHECKS))

# Alone, clean and setup cover whatever an option could choose.
$(call takes,clean setup,$(ALL_OPTIONS))
$(call takes,all help help-all always check-%,)
$(call takes,test,$(call options_of,$(CHECKS)))
$(call takes,test-long,$(call options_of,$(LONG_CHECKS)))
$(check_options)
$(remark_on_default)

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
	@awk -v only='$(if $(filter help,$@),$(FRONT))' -v slot_forms='$(SLOT_FORMS)' \
	    -v takers='$(foreach name,$(ALL_OPTIONS),$(addsuffix :$(name),$(filter-out clean setup,$(GOALS_FOR_$(name)))))' \
	    -f scripts/help.awk Makefile $(PARTS)
help-all: ## everyday: List every target, with its options

endif
