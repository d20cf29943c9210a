# The variables that a user can give to make, and the one rule for them: an option on the command line
# needs a goal that takes it, or make stops before it does anything. docs/building.md says what each
# sets. To add an option, put it in a list here, and name it in the `takes` of its goals.

# Options, which only some goals take. Numbers and words are checked, so that a rule can use them as
# they are. Text can hold anything: a recipe must read it from the environment, as "$$NAME", or make
# must first match it with a list.
NUMBER_OPTIONS := KEY_BITS QUIET GROUP HASH_BITS MEMORY_BITS ROUNDS PAIRINGS MUTANTS MUTANT_SECONDS FUZZ_SECONDS
WORD_OPTIONS := SEED
TEXT_OPTIONS := LIBERTY DONT_USE BUDGET TAG_BUDGET CARD_BUDGET SDC NETLIST AUTHOR TT_TOP TT_SHUTTLE \
    ATTACK CARD WAV IDLED
CHOICE_OPTIONS := TAG BOARD BLOCK WHISPER
ALL_OPTIONS := $(CHOICE_OPTIONS) $(NUMBER_OPTIONS) $(WORD_OPTIONS) $(TEXT_OPTIONS)

# Settings, which describe the machine, and so go with every goal. Commands and their flags are the
# only variables that make expands and the shell reads, as in any other project.
NUMBER_SETTINGS := JOBS
WORD_SETTINGS := BUILD OSU
TEXT_SETTINGS := WITH_LIBNFC WITH_SNDFILE PREFIX DESTDIR BINDIR LIBDIR INCLUDEDIR DATADIR MANDIR PKGCONFIGDIR
COMMAND_SETTINGS = CC CXX AR CPPFLAGS CFLAGS CXXFLAGS LDFLAGS $(shell sed -n 's/ ?= .*//p' scripts/tools.mk)
ALL_SETTINGS = $(NUMBER_SETTINGS) $(WORD_SETTINGS) $(TEXT_SETTINGS) $(COMMAND_SETTINGS)

# ---- What the user gave stays as it was typed ----

# $(call coming_from,ORIGIN,NAMES)
coming_from = $(strip $(foreach name,$2,$(if $(filter $1,$(origin $(name))),$(name))))
GIVEN := $(call coming_from,command,$(.VARIABLES))
LITERAL := $(ALL_OPTIONS) $(NUMBER_SETTINGS) $(WORD_SETTINGS) $(TEXT_SETTINGS)
INHERITED := $(call coming_from,environment,$(LITERAL))

# make would expand a $ in these at every use, and on their way to the environment. It never expands
# the value of a variable that is set with :=.
$(foreach name,$(filter $(LITERAL),$(GIVEN)),$(eval override export $(name) := $$(value $(name))))
$(foreach name,$(INHERITED),$(eval $(name) := $$(value $(name))))

DIGITS := 0 1 2 3 4 5 6 7 8 9
SPECIAL_CHARACTERS := $$ ' " ` \ ; & | < > ( ) * ? [ ] { } \# % : =
# $(call without,CHARACTERS,TEXT)
without = $(if $1,$(call without,$(wordlist 2,$(words $1),$1),$(subst $(firstword $1),,$2)),$2)
# The brackets make a space at either end count. Some tools take a leading 0 for octal.
is_number = $(and $(filter-out 0%,$1),$(findstring [],[$(call without,$(DIGITS),$1)]))
is_word = $(and $1,$(filter 1,$(words [$1])),$(findstring $1,$(call without,$(SPECIAL_CHARACTERS),$1)))

# $(call check_values,NAMES)
check_values = \
    $(foreach name,$(filter $(NUMBER_OPTIONS) $(NUMBER_SETTINGS),$1),$(if $(call is_number,$($(name))),, \
        $(error $(name) must be a whole number from 1 up, with no leading 0, not '$($(name))'))) \
    $(foreach name,$(filter $(WORD_OPTIONS) $(WORD_SETTINGS),$1),$(if $(call is_word,$($(name))),, \
        $(error $(name) cannot be '$($(name))'. It must be one word, with none of $(SPECIAL_CHARACTERS))))
