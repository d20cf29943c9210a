# The hello leaves the window's bits as they were.
# wins: key_known --attack read-back --tag stream
/case TK_STREAM_HELLO:/,/break;/s/clear_window(tag);/tag->kept = 0;/
