// The streaming tag's Berger count. It only has to tell counts apart, so it is
// a shift register with feedback, which is smaller than a binary counter.
//
// Each rising edge with i_step high counts one. The count wraps after
// 2^WIDTH - 1 steps, and WIDTH values of o_bit in a row name it. With i_wipe
// high a step shifts in 0, so WIDTH such steps start the count anew.
/* verilator lint_off TIMESCALEMOD */
module tk_tally #(
    parameter integer WIDTH = 7  // 7 or 8
) (
    input  wire i_clk,
    input  wire i_step,
    input  wire i_wipe,
    output wire o_bit
);
  localparam [7:0] TAPS = WIDTH == 7 ? 8'h60 : 8'hb8;

  generate
    if (WIDTH != 7 && WIDTH != 8) begin : g_bad_width
      tk_error_tally_width_must_be_7_or_8 error ();
    end
  endgenerate

  wire [WIDTH-1:0] state;

  tk_register #(
      .WIDTH(WIDTH)
  ) register (
      .i_clk(i_clk),
      .i_en (i_step),
      .i_d  ({state[WIDTH-2:0], ~i_wipe & ~^(state & TAPS[WIDTH-1:0])}),
      .o_q  (state)
  );

  assign o_bit = state[WIDTH-1];
endmodule
