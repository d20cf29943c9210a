# Reads `gcov --stdout`, names the library's lines that never ran, and fails below `least` percent.
# A header appears once for each file that includes it, and a line counts if it ran in any.
BEGIN { FS = ":" }

$3 == "Source" { file = $4 }

file ~ /^model\/lib\// && $1 ~ /[0-9#]/ && $2 + 0 > 0 {
    line = file ":" ($2 + 0)
    if (!(line in ran)) order[++total] = line
    ran[line] += $1 !~ /#/
}

END {
    for (i = 1; i <= total; i++)
        if (ran[order[i]]) reached++
        else print "# never reached: " order[i]
    enough = total > 0 && 100 * reached >= least * total
    printf "%s - library lines: %d of %d, %.1f%%; %d%% are needed\n", enough ? "ok" : "not ok",
        reached, total, total ? 100 * reached / total : 0, least
    exit !enough
}
