# The tag names its hash at the start, during the raw slots.
# wins: accepted_altered --attack forge
s/if (tag->phase == TK_IDENTIFY)$/if (tag->phase == TK_IDENTIFY || tag->phase == TK_DISTIL)/
