#!/usr/bin/env bash
# Usage: locale.sh FILE...
# With a decimal comma, awk and printf misread and misprint numbers, and sort has another order.
# So each script must set LC_ALL=C before it runs them, by itself or in a file that it sources.
set -euo pipefail
export LC_ALL=C

awk '
    # Whether the file sets the locale. Reports what it does wrong.
    function sets_locale(file,    line, words, is_set) {
        while ((getline line <file) > 0) {
            if (line ~ /^[ \t]*#/)
                continue
            if (line == "export LC_ALL=C")
                is_set = 1
            else if (!is_set && line ~ /^\. [^$]*$/ && split(line, words, " ") && words[2] != file)
                is_set = sets_locale(words[2])
            else if (!is_set && file == ARGV[i] && line ~ /(awk|printf|sort|seq) /)
                break
        }
        close(file)
        return is_set
    }
    BEGIN {
        for (i = 1; i < ARGC; i++) {
            is_script = (getline first <ARGV[i]) > 0 && first ~ /^#!/
            close(ARGV[i])
            if (is_script && !sets_locale(ARGV[i])) {
                print ARGV[i] ": put the line \"export LC_ALL=C\" at the top"
                failed = 1
            }
        }
        exit failed
    }' "$@"
