// The least that a design must add to tk_tag to hold its key: tk_stream has this inside.
module key_register #(
    parameter integer KEY_BITS = 64
) (
    input  wire                i_clk,
    input  wire                i_shift,
    input  wire                i_bit,
    output wire [KEY_BITS-1:0] o_key
);
  tk_register #(
      .WIDTH(KEY_BITS)
  ) register (
      .i_clk(i_clk),
      .i_en (i_shift),
      .i_d  ({o_key[KEY_BITS-2:0], i_bit}),
      .o_q  (o_key)
  );
endmodule
