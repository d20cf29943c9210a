# The three forms, and the one that TAG names.

FORMS := stream uplink buffered

# $(call chosen_form,DEFAULT). Many a build machine has a TAG of its own in the environment, so a
# strange one there is no error.
chosen_form = $(if $(filter command,$(origin TAG)),$(TAG),$(or $(filter $(FORMS),$(TAG)),$1))

# $(call take_tag,GOAL...) refuses any other TAG if one of these goals was asked for.
take_tag = $(if $(filter $1,$(MAKECMDGOALS)),$(call require_form,$(call chosen_form,stream)))
require_form = $(if $(and $(filter 1,$(words $1)),$(filter $(FORMS),$1)),, \
    $(error TAG must be one of: $(sort $(FORMS))))
