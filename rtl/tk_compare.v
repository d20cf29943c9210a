// Comparator: whether two streams of bits have been equal so far.
//
// Each rising edge with i_valid high compares i_a with i_b. i_clear starts two
// new, empty streams and wins over i_valid. o_equal follows one clock later and
// is undefined before the first i_clear.
/* verilator lint_off TIMESCALEMOD */
module tk_compare (
    input  wire i_clk,
    input  wire i_clear,
    input  wire i_valid,
    input  wire i_a,
    input  wire i_b,
    output reg  o_equal
);
  always @(posedge i_clk) o_equal <= i_clear | (o_equal & ~(i_valid & (i_a ^ i_b)));
endmodule
