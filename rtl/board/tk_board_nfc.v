// The iCE40 as an NFC tag, behind the front end of docs/front-end.md. Each key
// goes out on o_tx as a line of hex, at 115200 baud: a demo, not a product.
// `make bitstream` builds tk_board_desk, which adds a reader and the guard.
module tk_board_nfc (
    input  wire       i_clk,    // 30 MHz
    input  wire       i_pause,
    output wire       o_load,
    output wire       o_tx,
    output wire [4:0] o_leds    // from bit 0: ready, field, pause heard, key, source stuck
);
  wire [63:0] key;
  wire carrier, powered, unused_wakes, valid, stuck, new_key, heard, paired, failed;

  tk_board_carrier divider (
      .i_clk    (i_clk),
      .o_carrier(carrier)
  );

  tk_board_supply supply (
      .i_clk      (carrier),
      .i_pause    (i_pause),
      .o_powered  (powered),
      .o_wakes    (unused_wakes),
      .i_has_key  (valid),
      .i_stuck    (stuck),
      .o_new_key  (new_key),
      .o_heard    (heard),
      .o_had_key  (paired),
      .o_was_stuck(failed)
  );

  tk_nfc_complete tag (
      .i_clk      (carrier),
      .i_rst      (~powered),
      .i_pause    (i_pause),
      .o_load     (o_load),
      .o_key      (key),
      .o_key_valid(valid),
      .o_stuck    (stuck)
  );

  tk_board_printer printer (
      .i_clk  (carrier),
      .i_start(new_key),
      .i_key  (key),
      .i_valid(valid),
      .o_tx   (o_tx)
  );

  assign o_leds = {failed, paired, heard, powered, 1'b1};
endmodule
