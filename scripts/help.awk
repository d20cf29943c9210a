# Lists the targets of the makefiles that it reads. A rule ends in "## GROUP: what it does", or in
# "## what it does" for the last group.
BEGIN {
    FS = ":.*## "
    count = split("everyday chip firmware board project", groups, " ")
    title["everyday"] = "Every day"
    title["chip"] = "To put the tag in a chip"
    title["firmware"] = "To put the reader in a program"
    title["board"] = "To try it on an iCE40 board"
    title["project"] = "To change tagkey itself"
}

/^[a-z0-9-]+:.*## / {
    group = groups[count]
    if (match($2, /^[a-z]+: /)) {
        group = substr($2, 1, RLENGTH - 2)
        $2 = substr($2, RLENGTH + 1)
    }
    if (!(group in title)) {
        printf "%s: there is no group '%s' in scripts/help.awk\n", FILENAME, group >"/dev/stderr"
        failed = 1
    }
    lines[group] = lines[group] sprintf("  %-15s %s\n", $1, $2)
}

END {
    for (i = 1; i <= count; i++)
        printf "%s%s\n%s", (i > 1 ? "\n" : ""), title[groups[i]], lines[groups[i]]
    print "\nFORM is stream, uplink or buffered. The default is buffered, but stream for `make layout`."
    exit failed
}
