# A tag that has raised its alarm falls silent, so Eve can speak for it.
# wins: reader_alone --attack middle
s/case TK_TAG_ALARMED:$//
