# Sets summaries side by side, each named FORM.txt. A line of one is a label, two spaces and a value.
FNR == 1 {
    form = FILENAME
    gsub(/.*\/|\.txt$/, "", form)
    head = head " " toupper(substr(form, 1, 1)) substr(form, 2) " |"
    rule = rule "--:|"
}
{
    split($0, part, /  +/)
    if (FNR > rows) row[++rows] = "| " toupper(substr($0, 1, 1)) substr(part[1], 2) " |"
    row[FNR] = row[FNR] " " part[2] " |"
}
END {
    print "| |" head "\n|---|" rule
    for (i = 1; i <= rows; i++) print row[i]
}
