# No integrity verification.
# wins: accepted_altered --attack tamper --strength 0.000001
s/tag->agreeing &= tag->word == tag->digest;//
