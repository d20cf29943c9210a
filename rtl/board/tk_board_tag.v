// tk_nfc_complete, with two things more: i_allow, for the guard, and the choice to whisper.
module tk_board_tag #(
    parameter integer QUIET   = 8,
    parameter integer WHISPER = 0
) (
    input  wire        i_clk,
    input  wire        i_rst,
    input  wire        i_pause,
    input  wire        i_allow,
    output wire        o_load,
    output wire        o_whisper,
    output wire [63:0] o_key,
    output wire        o_key_valid,
    output wire        o_stuck
);
  wire random, sample;

  tk_source source (
      .i_clk   (i_clk),
      .i_rst   (i_rst),
      .i_sample(sample),
      .o_random(random),
      .o_stuck (o_stuck)
  );

  /* verilator lint_off PINCONNECTEMPTY */
  tk_nfc_core #(
      .KEY_BITS(64),
      .QUIET   (QUIET),
      .LENDS   (0),
      .WHISPER (WHISPER)
  ) pairing (
      .i_clk        (i_clk),
      .i_rst        (i_rst),
      .i_pause      (i_pause & ~o_stuck),
      .i_random     (random),
      .o_sample     (sample),
      .o_load       (o_load),
      .o_whisper    (o_whisper),
      .o_key        (o_key),
      .o_key_valid  (o_key_valid),
      .i_allow      (i_allow),
      .i_skip       (1'b0),
      .i_yield      (1'b0),
      .o_free       (),
      .o_symbol     (),
      .o_fresh      (),
      .o_settled    (),
      .o_quarter    (),
      .o_phase      (),
      .o_due        (),
      .o_subcarrier (),
      .i_key_shift  (1'b0),
      .i_key_bit    (1'b0),
      .i_spare_shift(1'b0),
      .i_spare_bit  (1'b0),
      .o_spare      ()
  );
  /* verilator lint_on PINCONNECTEMPTY */
endmodule
