// tk_nfc, showing what it counts. Its opening silence is the shortest, so it hears the most.
module probe (
    input  wire        i_clk,
    input  wire        i_rst,
    input  wire        i_pause,
    input  wire        i_random,
    output wire        o_sample,
    output wire        o_load,
    output wire [63:0] o_key,
    output wire        o_key_valid,
    output wire        o_quiet,
    output wire        o_pause,
    output wire        o_step
);
  tk_nfc #(
      .QUIET(1)
  ) tag (
      .i_clk      (i_clk),
      .i_rst      (i_rst),
      .i_pause    (i_pause),
      .i_random   (i_random),
      .o_sample   (o_sample),
      .o_load     (o_load),
      .o_key      (o_key),
      .o_key_valid(o_key_valid)
  );

  assign o_quiet = tag.pairing.quiet;
  assign o_pause = tag.pairing.air.o_settled;
  assign o_step  = tag.pairing.total_block.i_step;
endmodule
