# Usage: awk -f card_headline.awk card-area.md card-times.md   The README's figures for the card.
BEGIN { FS = " *\\| *" }
$2 ~ /^Whole tk_card/ { split($3, gates, " / ") }
$2 ~ /^MFRC522/ && !enrol { enrol = $5; verify = $6 }
END {
    if (!(gates[2] && enrol)) exit 1
    print "| Gates, and 641 bits of memory | With clock enables | Enrol, on a modelled MFRC522 | Verify |"
    print "|--:|--:|--:|--:|"
    printf "| **%d** | %d | %s ms | %s ms |\n", gates[1], gates[2], enrol, verify
}
