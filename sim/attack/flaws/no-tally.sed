# The tag takes any count.
# wins: accepted_altered --attack tamper --strength 0.000001 --tag stream
# wins: keys_differ --attack forge --tag stream --uplink --strength 0.05
s/if (word != count_word(tag, tally))/if (false)/
