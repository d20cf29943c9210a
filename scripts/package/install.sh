#!/bin/sh
# Usage: PREFIX=... install.sh install|uninstall VERSION BUILT_FILE...
# The manual page and the RTL go with the program. A relative BINDIR, LIBDIR and so on is in PREFIX.
set -eu
export LC_ALL=C
action=$1 version=$2 search='' shared=''
shift 2

case $PREFIX in
/*) ;;
*) echo "PREFIX must be an absolute path, not '$PREFIX'." >&2 && exit 2 ;;
esac

absolute() {
    case $1 in /*) printf %s "$1" ;; *) printf %s "$PREFIX/$1" ;; esac
}
bin=$(absolute "${BINDIR:-bin}") lib=$(absolute "${LIBDIR:-lib}") include=$(absolute "${INCLUDEDIR:-include}")
data=$(absolute "${DATADIR:-share}") pkgconfig=$(absolute "${PKGCONFIGDIR:-$lib/pkgconfig}")
man=$(absolute "${MANDIR:-$data/man}") root=${DESTDIR:-}

# Usage: place MODE FILE FOLDER
place() {
    if [ "$action" = install ]; then
        install -d "$root$3"
        install -m "$1" "$2" "$root$3/"
    else
        rm -f "$root$3/${2##*/}"
    fi
}

# Usage: variable NAME PATH   For pkg-config, which can move what is given by its prefix.
variable() {
    case $2 in "$PREFIX"/*) set -- "$1" "\${prefix}${2#"$PREFIX"}" ;; esac
    printf '%s=%s\n' "$1" "$2" | sed 's/[ "#'\''\\]/\\&/g'
}

place 644 model/tagkey.h "$include"
place 644 LICENSE "$data/tagkey"
for file; do
    case $file in
    *.a) place 644 "$file" "$lib" ;;
    *.so.0) shared=$file link=libtagkey.so ;;
    # macOS finds a library by the path that the program was linked with.
    *.dylib) shared=$file link=libtagkey.dylib search=" -Wl,-rpath,\${libdir}" ;;
    *)
        place 755 "$file" "$bin"
        place 644 docs/tagkey.1 "$man/man1"
        for source in rtl/*.v; do place 644 "$source" "$data/tagkey/rtl"; done
        for source in rtl/card/*.v; do place 644 "$source" "$data/tagkey/rtl/card"; done
        for source in sim/source/tk_ring.v sim/card/tk_card_memory.v; do place 644 "$source" "$data/tagkey/sim"; done
        ;;
    esac
done
if [ -n "$shared" ]; then
    place 755 "$shared" "$lib"
    rm -f "$root$lib/$link"
    [ "$action" != install ] || ln -s "${shared##*/}" "$root$lib/$link"
    # Without this a program does not find a new library in /usr/local/lib.
    if [ -z "$root$search" ] && [ "$PREFIX" = /usr/local ] && [ "$(id -u)" = 0 ]; then ldconfig || true; fi
fi

if [ "$action" = uninstall ]; then
    rm -f "$root$pkgconfig/tagkey.pc"
    rmdir "$root$data/tagkey/rtl/card" "$root$data/tagkey/rtl" "$root$data/tagkey/sim" "$root$data/tagkey" 2>/dev/null || true
    exit
fi
install -d "$root$pkgconfig"
cat >"$root$pkgconfig/tagkey.pc" <<END
$(variable prefix "$PREFIX")
$(variable libdir "$lib")
$(variable includedir "$include")
$(variable rtldir "$data/tagkey/rtl")

Name: tagkey
Description: Key agreement with an RFID tag, from radio noise
Version: $version
Cflags: -I\${includedir}
Libs: -L\${libdir} -ltagkey$search
Libs.private: -lm
END
chmod 644 "$root$pkgconfig/tagkey.pc"
printf 'Installed in %s\n' "$root$PREFIX"
