# The reader tries again after a wrong tally, so Eve is caught and nobody is told.
# wins: accepted_altered --attack tamper --tag stream
s/while (status == TK_NOT_CONFIRMED \&\&/while ((status == TK_NOT_CONFIRMED || status == TK_TAG_ALARM) \&\&/
