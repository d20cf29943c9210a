# The tag uses the same hash in every pairing.
# wins: accepted_altered --attack replay
s/tag->point << 1 | random;/tag->point << 1 | (0x5eed1e55U >> tag->position \& 1);/
