# The tag keeps its old string across a reset.
# wins: key_known --attack read-back
s/^        wipe_memory(tag);//
