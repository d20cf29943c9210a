// A tk_parity that forgets a bit which comes with i_clear, to test the report of a mismatch.
module tk_parity (
    input  wire i_clk,
    input  wire i_clear,
    input  wire i_valid,
    input  wire i_bit,
    output reg  o_parity
);
  always @(posedge i_clk) o_parity <= ~i_clear & (o_parity ^ (i_valid & i_bit));
endmodule
