# A reader that aborts falls silent, so Eve can speak for it.
# wins: accepted_altered --attack middle
s/tk_wire_refuse(&reader->wire);/{}/
