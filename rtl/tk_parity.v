// Parity evaluator: the XOR of a stream of bits.
//
// Each rising edge with i_valid high adds i_bit. i_clear starts a new stream,
// whose first bit may come on the same edge. o_parity follows one clock later
// and is undefined before the first i_clear.
/* verilator lint_off TIMESCALEMOD */
module tk_parity (
    input  wire i_clk,
    input  wire i_clear,
    input  wire i_valid,
    input  wire i_bit,
    output reg  o_parity
);
  always @(posedge i_clk) o_parity <= (o_parity & ~i_clear) ^ (i_valid & i_bit);
endmodule
