# The tag keeps its old string across a reset, or wipes its old sum only on the way to distil.
# wins: key_known --attack read-back
# wins: key_known --attack read-back --tag stream
# wins: key_known --attack read-back --tag stream --uplink
s/^        wipe_memory(tag);//
s/^        memset(tag->sum.digits, 0, .*//
s/^    tag->tally = tag->phase == TK_STREAM_HELLO/    if (tag->phase == TK_STREAM_HELLO \&\& !next) memset(tag->sum.digits, 0, sizeof tag->sum.digits);&/
