# The tag obeys the first slot of a vote and ignores the second.
# wins: accepted_altered --attack cut-short
# wins: accepted_altered --attack cut-short --tag stream
# wins: accepted_altered --attack cut-short --tag stream --uplink
s/tag->agreeing &= second != tag->previous;//
s/if (rx == tag->voted_next)/if (false)/
