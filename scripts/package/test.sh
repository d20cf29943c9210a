#!/usr/bin/env bash
# Usage: test.sh VERSION
# Builds and installs as a user would, from the tarball and from a clone, and uses the result.
set -uo pipefail
# shellcheck source=sim/tap.sh
. sim/tap.sh
# shellcheck source=scripts/package/user.sh
. scripts/package/user.sh
version=$1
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
# The clone asks for CRLF line ends, as Git on Windows does.
make_clone() {
    $GIT -C "$unpacked" init -q && $GIT -C "$unpacked" add . &&
        $GIT -C "$unpacked" -c user.name=test -c user.email=test@example.invalid \
            -c commit.gpgsign=false commit -qm Test &&
        $GIT -c core.autocrlf=true clone -q "file://$unpacked" "$clone"
}

leaves_tree_clean() {
    [ -z "$($GIT -C "$clone" status --porcelain)" ]
}

builds() {
    user_make "$clone" && "$clone/build/tagkey" --version
}

rebuilds_nothing() {
    touch "$work/before" && user_make "$clone" &&
        [ -z "$(find "$clone/build" -type f -newer "$work/before")" ]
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
    expect "$1: tagkey run agrees" "$tagkey" run --seed 1
    expect "$1: the example links and pairs" example_pairs "$tagkey" "$CC" -std=c99 "$example" "${flags[@]}"
    expect "$1: also statically" example_pairs "$tagkey" "$CC" -static "$example" "${static[@]}"
    expect "$1: also as C++" example_pairs "$tagkey" "$CXX" -x c++ "$example" "${flags[@]}"
}

example=$unpacked/examples/reader.c tagkey=$prefix/bin/tagkey
expect "make dist" unpack
expect "a clone of it" make_clone
expect "the clone has the same bytes" diff -rq -x .git "$unpacked" "$clone"
expect "the tarball installs" user_make "$unpacked" install PREFIX="$prefix"
check_installed tarball
expect "pkg-config knows the version" test "$($PKG_CONFIG --modversion tagkey)" = "$version"
expect "the RTL is installed" diff -x board rtl "$($PKG_CONFIG --variable=rtldir tagkey)"
expect "the shared library exports only the API" exports_the_header -D "$prefix/lib/libtagkey.so"
expect "the static library exports only the API" exports_the_header "$prefix/lib/libtagkey.a"
expect "the manual page is installed" cmp docs/tagkey.1 "$prefix/share/man/man1/tagkey.1"
expect "uninstall leaves no file" uninstalls

expect "make with no goal builds the clone" builds
expect "the clone installs under DESTDIR" \
    user_make "$clone" install PREFIX="$prefix" DESTDIR="$work/it's staged"
expect "it lands there" cp -a "$work/it's staged$prefix" "$work"
check_installed clone
expect "building leaves the tree clean" leaves_tree_clean
expect "a second build does nothing" rebuilds_nothing
expect "a missing tool is named, with the cure" names_missing_tool
