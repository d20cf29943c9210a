#!/bin/sh
# Usage: check.sh DIRECTORY NAME COMMAND...
# Runs one check and keeps its log for totals.sh. Each line "ok - ..." or "not ok - ..." in the log
# counts as a test, and "skip - ..." as one that could not be run. A command that prints none of them
# counts as one test.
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
    grep -Eq '^(ok|not ok|skip) - ' "$log.part" || echo "ok - $name" >>"$log.part"
fi
mv "$log.part" "$log"

if grep -q '^not ok - ' "$log"; then
    grep -v '^ok - ' "$log" | tail -n 60
    echo "FAIL $name (see $log)"
    exit 1
fi
sed -n "s/^skip - /SKIP $name: /p" "$log"
passed=$(grep -c '^ok - ' "$log") || exit 0
echo "pass $name: $passed in $(($(date +%s) - start)) s"
