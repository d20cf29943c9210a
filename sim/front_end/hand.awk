# Usage: awk -f limits.awk -f hand.awk EDGE_DATA   Prints how long to hold the tag (docs/front-end.md).

# A hand that reaches for a thing moves so as to have the least jerk (Flash and Hogan's model).
# This is the share of the way that it has gone after a share t of its time.
function gone(t) { return 10 * t ^ 3 - 15 * t ^ 4 + 6 * t ^ 5 }

# The seconds that it still has to move when it is `mm` from the reader.
function left(mm, reach,    t) {
    for (t = 0; START_MM - gone(t) * (START_MM - REST_MM) > mm; t += 1e-4) continue
    return reach * (1 - t)
}

NR == 1 { for (i = 1; i <= NF; i++) column[$i] = i; next }
$column["kind"] == "far" && $column["place"] > wakes_mm { wakes_mm = $column["place"] }

END {
    START_MM = 200
    REST_MM = 5
    # The tag first answers about where its false pauses end. From there to the window, every try is
    # taken to fail, and as quickly as one can: 5.1 ms with no field, and an opening silence of 8 periods.
    FAILED_TRY = 0.0051 + 8 * 0.00482
    TRIES = 7
    # The slowest mean in docs/readers.md and docs/card.md, and the longest pairing, rounded up.
    # One try more allows for a bit that is misheard as the hand settles.
    RC522 = 0.35; PN532 = 0.9; SLOW_PN532 = 1.9
    print "| The reach takes, s | From waking to the window, s | Tries lost, of " TRIES " | Hold: MFRC522, s | PN532, s | On a slow link, s |"
    print "|--:|--:|--:|--:|--:|--:|"
    for (reach = 0.5; reach <= 4; reach *= 2) {
        settling = left(limit["whisper_furthest_mm"], reach)
        crossing = left(wakes_mm, reach) - settling
        lost = int(crossing / FAILED_TRY) + 1
        printf "| %.1f | %.2f | %s | %.1f | %.1f | %.1f |\n", reach, crossing, lost < TRIES ? lost : "all",
            settling + 2 * RC522, settling + 2 * PN532, settling + 2 * SLOW_PN532
    }
}
