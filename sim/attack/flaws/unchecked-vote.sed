# The tag obeys the first slot of a vote and ignores the second.
# wins: accepted_altered --attack cut-short
s/tag->agreeing &= second != tag->previous;//
