# Lists the targets of the makefiles that it reads, or those in the variable `only`, without their
# options. A rule ends in "## GROUP: what it does", or for the last group "## what it does". The
# variable `takers` is a list of GOAL:OPTION.
BEGIN {
    FS = ":.*## "
    count = split("everyday chip firmware board project", groups, " ")
    split("Every day,To put the tag in a chip,To put the reader in a program," \
        "To try it on an iCE40 board,To change tagkey itself", titles, ",")
    for (i = 1; i <= count; i++) lines[groups[i]] = ""
    pairs = split(takers, pair, " ")
    for (i = 1; i <= pairs; i++)
        if (split(pair[i], part, ":") && !seen[pair[i]]++) options[part[1]] = options[part[1]] " " part[2] "="
}

/^[a-z0-9-]+:.*## / && (only == "" || index(" " only " ", " " $1 " ")) {
    group = groups[count]
    if (match($2, /^[a-z]+: /)) {
        group = substr($2, 1, RLENGTH - 2)
        $2 = substr($2, RLENGTH + 1)
    }
    if (!(group in lines)) {
        printf "%s: there is no group '%s' in scripts/help.awk\n", FILENAME, group >"/dev/stderr"
        failed = 1
    }
    lines[group] = lines[group] sprintf("  %-15s %s\n", $1, $2)
    if (only == "" && $1 in options) lines[group] = lines[group] sprintf("%19s%s\n", "", options[$1])
}

END {
    for (i = 1; i <= count; i++)
        if (lines[groups[i]] != "") printf "%s\n%s", titles[i], lines[groups[i]]
    print "TAG=nfc is the recommended form. The slot forms are " slot_forms "."
    exit failed
}
