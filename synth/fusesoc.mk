# tagkey.core. `make fusesoc` needs PyPI if FuseSoC is missing, so it is not part of `make test`.

include synth/board/table.mk

VENV := $(BUILD)/venv
FUSESOC_VERSION := 2.4.7
SLANG_VERSION := 12.1.0

$(VENV)/bin/python: | need-PYTHON
	$(PYTHON) -m venv $(VENV)

$(VENV)/fusesoc-$(FUSESOC_VERSION) $(VENV)/pyslang-$(SLANG_VERSION): | $(VENV)/bin/python
	$(PIP_INSTALL)

$(call takes,fusesoc,)
.PHONY: fusesoc check-fusesoc
fusesoc: check-fusesoc ## chip: Run each target of tagkey.core in FuseSoC, installed from PyPI if missing

ifeq ($(shell command -v $(firstword $(FUSESOC))),)
check-fusesoc: $(VENV)/fusesoc-$(FUSESOC_VERSION)
check-fusesoc: override FUSESOC := $(VENV)/bin/fusesoc
endif
check-fusesoc: | need-VERILATOR need-YOSYS need-NEXTPNR need-ICEPACK
	$(CHECK) env FUSESOC='$(FUSESOC)' synth/fusesoc/test.sh $(BOARDS)

LONG_CHECKS += check-slang
check-slang: $(VENV)/pyslang-$(SLANG_VERSION)
	$(CHECK) scripts/lint/slang.sh $(VENV)/bin/python

CHECKS += check-core-file
check-core-file:
	$(CHECK) synth/fusesoc/in_step.sh $(VERSION) $(BOARD_RTL) $(CARD_RTL)
