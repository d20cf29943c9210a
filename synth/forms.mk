# The forms of forms.txt, the one that TAG names, and their sizes.

comma := ,
FORM_ROWS := $(shell awk -v OFS=: '/^[a-z]/ { $$1 = $$1; print }' synth/forms.txt)
FORMS := $(foreach row,$(FORM_ROWS),$(firstword $(subst :, ,$(row))))

# $(call form_top,FORM) and its kin give a column of that form's row, as a list.
form_column = $(filter-out -,$(subst $(comma), ,$(word $2,$(subst :, , \
    $(or $(filter $1:%,$(FORM_ROWS)),$(error There is no form '$1'. The forms are: $(FORMS)))))))
form_link = $(call form_column,$1,2)
form_top = $(call form_column,$1,3)
form_fixed = $(call form_column,$1,4)
form_sizes = $(call form_column,$1,5)
form_board = $(call form_column,$1,6)
SLOT_FORMS := $(strip $(foreach form,$(FORMS),$(if $(filter slots,$(call form_link,$(form))),$(form))))

# Many a build machine has a TAG of its own in the environment, so a strange one there is no error.
ifneq ($(filter TAG,$(GIVEN)),)
ifneq ($(words $(TAG)) $(filter $(FORMS),$(TAG)),1 $(TAG))
$(error TAG must be one of: $(sort $(FORMS)))
endif
endif
NAMED_FORM := $(if $(word 2,$(TAG)),,$(filter $(FORMS),$(TAG)))

# $(call chosen_form,DEFAULT)
chosen_form = $(or $(NAMED_FORM),$1)

# $(call take_tag,GOALS,FORMS,DEFAULT) declares that those goals honour TAG. They refuse a form that
# is not in FORMS, which are the slot forms if left out. DEFAULT is needed only if it is nfc.
take_tag = $(call takes,$1,TAG)$(foreach goal,$(filter $1,$(MAKECMDGOALS)), \
    $(if $(filter-out $(or $2,$(SLOT_FORMS)),$(NAMED_FORM)), \
        $(error $(goal) cannot take TAG=$(TAG). It takes: $(or $2,$(SLOT_FORMS)))) \
    $(if $(NAMED_FORM)$(filter nfc,$3),,$(if $(filter nfc,$2),$(eval OLD_DEFAULT += $(goal)))))
OLD_DEFAULT :=

# The Makefile ends with this, once every goal is declared.
remark_on_default = $(if $(filter $(OLD_DEFAULT),$(USERS_GOALS)), \
    $(shell echo 'With no TAG this takes a slot form. The recommended tag is TAG=nfc.' >&2))

# $(call sizes_of,FORMS) are the parameters that a user can set in any of them.
sizes_of = $(sort $(foreach form,$1,$(call form_sizes,$(form))))
SIZES := $(call sizes_of,$(FORMS))

# $(call default_of,MODULE,PARAMETER)
default_of = $(shell sed -n 's/.*parameter .*\b$2 *= *\([0-9]*\).*/\1/p' rtl/$1.v)
HASH_BITS ?= $(call default_of,tk_tag,HASH_BITS)
MEMORY_BITS ?= $(call default_of,tk_tag,MEMORY_BITS)
DEFAULT_KEY_BITS := $(call default_of,tk_nfc,KEY_BITS)
KEY_BITS ?= $(DEFAULT_KEY_BITS)
# Not ?=, as some shells export a GROUP or a QUIET of their own.
GROUP := $(call default_of,tk_stream,GROUP)
DEFAULT_QUIET := $(call default_of,tk_nfc,QUIET)
QUIET := $(DEFAULT_QUIET)

# What the name of a design or a program ends in: nothing at the default size, or such as -128-6.
NFC_SIZE := $(filter-out -$(DEFAULT_KEY_BITS)-$(DEFAULT_QUIET),-$(KEY_BITS)-$(QUIET))
CARD_QUIET := $(filter-out -$(DEFAULT_QUIET),-$(QUIET))
