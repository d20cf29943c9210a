# A tag that has raised its alarm falls silent, so Eve can speak for it.
# wins: reader_alone --attack middle
# wins: reader_alone --attack middle --tag stream
s/case TK_TAG_ALARMED:$//
s/tag->stage >= TK_STREAM_ACCEPTED)/tag->stage == TK_STREAM_ACCEPTED)/
