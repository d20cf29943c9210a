// The demo that needs only the USB cable (docs/board.md): the NFC tag or the card, and beside
// it a reader that the host works over the serial line.
//
// The tag has two sets of wires, and is on one at a time. It is on the coil's pins until the
// host claims it. From then on the coil neither reaches it nor radiates its draws.
module tk_board_desk #(
    parameter integer CARD       = 0,  // 1 for the card
    parameter integer WHISPER    = 0,  // as in tk_nfc_core
    parameter integer LEASE_BITS = 18  // as in tk_board_reader
) (
    input  wire       i_clk,      // 13.56 MHz
    input  wire       i_rx,
    output wire       o_tx,
    input  wire       i_button,   // high sets Eve to work
    // The coil's front end
    input  wire       i_pause,
    output wire       o_load,
    output wire       o_whisper,
    output wire [4:0] o_leds      // from bit 0: ready, field, pause heard, key, alarm
);
  localparam integer QUIET = 8, KEY_BITS = CARD != 0 ? 128 : 64;

  wire [63:0] key;
  /* verilator lint_off SYNCASYNCNET */
  wire pause;  // asynchronous: the tag and the guard catch its edge, and the supply samples it
  /* verilator lint_on SYNCASYNCNET */
  wire load, whisper, key_valid, has_key, enrolled, stuck, allow;
  wire powered, wakes, new_key, heard, had_key, was_stuck, filled, caught;

  // ---- The reader, and Eve ----

  wire [11:0] index;
  wire [1:0] command;
  wire ready, link_tx, unused_line, valid, payload_bit, done, answer;
  wire claim, field, eve, refused, sent_pause, passed_pause;
  reg [1:0] button;  // two registers, against metastability
  reg wire_pause, wire_load;

  initial {button, wire_pause, wire_load} = 0;

  always @(posedge i_clk) begin
    button <= {button[0], i_button};
    wire_pause <= ~field | passed_pause;
    wire_load <= load | whisper;
  end

  // Block RAM reads zero for a few microseconds after configuration: `ready` waits that out.
  tk_board_serial serial (
      .i_clk    (i_clk),
      .i_rst    (~ready),
      .i_rx     (i_rx),
      .o_tx     (link_tx),
      .o_line   (unused_line),
      .o_valid  (valid),
      .o_command(command),
      .o_index  (index),
      .o_bit    (payload_bit),
      .i_done   (done),
      .i_answer (answer)
  );

  tk_board_reader #(
      .HELLO     ({KEY_BITS[7:0], QUIET[7:0], 6'd0, WHISPER != 0, CARD != 0}),
      .LEASE_BITS(LEASE_BITS)
  ) reader (
      .i_clk      (i_clk),
      .o_ready    (ready),
      .i_valid    (valid),
      .i_command  (command),
      .i_index    (index),
      .i_bit      (payload_bit),
      .o_done     (done),
      .o_answer   (answer),
      .o_claim    (claim),
      .o_field    (field),
      .o_eve      (eve),
      .o_refused  (refused),
      .i_news     ({caught, was_stuck, enrolled, had_key, filled}),
      .i_key      (key),
      .i_key_valid(key_valid),
      .o_pause    (sent_pause),
      .i_load     (wire_load)
  );

  tk_board_eve attacker (
      .i_clk    (i_clk),
      .i_attack (eve | button[1]),
      .i_wakes  (wakes),
      .i_pause  (sent_pause),
      .o_pause  (passed_pause),
      .i_has_key(had_key),
      .i_refused(refused),
      .o_filled (filled),
      .o_caught (caught)
  );

  // ---- Whose tag it is ----

  // It changes hands only in reset, and has no field until then. So no part of one reader's
  // session, and no key, passes to the other.
  reg on_wire;

  initial on_wire = 0;

  always @(posedge i_clk) if (!powered) on_wire <= claim;

  wire on_coil = ready & ~claim & ~on_wire;

  assign pause     = on_coil ? i_pause : ~(claim & on_wire) | wire_pause;
  assign o_load    = on_coil & load;
  assign o_whisper = on_coil & whisper;

  // ---- The tag ----

  tk_board_supply supply (
      .i_clk      (i_clk),
      .i_pause    (pause),
      .o_powered  (powered),
      .o_wakes    (wakes),
      .i_has_key  (has_key),
      .i_stuck    (stuck),
      .o_new_key  (new_key),
      .o_heard    (heard),
      .o_had_key  (had_key),
      .o_was_stuck(was_stuck)
  );

  tk_board_guard guard (
      .i_clk  (i_clk),
      .i_rst  (~powered),
      .i_pause(pause),
      .o_sound(allow)
  );

  generate
    if (CARD != 0) begin : g_card
      wire owned;
      wire unused_new_key = new_key;

      tk_board_card #(
          .QUIET  (QUIET),
          .WHISPER(WHISPER)
      ) card (
          .i_clk     (i_clk),
          .i_rst     (~powered),
          .i_pause   (pause),
          .i_allow   (allow),
          .o_load    (load),
          .o_whisper (whisper),
          .o_owned   (owned),
          .o_enrolled(enrolled),
          .o_stuck   (stuck)
      );

      // No wire leads from the card's key to the serial line.
      assign {key, key_valid} = 0;
      assign has_key = owned | enrolled;
      assign o_tx = link_tx;
    end else begin : g_tag
      wire printer_tx;

      tk_board_tag #(
          .QUIET  (QUIET),
          .WHISPER(WHISPER)
      ) tag (
          .i_clk      (i_clk),
          .i_rst      (~powered),
          .i_pause    (pause),
          .i_allow    (allow),
          .o_load     (load),
          .o_whisper  (whisper),
          .o_key      (key),
          .o_key_valid(key_valid),
          .o_stuck    (stuck)
      );

      // Only a key from the coil is printed. The host asks for its own.
      tk_board_printer printer (
          .i_clk  (i_clk),
          .i_start(new_key & on_coil),
          .i_key  (key),
          .i_valid(key_valid),
          .o_tx   (printer_tx)
      );

      assign {has_key, enrolled} = {key_valid, 1'b0};
      assign o_tx = link_tx & printer_tx;  // an idle line is high
    end
  endgenerate

  // The alarm has two causes. For Eve, who took a pause away, the pause's LED goes dark.
  assign o_leds = {was_stuck | caught, had_key, heard & ~caught, powered, 1'b1};
endmodule
