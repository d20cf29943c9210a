# The reader counts every bit that it did not disclose as secret.
# wins: key_known --attack listen
s/\(tk_ladder_init(&group->eve, config->listener, \)config->eve_noise/\10.5/
