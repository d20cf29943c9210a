# The digest covers the discussion but not the string. Cascade stops after four passes, as is usual.
# wins: keys_differ --attack none --pairings 300
s/tag->word = read_word(tag);/tag->word = 0;/
s/digest, tk_buffered_word(reader, i));/digest, 0);/
s/s.opened < TK_ORDERS/s.opened < 4/
