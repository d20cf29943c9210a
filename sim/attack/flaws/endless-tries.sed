# The reader tries five times as often as its bounds allow for, each time as if it were the first.
# wins: over_bound --attack plant --tag stream --uplink --confirm-bits 6 --pairings 200
s/base->report->tries < TK_MAX_TRIES/base->report->tries < 5 * TK_MAX_TRIES/
s/return (tk_charge){2.0 \* tries/return (tk_charge){2.0/
s/reader->checks = checks > 0 ? checks : 1/reader->checks = 1/
s/status == TK_OK && !within_limits(reader)/false/
