#!/bin/sh
# Usage: PREFIX=... DESTDIR=... install.sh install|uninstall BUILD VERSION SONAME
set -eu
export LC_ALL=C
action=$1 build=$2 version=$3 soname=$4
root=$DESTDIR$PREFIX

# macOS finds a library by the path that the program was linked with.
case $soname in
*.dylib) link=libtagkey.dylib search=" -Wl,-rpath,\${libdir}" ;;
*) link=libtagkey.so search= ;;
esac

case $PREFIX in
/*) ;;
*) echo "PREFIX must be an absolute path, not '$PREFIX'." >&2 && exit 2 ;;
esac

# Usage: place MODE FILE FOLDER
place() {
    if [ "$action" = install ]; then
        install -d "$root/$3"
        install -m "$1" "$2" "$root/$3/"
    else
        rm -f "$root/$3/${2##*/}"
    fi
}

describe() {
    printf 'prefix=%s\n' "$PREFIX" | sed 's/[ "#'\''\\]/\\&/g'
    cat <<END
libdir=\${prefix}/lib
includedir=\${prefix}/include
rtldir=\${prefix}/share/tagkey/rtl

Name: tagkey
Description: Key agreement with an RFID tag, from radio noise
Version: $version
Cflags: -I\${includedir}
Libs: -L\${libdir} -ltagkey$search
Libs.private: -lm
END
}

place 755 "$build/tagkey" bin
place 644 model/tagkey.h include
place 644 "$build/libtagkey.a" lib
place 755 "$build/$soname" lib
place 644 docs/tagkey.1 share/man/man1
place 644 LICENSE share/tagkey
for file in rtl/*.v; do place 644 "$file" share/tagkey/rtl; done

if [ "$action" = install ]; then
    ln -sf "$soname" "$root/lib/$link"
    install -d "$root/lib/pkgconfig"
    describe >"$root/lib/pkgconfig/tagkey.pc"
    chmod 644 "$root/lib/pkgconfig/tagkey.pc"
    printf 'Installed in %s\n' "$root"
else
    rm -f "$root/lib/$link" "$root/lib/pkgconfig/tagkey.pc"
    rmdir "$root/share/tagkey/rtl" "$root/share/tagkey" 2>/dev/null || true
fi

# Without this a program does not find a new library in /usr/local/lib.
if [ -z "$DESTDIR$search" ] && [ "$PREFIX" = /usr/local ] && [ "$(id -u)" = 0 ]; then
    ldconfig || true
fi
