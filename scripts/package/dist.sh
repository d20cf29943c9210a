#!/bin/sh
# Usage: dist.sh DIRECTORY/NAME.tar.gz
set -eu
export LC_ALL=C
name=$(basename "$1" .tar.gz)
mkdir -p "$(dirname "$1")"
tar --create --gzip --file "$1.part" --sort=name --owner=0 --group=0 --numeric-owner \
    --exclude-backups --transform "s,^,$name/," \
    .ci .clang-format .clang-tidy .gitattributes .gitignore LICENSE Makefile README.md tagkey.core \
    constraints docs examples model rtl scripts sim synth
mv "$1.part" "$1"
echo "Built $1"