$(call check_values,$(GIVEN) $(filter BUILD,$(INHERITED)))

# ---- Which goal takes which option ----

# $(call takes,GOALS,OPTIONS) declares that those goals honour those options. A goal may be a pattern.
# Every target needs this, if only with no options: `make check-options` sees to it.
takes = $(eval DECLARED_GOALS += $1)$(foreach name,$2,$(eval GOALS_FOR_$(name) += $1))
DECLARED_GOALS :=
$(foreach name,$(ALL_OPTIONS),$(eval GOALS_FOR_$(name) :=))

# $(call refuses,GOALS,OPTIONS,REASON) gives the reason for a refusal. It overrules `takes`, for an
# option that another one makes pointless.
refuses = $(foreach goal,$(filter $1,$(CHECKED_GOALS)),$(foreach name,$(filter $2,$(GIVEN) $(INHERITED)), \
    $(eval REFUSAL_$(goal)_$(name) := $$(strip $$3))))

# $(call options_of,GOALS) are those that any of the goals takes.
options_of = $(strip $(foreach name,$(ALL_OPTIONS),$(if $(filter $(GOALS_FOR_$(name)),$1),$(name))))

# $(call reasons,OPTION), and $(call takers,OPTION): the user's goals that honour it.
reasons = $(foreach goal,$(CHECKED_GOALS),$(REFUSAL_$(goal)_$1))
takers = $(strip $(foreach goal,$(filter $(GOALS_FOR_$1),$(CHECKED_GOALS)),$(if $(REFUSAL_$(goal)_$1),,$(goal))))
objection = 'make $(CHECKED_GOALS)' does not take $1. \
    $(or $(strip $(call reasons,$1)),Its options are: $(or $(call options_of,$(CHECKED_GOALS)),none))

# Two cases only get a warning. Another project's makefile hands down all of its own variables, and
# may well have a BOARD. And the released manuals offer SEED for any check, even one with no use for it.
only_warns = $(or $(filter makefile,$(TAGKEY_CALLER)), \
    $(and $(filter SEED,$1),$(filter check-% formal formal-sizes,$(CHECKED_GOALS))))

# The environment may hold our names for other ends, so they are checked only where a goal takes them.
check_inherited_values = \
    $(call check_values,$(filter $(call options_of,$(filter-out clean setup,$(CHECKED_GOALS))),$(INHERITED)))

refuse_untaken_options = \
    $(foreach name,$(filter $(ALL_OPTIONS),$(GIVEN)),$(if $(call takers,$(name)),, \
        $(if $(call only_warns,$(name)),$(warning $(call objection,$(name))),$(error $(call objection,$(name))))))

# A goal cannot refuse an option that is there for another goal, or in the environment. It says that it
# ignores it.
warn_of_ignored_options = \
    $(foreach name,$(ALL_OPTIONS),$(if $(or $(call takers,$(name)),$(filter $(name),$(INHERITED))), \
        $(foreach goal,$(CHECKED_GOALS),$(if $(REFUSAL_$(goal)_$(name)), \
            $(warning 'make $(goal)' ignores $(name). $(REFUSAL_$(goal)_$(name)))))))

# A variable that is not ours may be mistyped, or meant for a tool.
warn_of_strange_variables = \
    $(if $(and $(GIVEN),$(filter user,$(TAGKEY_CALLER))), \
        $(foreach name,$(filter-out $(ALL_OPTIONS) $(ALL_SETTINGS) SETUP_FOR,$(GIVEN)), \
            $(warning $(name) is not one of the variables in docs/building.md)))

# The Makefile ends with this, once every goal is declared.
check_options = $(if $(CHECKED_GOALS), \
    $(check_inherited_values) $(refuse_untaken_options) $(warn_of_ignored_options) $(warn_of_strange_variables))
