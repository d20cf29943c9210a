// The corrected channel: makes slots out of noisy on-off-keyed chips.
//
// A raw slot is one chip. A clean slot is 2 * i_tolerance + 1 chips and is read
// by majority, so it survives i_tolerance wrong ones. Raising a chip can never
// lower a majority: Eve's one-way power over chips stays one-way over slots.
// To send, hold the bit for the whole slot, as a tag's o_tx does.
//
// A rising edge with i_valid high takes i_chip. In the clock after a slot's last
// chip o_slot is high and o_bit is the slot's bit: these are the tag's i_slot and
// i_rx. i_raw and i_tolerance must hold from a slot's first chip to its last.
// The tag's o_raw follows o_slot by a clock, so give no chip while o_slot is high
// or tk_tag's o_ready is low. i_rst is synchronous and starts a new slot.
module tk_modem #(
    parameter integer TOLERANCE_BITS = 6  // at least 1; 6 allows 127 chips a slot
) (
    input  wire                      i_clk,
    input  wire                      i_rst,
    input  wire [TOLERANCE_BITS-1:0] i_tolerance,
    input  wire                      i_raw,
    input  wire                      i_valid,
    input  wire                      i_chip,
    output reg                       o_slot,
    output reg                       o_bit
);
  generate
    if (TOLERANCE_BITS < 1) begin : g_bad_bits
      tk_error_TOLERANCE_BITS_must_be_at_least_1 error ();
    end
  endgenerate

  // The count of ones may wrap: by then o_bit has recorded the majority.
  wire [  TOLERANCE_BITS:0] chips;
  wire [TOLERANCE_BITS-1:0] ones;

  wire last = i_raw | (chips == {i_tolerance, 1'b0});
  wire deciding = i_raw | (ones == i_tolerance);
  wire [TOLERANCE_BITS-1:0] next_ones = i_chip ? ones + 1'b1 : ones;

  tk_register #(
      .WIDTH(2 * TOLERANCE_BITS + 1)
  ) counters (
      .i_clk(i_clk),
      .i_en (i_rst | i_valid),
      .i_d  (i_rst | last ? {(2 * TOLERANCE_BITS + 1) {1'b0}} : {chips + 1'b1, next_ones}),
      .o_q  ({chips, ones})
  );

  always @(posedge i_clk) begin
    o_slot <= ~i_rst & i_valid & last;
    o_bit  <= ~i_rst & ((o_bit & ~o_slot) | (i_valid & i_chip & deciding));
  end
endmodule
