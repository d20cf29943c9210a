// The bits of ISO/IEC 14443-3 Type A frames at 106 kbit/s, both ways: modified Miller
// in, Manchester out, parity, CRC_A and the time of the reply. What a frame means is
// left to tk_card_type_a, which follows o_position and says where the frame should end.
//
// Nothing is buffered. Each data or CRC bit passes once, as o_bit, at an o_step.
// A reader's frame starts at position -16, so that its body starts at 0 after a header
// of two bytes. A reply starts at 0.
/* verilator lint_off TIMESCALEMOD */
module tk_card_frames (
    input wire i_clk,
    input wire i_rst,

    // From tk_nfc_core.
    input  wire       i_symbol,
    input  wire       i_fresh,
    input  wire       i_settled,
    input  wire       i_quarter,
    input  wire [1:0] i_phase,
    input  wire       i_due,
    input  wire       i_subcarrier,
    output wire       o_load,

    // Both ways.
    input  wire       i_hold,      // no frame or reply starts; one that has started goes on
    input  wire       i_count,     // steps o_position, for others to use it under i_hold
    output wire [7:0] o_position,
    output wire       o_moves,     // this edge may change o_position
    output wire       o_step,
    output wire       o_bit,
    input  wire       i_in_crc,    // o_position is past the body
    input  wire       i_over,      // it is past the frame's last byte
    input  wire       i_wrong,     // the reader's frame is void, or the reply is called off

    // A reader's frame.
    output wire o_end,     // it is over
    output wire o_sound,   // at o_end: it had no fault, and lacks no parity bit
    input  wire i_reply,   // at o_end: reply
    input  wire i_resume,  // with i_reply: from the position that the frame reached

    // The reply.
    output reg  o_replying,  // from o_end on
    input  wire i_bit        // the body's bit at o_position
);
  // CRC_A, in a register that shifts down: x^16 + x^12 + x^5 + 1, from 0x6363.
  localparam [15:0] CRC_TAPS = 16'h8408, CRC_START = 16'h6363;
  // Every other bit is stored inverted, so that one NAND or NOR both shifts and presets it.
  localparam [15:0] CRC_INVERTED = 16'h5555;
  localparam [7:0] HEADER_START = -8'd16;

  reg receiving;  // from a frame's first pause to o_end
  reg faulty;  // the frame is void, and its further bits are not looked at
  reg middle;  // the last pause was in the middle of a bit time, and not at its start
  reg loud;  // the reply is on the air
  reg sent;  // its present bit
  wire ninth;  // the next bit on the air is a parity bit
  wire parity;  // of the byte so far

  // ---- Modified Miller ----
  //
  // A 1 is a pause in the middle of its bit time. A 0 is a pause at the start, or no
  // pause if it follows a 1. Pauses that are one and a half bit times apart, the only
  // ones to come in phases 00 and 01, are in different places.
  //
  // A frame ends with a 0 that is no data, so a 0 counts only when another pause
  // follows it. Every pause shows a 0 before it, but for a 1 straight after a 1.

  wire starts = i_symbol & ~receiving & ~i_hold;
  wire hears_0 = i_symbol & ~(middle & i_fresh);
  wire hears_1 = i_settled & middle;
  wire hears = receiving & ~faulty & (hears_0 | hears_1);

  assign o_end = receiving & i_due;
  assign o_sound = ~faulty & ~ninth;

  // ---- Manchester ----
  //
  // The standard's reply starts 1236 clocks after a pause in the middle of a bit time, and
  // 1172 after one at the start. Both are the first `bit_edge` after i_due.

  wire bit_edge = i_quarter & i_phase == {middle, middle};
  wire first_half = i_phase[0] ^ middle;
  wire reply_edge = o_replying & bit_edge;
  wire reply_ends = reply_edge & loud & i_over & ~ninth;
  wire sends = reply_edge & loud & ~reply_ends;
  wire goes_on = o_replying & ~reply_ends & ~i_symbol & ~i_wrong & ~i_rst;

  assign o_load = loud & i_subcarrier & sent == first_half;

  // ---- Parity, position and CRC, which serve both ways ----

  wire [15:0] stored_crc;
  wire [15:0] crc = stored_crc ^ CRC_INVERTED;

  wire reply_bit = i_in_crc ? crc[0] : i_bit;
  wire passes = hears | sends;
  wire restarts = starts | o_end;

  assign o_bit = o_replying ? reply_bit : i_settled;
  assign o_step = passes & ~ninth;

  // In the CRC's two bytes each bit must be the register's lowest, which leaves no feedback.
  wire feedback = crc[0] ^ o_bit;
  // A parity bit must make the number of ones odd. Any other bit is at fault if it comes after the
  // frame's end, or is in the CRC and wrong.
  wire fault = ninth ? o_bit == parity : i_over | i_in_crc & feedback;

  // A reply waits from o_end to the first bit_edge with no i_hold, and is then `loud`. It begins
  // with the start bit, a 1. A reader's first pause is at the start of a bit time.
  always @(posedge i_clk) begin
    receiving  <= ~i_rst & (starts | receiving & ~i_due);
    faulty     <= receiving & (faulty | i_wrong | hears & fault);
    o_replying <= goes_on | o_end & i_reply & ~i_rst;
    loud       <= goes_on & (loud | bit_edge & ~i_hold);
    if (i_symbol) middle <= receiving & (middle ^ ~i_phase[1]);
    if (bit_edge) sent <= ~loud | (ninth ? ~parity : reply_bit);
  end

  // A frame's start bit, a 0, is taken for the parity bit of a byte before the first.
  // A reply to part of a UID keeps the parity too, so that it covers the whole byte.
  wire rewinds = starts | o_end & ~i_resume;
  wire [1:0] next_parity = ninth ? 2'b00 : {&o_position[2:0], parity ^ o_bit};

  tk_register #(
      .WIDTH(2)
  ) parity_register (
      .i_clk(i_clk),
      .i_en (rewinds | passes),
      .i_d  (restarts ? {2{starts}} : next_parity),
      .o_q  ({ninth, parity})
  );

  wire moves = rewinds | o_step | i_count;
  wire [7:0] next_position = restarts ? (starts ? HEADER_START : 8'd0) : o_position + 8'd1;

  assign o_moves = moves | i_rst;

`ifdef TK_GATE_CLOCKS
  tk_register #(
      .WIDTH(8)
  ) position_register (
      .i_clk(i_clk),
      .i_en (o_moves),
      .i_d  (i_rst ? 8'd0 : next_position),
      .o_q  (o_position)
  );
`else
  // Kept, so that reset stays the last gate before the flip-flop. Synthesis would merge
  // it with the enable into logic that is right, but stays X in four-state simulation.
  (* keep *) wire [7:0] moved;
  reg [7:0] position;

  always @(posedge i_clk) position <= i_rst ? 8'd0 : moved;

  assign moved = moves ? next_position : position;
  assign o_position = position;
`endif

  // It has the position's enable, so that synthesis can give both one clock gate. Any move but
  // a step presets it, which leaves it ready for a reply that waits under a borrowed count.
  wire [15:0] next_crc = o_step ? crc >> 1 ^ (feedback ? CRC_TAPS : 16'd0) : CRC_START;

  tk_register #(
      .WIDTH(16)
  ) crc_register (
      .i_clk(i_clk),
      .i_en (o_moves),
      .i_d  (next_crc ^ CRC_INVERTED),
      .o_q  (stored_crc)
  );
endmodule
