// For guard_bench.c: two of the real tag on one pause pin, one behind the guard and one bare.
/* verilator lint_off TIMESCALEMOD */
module guard_rig (
    input  wire       i_clk,
    input  wire       i_rst,
    input  wire       i_pause,
    output wire       o_sound,
    output wire [1:0] o_load,      // bit 0 is the guarded tag's, and bit 1 the bare one's
    output wire [1:0] o_key_valid
);
  wire [1:0] allow = {1'b1, o_sound};

  tk_board_guard guard (
      .i_clk  (i_clk),
      .i_rst  (i_rst),
      .i_pause(i_pause),
      .o_sound(o_sound)
  );

  genvar i;
  generate
    for (i = 0; i < 2; i = i + 1) begin : g_tag
      /* verilator lint_off PINMISSING */
      tk_nfc_core #(
          .QUIET(1)
      ) tag (
          .i_clk        (i_clk),
          .i_rst        (i_rst),
          .i_pause      (i_pause),
          .i_random     (1'b0),
          .o_load       (o_load[i]),
          .o_key_valid  (o_key_valid[i]),
          .i_allow      (allow[i]),
          .i_skip       (1'b0),
          .i_yield      (1'b0),
          .i_key_shift  (1'b0),
          .i_key_bit    (1'b0),
          .i_spare_shift(1'b0),
          .i_spare_bit  (1'b0)
      );
      /* verilator lint_on PINMISSING */
    end
  endgenerate
endmodule
