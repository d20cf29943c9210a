// The streaming tag's phases.
/* verilator lint_off UNUSEDPARAM */
/* verilator lint_off VARHIDDEN */  // a module and the one above it may both include this
localparam [2:0] HELLO = 0, DISTIL = 1, QUERY = 2, SEED = 3, COUNT = 4, LOAD = 5, ENDED = 6;
/* verilator lint_on VARHIDDEN */
/* verilator lint_on UNUSEDPARAM */
