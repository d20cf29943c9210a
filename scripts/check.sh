#!/bin/sh
# Usage: check.sh DIRECTORY NAME COMMAND...
# Runs one check and keeps its log for totals.sh. Each line "ok - ..." or "not ok - ..." in the log
# counts as a test; a command that prints neither counts as one.
set -u
export LC_ALL=C
log=$1/$2.log name=$2
mkdir -p "$1"
shift 2

start=$(date +%s)
"$@" >"$log.part" 2>&1 </dev/null
status=$?
if [ $status -ne 0 ]; then
    grep -q '^not ok - ' "$log.part" || echo "not ok - $name exited with $status" >>"$log.part"
else
    grep -Eq '^(not )?ok - ' "$log.part" || echo "ok - $name" >>"$log.part"
fi
mv "$log.part" "$log"

if grep -q '^not ok - ' "$log"; then
    grep -v '^ok - ' "$log" | tail -n 60
    echo "FAIL $name (see $log)"
    exit 1
fi
echo "pass $name: $(grep -c '^ok - ' "$log") in $(($(date +%s) - start)) s"
