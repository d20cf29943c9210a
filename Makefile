# `make help` lists the targets. Each folder's rules are in its own .mk file.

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
	@$(MAKE) $(LATER_GOALS)

else

include scripts/tools.mk

RTL := $(sort $(wildcard rtl/*.v))

# A check is a target whose recipe runs one command under $(CHECK). `make test` runs those in CHECKS,
# which each take seconds, and `make test-long` those in LONG_CHECKS.
CHECK = @scripts/check.sh $(BUILD)/checks $@
CHECKS :=
LONG_CHECKS :=

# $(call remember,TEXT) is a recipe that touches its target only when TEXT has changed.
remember = @mkdir -p $(@D); text="$1"; echo "$$text" | cmp -s - $@ || echo "$$text" >$@

.PHONY: all test test-long clean help
.DEFAULT_GOAL := all
all: ## everyday: Build the program and the library; needs only a C compiler

# These define functions and lists for the others.
FIRST := model/model.mk sim/wrapper/wrapper.mk sim/sim.mk synth/forms.mk
REST := $(sort $(wildcard scripts/*/*.mk sim/*.mk sim/*/*.mk synth/*.mk examples/*.mk))
include $(FIRST) $(filter-out $(FIRST),$(REST))
CHECKS += $(filter-out $(CHECKS),$(SIM_CHECKS))

# run-LIST runs all the checks in that variable, whatever fails, and then sums them up.
.PHONY: $(CHECKS) $(LONG_CHECKS)
run-%: always
	@rm -f $($*:%=$(BUILD)/checks/%.log)
	-@$(MAKE) -s -k $($*)
	@scripts/totals.sh $(BUILD)/checks $($*)

test: run-CHECKS ## everyday: Run the checks and the linters
test-long: run-LONG_CHECKS ## Run the checks that are too long for `make test`

clean: ## everyday: Remove everything that was generated
	rm -rf $(BUILD)

help: ## everyday: List the targets
	@awk -f scripts/help.awk $(filter Makefile %.mk,$(MAKEFILE_LIST))

endif
