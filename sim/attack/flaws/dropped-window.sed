# The reader drops a window that had an error, with a seed of 0, and thinks no more of it.
# wins: key_known --attack sift --tag stream --uplink --strength 0.7 --eve-noise 0.1 --channel-noise 0 --pairings 20
s/^    report->phase = TK_DISTIL;/& tk_stream_reader before = *reader;/
s/^    unsigned ones = tk_ones(reader->window & .*/if (report->phase == TK_QUERY) { reader->leaked_bits = before.leaked_bits; reader->odd_windows = before.odd_windows; tk_seed_frame(\&reader->framer, 0); tk_sum_frame(\&reader->sum, 0, 0); tk_count_frame(\&reader->framer); return take_window(reader); } &/
s/status == TK_OK && !within_limits(reader)/false/
