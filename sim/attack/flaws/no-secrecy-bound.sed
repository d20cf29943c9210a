# The reader counts every bit that it did not disclose as secret.
# wins: key_known --attack listen
s/group->heard\[j\] = .*;/group->heard[j] = pow(0.5, m + 1);/
