#!/bin/sh
# Prints the names of the library's public functions.
set -eu
export LC_ALL=C
tr '\n' ' ' <model/tagkey.h | grep -Eo 'TK_API [a-z0-9_ *]*[ *]tk_[a-z0-9_]*\(' |
    sed 's/.*[ *]\(.*\)(/\1/' | sort
