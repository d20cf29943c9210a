#!/usr/bin/env bash
# Usage: prog.sh BITSTREAM
# Runs iceprog, which says the same for a board that is missing and one that it may not open,
# and succeeds even if the FPGA does not take the bitstream.
set -uo pipefail
export LC_ALL=C
sysfs=${TAGKEY_SYSFS:-/sys} dev=${TAGKEY_DEV:-/dev}

# The USB device file of each FT2232H.
boards() {
    local usb
    for usb in "$sysfs"/bus/usb/devices/*; do
        [ "$(cat "$usb/idVendor" "$usb/idProduct" 2>/dev/null)" = $'0403\n6010' ] &&
            printf '%s/bus/usb/%03d/%03d\n' "$dev" "$(<"$usb/busnum")" "$(<"$usb/devnum")"
    done
}

explain() {
    local node
    node=$(boards | head -n 1)
    if [ ! -d "$sysfs/bus/usb" ]; then
        echo "iceprog failed: see its message above. Check that the board is plugged in with a"
        echo "cable that carries data, and that no other program or driver holds it."
    elif [ -z "$node" ]; then
        echo "No board found: no FT2232H (USB 0403:6010) is plugged in."
        echo "Plug it in with a cable that carries data, or try 'make virtual-board'."
    elif [ ! -w "$node" ]; then
        echo "No permission to use the board at $node. Put this line in"
        echo "/etc/udev/rules.d/53-ice40.rules, then unplug the board and plug it in again:"
        echo 'ATTRS{idVendor}=="0403", ATTRS{idProduct}=="6010", MODE="0660", GROUP="plugdev", TAG+="uaccess"'
        echo "For a remote login, also run 'sudo usermod -aG plugdev \$USER' and log in again."
    else
        echo "The board at $node was found, but iceprog failed: see its message above."
        echo "Close other programs that use the board, and check its jumpers (docs/slots-board.md)."
    fi
}

log=$(mktemp) || exit
trap 'rm -f "$log"' EXIT
if ! $ICEPROG "$1" 2>&1 | tee "$log"; then
    explain >&2
    exit 1
fi
# CDONE is also low while iceprog holds the FPGA in reset, so only the last report counts.
if [ "$(grep -o 'cdone: [a-z]*' "$log" | tail -n 1)" = 'cdone: low' ]; then
    echo "The flash is written, but the FPGA did not start (cdone: low)." >&2
    echo "Check that BOARD= names this board, and check its jumpers (docs/slots-board.md)." >&2
    exit 1
fi
[[ $1 =~ -card(-whisper)?/tagkey.bin$ ]] && command=enrol
echo "The board is programmed. Now run 'tagkey ${command:-pair}'."
