#!/usr/bin/env bash
# Every variable and target is declared, and make honours or refuses each option (variables.mk).
# shellcheck disable=SC2016
. sim/tap.sh
. scripts/options/rig.sh

dry() {
    make -n BUILD="$build" "$@" >"$work/commands"
}

# ---- The declarations ----

# Usage: undeclared [MAKE_ARGUMENT]...
undeclared() {
    awk -f scripts/options/undeclared.awk <(database "$@")
}

# Usage: notices PATTERN MAKEFILE_TEXT
notices() {
    printf '%b\n' "$2" >"$work/new.mk" && fails_with "$1" undeclared -f Makefile -f "$work/new.mk"
}

all_in_the_manual() {
    local name
    for name in $(list ALL_OPTIONS) $(list TEXT_SETTINGS) $(list WORD_SETTINGS) $(list NUMBER_SETTINGS); do
        grep -q "\`$name\`" docs/building.md || { echo "docs/building.md lacks $name" && return 1; }
    done
}

expect 'every target and variable is declared' undeclared
expect 'a new target is noticed' notices 'target novel ' 'novel:\n\t@true'
expect 'so is a new variable with a default' notices 'variable NOVEL ' 'NOVEL ?= 1'
expect 'and one with none' notices 'variable NOVEL ' 'check-novel:\n\t@echo $(NOVEL)'
expect 'and one that only the shell reads' notices 'variable NOVEL ' 'check-novel:\n\t@echo "$${NOVEL:-1}"'
expect 'and an option that a target uses, but does not take' notices 'check-novel uses SEED' 'check-novel:\n\t@echo $(SEED)'
expect 'and text that is pasted into a command' notices 'pastes WAV' '$(BUILD)/novel:\n\t@echo $(WAV)'
expect 'docs/building.md has every variable' all_in_the_manual

# ---- What is taken ----

# Usage: honours GOAL [MAKE_ARGUMENT]...   Each number that it takes reaches a command.
honours() {
    local name number=900000 given=() status=0
    for name in $(list NUMBER_OPTIONS) $(list WORD_OPTIONS); do
        if [[ " $(list "GOALS_FOR_$name") " == *" $1 "* && " $* " != *" $name= "* ]]; then given+=("$name=$((++number))"); fi
    done
    # shellcheck disable=SC2046
    dry $(printf '%s\n' "$@" | grep -v '=$') "${given[@]}" || return
    for name in "${given[@]}"; do
        grep -q "${name#*=}" "$work/commands" || { echo "${name%=*} reaches no command" && status=1; }
    done
    [ ${#given[@]} != 0 ] && return $status
}

# The first two only run other checks. The last has sizes that depend on TAG.
goals=$(make help-all | awk '/^  [a-z]/ { goal = $1 } / (SEED|QUIET|ROUNDS|PAIRINGS)=/ { print goal }' |
    grep -vx -e test -e test-long -e sim-my-netlist)
expect 'help-all lists the options' grep -x tinytapeout <<<"$goals"
for goal in $goals; do
    expect "$goal uses each number that it takes" honours "$goal"
done
expect 'so does virtual-reader with a card' honours virtual-reader CARD=card KEY_BITS=
expect "and sim-my-netlist, for the NFC tag" honours sim-my-netlist NETLIST=tag.v TAG=nfc GROUP=
expect 'and for the stream' honours sim-my-netlist NETLIST=tag.v TAG=stream QUIET=

# The manuals' commands, less those whose values only stand for others.
lines=$(grep -ohE '\bmake [a-z -]+ [A-Z_]+=[^`#]*' README.md docs/*.md | sed -E 's/^make (setup )?//; s/ +$//' |
    grep -vE '=(NAME|FORM|N|n)\b' | sort -u)
expect "the manuals' commands are found" grep '^layout TAG=' <<<"$lines"
while read -r line; do
    eval "arguments=($line)"
    expect "the manual's 'make $line' is taken" exits 0 dry "${arguments[@]}"
done <<<"$lines"
expect 'an option needs only one of the goals' silent dry all fuzz mutate-card MUTANTS=1 FUZZ_SECONDS=1
expect 'settings go with any goal' silent dry help JOBS=1 CC=cc CFLAGS=-O1 YOSYS=yosys PREFIX=/p DESTDIR=/d WITH_LIBNFC=no

# ---- What is refused ----

# Usage: warns PATTERN COMMAND...   It says that once, and goes on.
warns() {
    exits 0 "${@:2}" && [ "$(grep -c -e "$1" "$work/err")" = 1 ]
}

refused_before_clean() {
    mkdir -p "$build" && fails_with 'does not take QUIET' make clean help BUILD="$build" QUIET=2 && [ -d "$build" ]
}

from_another_project() {
    printf 'all:\n\t@$(MAKE) -n clean help\n' | make -f - BUILD="$build" "$@"
}

for name in $(list ALL_OPTIONS); do
    value=2
    [ "$name" != TAG ] || value=nfc
    expect "a goal with no options refuses $name" fails_with "'make all' does not take $name\\." dry "$name=$value"
done
while IFS='|' read -r arguments reason; do
    # shellcheck disable=SC2086
    expect "make $arguments is refused, with the reason" fails_with "$reason" dry $arguments
done <<'END'
layout LIBERTY=my.lib|take LIBERTY.*written for the OSU
synth-asic TAG=nfc QUIET=2|take QUIET.*default size
sim TAG=uplink|take TAG. Its options are: SEED
tables KEY_BITS=128|take KEY_BITS
synth TAG=nfc GROUP=2|take GROUP.*does not count the slot forms
synth TAG=stream QUIET=2|take QUIET.*only the slot forms
sim-my-netlist NETLIST=tag.v KEY_BITS=128|TAG=buffered has no such parameter
virtual-reader CARD=card KEY_BITS=64|always has 128 bits
virtual-reader CARD=card ATTACK=flood|ATTACK does not go with CARD
wave TAG=nfc BLOCK=card|take TAG.*BLOCK
stream-example TAG=uplink|cannot take TAG=uplink
idle IDLED=clean|IDLED must list checks
END
for tag in streaming 'stream uplink' ''; do
    expect "TAG='$tag' is refused" fails_with 'TAG must be one of: buffered.* uplink' dry clean TAG="$tag"
done
expect 'a script refuses an unknown form' fails_with "no form 'tag'" bash -c '. synth/forms.sh; read_form tag'
expect 'a refusal comes before clean' refused_before_clean
expect "a goal says so if an option is only another's" warns "'make layout' ignores LIBERTY" dry synth layout LIBERTY=synth/yardstick.lib
expect 'and a board does' warns "'make bitstream' ignores QUIET" dry synth bitstream BOARD=icestick TAG=nfc QUIET=2
QUIET=2 expect 'or is in the environment' warns "'make layout' ignores QUIET" dry layout
expect 'a mistyped name is pointed out' warns 'QUITE is not one of' dry clean help QUITE=2
expect 'a check with no use for SEED says so' warns 'does not take SEED' dry check-layers SEED=2
expect "another project's BOARD only gets a warning" warns 'does not take BOARD' from_another_project BOARD=nrf52
BOARD=nrf52 TAG=v1.2 QUIET=yes expect 'the environment may hold anything' silent dry all
