# shellcheck shell=bash
# Sourced after sim/tap.sh. A made-up machine with no USB device yet, and a user with no rights.
export TAGKEY_SYSFS=${work:?}/sys TAGKEY_DEV=$work/dev TAGKEY_LOCKS=$work/lock
mkdir -p "$TAGKEY_SYSFS"/{class/tty/ttyS0,bus/usb/devices} "$TAGKEY_DEV/bus/usb/001" "$TAGKEY_LOCKS"
chmod -R a+rX "$work"

# Usage: plug_in NAME VENDOR PRODUCT TTY...   Lays it out as Linux does, an interface for each TTY.
plug_in() {
    local usb=$TAGKEY_SYSFS/bus/usb/devices/$1 number=0 tty
    mkdir "$usb"
    echo "$2" >"$usb/idVendor"
    echo "$3" >"$usb/idProduct"
    echo "Serial device $1" >"$usb/product"
    echo 1 >"$usb/busnum"
    echo "${1#*-}" >"$usb/devnum"
    for tty in "${@:4}"; do
        mkdir -p "$usb/$1:1.$number/$tty" "$TAGKEY_SYSFS/class/tty/$tty"
        echo "0$number" >"$usb/$1:1.$number/bInterfaceNumber"
        ln -s "$usb/$1:1.$number/$tty" "$TAGKEY_SYSFS/class/tty/$tty/device"
        number=$((number + 1))
    done
    chmod -R a+rX "$TAGKEY_SYSFS"
}

# Usage: without_sysfs COMMAND...   As on macOS.
without_sysfs() {
    TAGKEY_SYSFS=$work/none "$@"
}

# Usage: unprivileged COMMAND...   Root may open anything, so root runs it as nobody.
unprivileged() {
    if [ "$(id -u)" = 0 ]; then
        setpriv --reuid 65534 --regid 65534 --clear-groups "$@"
    else
        "$@"
    fi
}
