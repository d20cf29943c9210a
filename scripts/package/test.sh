#!/usr/bin/env bash
# Usage: test.sh VERSION
# Builds and installs as a user would, from the tarball and from a clone, and uses the result.
set -uo pipefail
# shellcheck source=sim/tap.sh
. sim/tap.sh
version=$1
unset MAKEFLAGS MAKELEVEL BUILD PREFIX DESTDIR
unpacked=$work/tagkey-$version clone="$work/a clone" prefix=$work/prefix
export PKG_CONFIG_PATH=$prefix/lib/pkgconfig LD_LIBRARY_PATH=$prefix/lib

# With every tool but the C compiler out of reach.
user_make() {
    make -s CFLAGS=-O1 CXX=absent VERILATOR=absent YOSYS=absent JQ=absent GIT=absent -C "$@"
}

unpack() {
    make -s dist BUILD="$work" && tar -xzf "$unpacked.tar.gz" -C "$work"
}

# A repository made from the tarball, so that this also runs where the sources came as one.
make_clone() {
    $GIT -C "$unpacked" init -q && $GIT -C "$unpacked" add . &&
        $GIT -C "$unpacked" -c user.name=test -c user.email=test@example.invalid \
            -c commit.gpgsign=false commit -qm Test &&
        $GIT clone -q "file://$unpacked" "$clone"
}

leaves_tree_clean() {
    [ -z "$($GIT -C "$clone" status --porcelain)" ]
}

rebuilds_nothing() {
    touch "$work/before" && user_make "$clone" &&
        [ -z "$(find "$clone/build" -type f -newer "$work/before")" ]
}

# Usage: example_pairs COMPILER_COMMAND...
# Its keys are random, and one honest pairing in a few hundred aborts, so it gets three tries.
example_pairs() (
    cd "$work" && rm -f air && mkfifo air && "$@" -Wall -Wextra -Werror -o reader || exit
    for _ in 1 2 3; do
        # shellcheck disable=SC2094 # air is a named pipe
        ./reader <air 2>reader.key | "$prefix/bin/tagkey" tag >air 2>tag.key &&
            grep -Ex "reader key $(cut -d' ' -f3 tag.key)" reader.key && exit
    done
    exit 1
)

exports_the_header() {
    diff <(sed -n 's/^TK_API .*[ *]\(tk_[a-z_]*\)(.*/\1/p' "$prefix/include/tagkey.h" | sort) \
        <(nm --defined-only --extern-only "$@" | awk 'NF == 3 { print $3 }' | sort)
}

manual_has_every_option() {
    local command option
    for command in run plan lab pair tag; do
        for option in $("$prefix/bin/tagkey" $command --help | grep -Eo '^  --[a-z-]+'); do
            grep -qF -e "${option//-/\\-}" "$prefix/share/man/man1/tagkey.1" ||
                { echo "$option is missing" && return 1; }
        done
    done
}

uninstalls() {
    user_make "$unpacked" uninstall PREFIX="$prefix" && [ -z "$(find "$prefix" ! -type d)" ]
}

names_missing_tool() {
    ! user_make "$clone" synth 2>"$work/error" && grep "absent is missing.*make setup" "$work/error"
}

check_installed() {
    local flags static
    read -ra flags < <($PKG_CONFIG --cflags --libs tagkey)
    read -ra static < <($PKG_CONFIG --static --cflags --libs tagkey)
    expect "$1: tagkey run agrees" "$prefix/bin/tagkey" run --seed 1
    expect "$1: the example links and pairs" example_pairs "$CC" -std=c99 "$example" "${flags[@]}"
    expect "$1: also statically" example_pairs "$CC" -static "$example" "${static[@]}"
    expect "$1: also as C++" example_pairs "$CXX" -x c++ "$example" "${flags[@]}"
}

example=$unpacked/examples/reader.c
expect "make dist" unpack
expect "a clone of it" make_clone
expect "the tarball installs" user_make "$unpacked" install PREFIX="$prefix"
check_installed tarball
expect "pkg-config knows the version" test "$($PKG_CONFIG --modversion tagkey)" = "$version"
expect "the RTL is installed" diff -x board rtl "$($PKG_CONFIG --variable=rtldir tagkey)"
expect "the shared library exports only the API" exports_the_header -D "$prefix/lib/libtagkey.so"
expect "the static library exports only the API" exports_the_header "$prefix/lib/libtagkey.a"
expect "the manual page has every option" manual_has_every_option
expect "uninstall leaves no file" uninstalls

expect "the clone installs under DESTDIR" \
    user_make "$clone" install PREFIX="$prefix" DESTDIR="$work/it's staged"
expect "it lands there" cp -a "$work/it's staged$prefix" "$work"
check_installed clone
expect "building leaves the tree clean" leaves_tree_clean
expect "a second build does nothing" rebuilds_nothing
expect "a missing tool is named, with the cure" names_missing_tool
