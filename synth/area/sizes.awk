# Prints a row for each design. The input is its two files, gates then enables, named as in design.sh.
BEGIN { print "| Module | Parameters | Clock gates | Clock enables |\n|---|---|--:|--:|" }

NR % 2 { gated = $1; next }
{
    split(substr(FILENAME, index(FILENAME, "/enables-tk_")), part, /[-.]/)
    if (part[2] == "tk_tag") settings = "`HASH_BITS` " part[3] ", `MEMORY_BITS` " part[4]
    else settings = (part[5] ? "`UPLINK` 1" : "`GROUP` " part[3]) ", `KEY_BITS` " part[4]
    printf "| `%s` | %s | %.0f | %.0f |\n", part[2], settings, gated, $1
}
