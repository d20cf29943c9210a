# shellcheck shell=bash
# Sourced after sim/tap.sh, by the tests of make's variables. They start make as a user does.
build=${work:?}/build
unset MAKEFLAGS MAKELEVEL TAGKEY_CALLS_AS

# Usage: database [MAKE_ARGUMENT]...   Prints every variable and rule that make has read.
database() {
    make -npq always BUILD="$build" "$@"
}

# Usage: list NAME   Prints that variable of the makefiles.
list() {
    sed -n "s/^$1 := *//p" "$work/database"
}

database -f Makefile >"$work/database"
# Whatever the user gave to `make test` is in the environment.
# shellcheck disable=SC2046
unset $(list LITERAL)
