# `make help` lists the targets. Each folder's rules are in its own .mk file.

BUILD ?= build
JOBS ?= $(shell nproc 2>/dev/null || echo 1)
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
	@$(MAKE) $(EARLY_GOALS)
	@$(MAKE) $(LATER_GOALS)

else

include scripts/tools.mk

RTL := $(sort $(wildcard rtl/*.v))

# A check is a target whose recipe runs one command under $(CHECK). `make test` runs those in CHECKS.
CHECK = @scripts/check.sh $(BUILD)/checks $@
CHECKS :=

# $(call remember,TEXT) is a recipe that touches its target only when TEXT has changed.
remember = @mkdir -p $(@D); text="$1"; echo "$$text" | cmp -s - $@ || echo "$$text" >$@

.PHONY: all setup test clean help
all: ## Build the program and the library; needs only a C compiler

# These define functions and lists for the others.
FIRST := model/model.mk sim/wrapper/wrapper.mk sim/sim.mk
REST := $(sort $(wildcard scripts/*/*.mk sim/*.mk sim/*/*.mk synth/*.mk examples/*.mk))
include $(FIRST) $(filter-out $(FIRST),$(REST))
CHECKS += $(filter-out $(CHECKS),$(SIM_CHECKS))

setup: ## Install the Debian packages that are missing
	@scripts/setup.sh

.PHONY: $(CHECKS)
test: ## Run every check and the linters
	@rm -rf $(BUILD)/checks
	-@$(MAKE) -s -k $(CHECKS)
	@scripts/totals.sh $(BUILD)/checks $(CHECKS)

clean: ## Remove everything that was generated
	rm -rf $(BUILD)

help: ## List the targets
	@awk -F ':.*## ' '/^[a-z-]+:.*## / { printf "  %-15s %s\n", $$1, $$2 }' $(MAKEFILE_LIST)

endif
