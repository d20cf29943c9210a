# A reader that aborts falls silent, so Eve can speak for it.
# wins: accepted_altered --attack middle
# wins: accepted_altered --attack middle --tag stream
# wins: accepted_altered --attack middle --tag stream --uplink
s/^bool tk_wire_refuse(.*{/& return true;/
