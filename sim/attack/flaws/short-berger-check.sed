# The paper's Berger check: the inverted weight in log2(length) bits. All ones is then a codeword.
# wins: keys_differ --attack flood
s/return tk_log2(length) + 1;/return tk_log2(length);/
s/return length - \(tk_ones(.*)\) - \(tk_ones(.*)\);/return ~(\1 + \2) % length;/
