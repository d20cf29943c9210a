# The three forms, and the one that TAG names.

FORMS := stream uplink buffered

# $(call chosen_form,DEFAULT). Many a build machine has a TAG of its own in the environment, so a
# strange one there is no error.
chosen_form = $(if $(filter command,$(origin TAG)),$(TAG),$(or $(filter $(FORMS),$(TAG)),$1))

# $(call fixed_size,GOALS,PARAMETERS) warns if one of those goals was asked for with such a parameter.
fixed_size = $(foreach goal,$(filter $1,$(MAKECMDGOALS)),$(foreach name,$2, \
    $(if $(filter command,$(origin $(name))),$(warning $(goal) ignores $(name): it takes the RTL's default))))
$(call fixed_size,synth-asic layout %-example,GROUP KEY_BITS HASH_BITS MEMORY_BITS)
$(call fixed_size,sim-my-netlist,HASH_BITS MEMORY_BITS)

# $(call take_tag,GOAL...) refuses any other TAG if one of these goals was asked for.
take_tag = $(if $(filter $1,$(MAKECMDGOALS)),$(call require_form,$(call chosen_form,stream)))
require_form = $(if $(and $(filter 1,$(words $1)),$(filter $(FORMS),$1)),, \
    $(error TAG must be one of: $(sort $(FORMS))))
