#!/usr/bin/env bash
# What `make setup` asks for, on a made-up Debian that has no package yet. And what make says of itself.
. sim/tap.sh
unset MAKEFLAGS MAKELEVEL TAG

# Usage: fake PROGRAM SCRIPT
fake() {
    printf '#!/bin/sh\n%s\n' "$2" >"$work/bin/$1" && chmod +x "$work/bin/$1"
}

mkdir "$work/bin"
fake dpkg-query 'exit 1'
fake id 'echo 0'
fake uname 'echo x86_64'
# It fails, so that make stops before the goals themselves.
# shellcheck disable=SC2016
fake apt-get '[ "$1" = update ] || { printf "%s\n" "$@" | grep -v "^-\|^install" >"$ASKED"; exit 1; }'

# Usage: asks [MAKE_ARGUMENT]...   Prints the packages, one a line.
asks() {
    : >"$work/asked"
    ASKED=$work/asked PATH=$work/bin:$PATH make setup "$@" BUILD="$work/build" >&2
    cat "$work/asked"
}

# Usage: installs "PACKAGE..." [MAKE_ARGUMENT]...
installs() {
    diff <(xargs -n 1 <<<"$1") <(asks "${@:2}")
}

# Usage: among "PACKAGE..." "PACKAGE THAT MUST NOT BE..." [MAKE_ARGUMENT]...
among() {
    asks "${@:3}" >"$work/list" && ! xargs -n 1 <<<"$1" | grep -vxFf "$work/list" &&
        ! xargs -n 1 <<<"$2" | grep -xFf "$work/list"
}

refuses() {
    [ -z "$(asks nonsense 2>"$work/err")" ] && grep "No rule.*nonsense" "$work/err"
}

refuses_option() {
    [ -z "$(asks demo BOARD=hx8k 2>"$work/err")" ] && grep "does not take BOARD" "$work/err"
}

# A need that no package meets would leave `make setup` with nothing to install.
needs_have_packages() {
    ! grep -rhoE --include=Makefile --include='*.mk' '\b(need|want)-[A-Z][A-Z_0-9]+' . |
        cut -d- -f2 | grep -vxFf <(grep -v '^#' scripts/packages.txt | xargs -n 1; echo NAME)
}

help_fits() {
    make help | awk '{ print } length > 80 || NR > 23 { over = 1 } /^  demo / { seen = 1 } END { exit over || !seen }'
}

c='gcc libc6-dev binutils'
expect "alone, it installs everything" installs "$(awk '!/^#/ { print $1 }' scripts/packages.txt)"
expect "the program needs a C compiler" installs "$c" all
expect "the demo needs Verilator too" installs "$c g++ verilator" demo
expect "goals add up" installs "$c yosys" all synth
expect "a goal gets its variables" among 'nextpnr-ice40 fpga-icestorm' verilator prog BOARD=hx8k
expect "what is optional or no program is installed too" \
    among 'gtkwave qflow-tech-osu018' gnuplot-nox wave sim-netlist OSU="$work/absent"
expect "make test gets its tools, and not those of the long checks" \
    among 'verilator yosys clang-format' 'gtkwave musl-tools python3-venv' test
expect "an unknown goal installs nothing" refuses
expect "nor does an option that the goal does not take" refuses_option
expect "every need has a package" needs_have_packages
expect "an optional library is installed when it is demanded" among libnfc-dev libsndfile1-dev all WITH_LIBNFC=yes
for goal in check-types check-tidy check-analyzer test; do
    expect "$goal gets the headers that it reads" among 'libnfc-dev libsndfile1-dev' gtkwave $goal
done
expect "help fits one screen" help_fits
expect "help-all has the rest" grep '^  compatibility ' <(make help-all)
