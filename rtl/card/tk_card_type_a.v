// An ISO/IEC 14443-3 Type A card with a UID of four bytes: REQA, WUPA, anticollision,
// SELECT and HLTA, and the READ of an NFC Forum Type 2 tag (docs/protocol-card.md).
// Once selected, it passes frames that start with the byte OWN on to tk_card_life.
//
// Any other frame, and any faulty one, gets no reply and ends the selection.
/* verilator lint_off TIMESCALEMOD */
module tk_card_type_a (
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

    // The public memory. Its first 40 bits are the UID and its check byte.
    output wire [8:0] o_address,  // of a bit; outside a READ, its low 7 bits are a plain count
    output wire       o_moves,    // this edge may change o_address
    input  wire       i_data,     // the bit there, at most 50 clocks later

    // As in tk_card_frames.
    input  wire i_hold,
    input  wire i_count,
    input  wire i_wrong,
    output wire o_step,
    output wire o_bit,
    output wire o_end,
    output wire o_replying,

    // The card's own commands. Each reply has seven bytes.
    output wire       o_own,       // one is past its header, or is being answered
    output wire [3:0] o_argument,  // its second byte
    input  wire       i_has_body,  // seven bytes follow the header, and not none
    output wire       o_accept,    // at o_end: it was whole and sound, and will be answered
    input  wire       i_own_bit    // the reply's bit at o_address
);
  localparam [6:0] REQA = 7'h26, WUPA = 7'h52;
  localparam [7:0] SELECT = 8'h93, READ = 8'h30, HLTA = 8'h50, OWN = 8'h10;

  // The standard's states. With neither of the first two it is IDLE, or HALT.
  reg ready, active;
  reg halted;  // since the last reset, so only WUPA wakes it

  wire [7:0] position;
  wire [4:0] bytes = position[7:3];  // -2 and -1 in the header
  wire sound, in_crc, over;

  // ---- The header ----
  //
  // It shifts in from the top, and stops half way through its second byte. The register
  // thus holds the whole first byte for a moment, and then the half that tells the
  // commands apart, under the half of the second that matters.

  wire [7:0] header;
  wire in_header = bytes[4] & ~o_replying;
  wire in_second_byte = in_header & bytes[0];
  wire in_last_half = in_second_byte & position[2];

  tk_register #(
      .WIDTH(8)
  ) header_register (
      .i_clk(i_clk),
      .i_en (o_step & in_header & ~in_last_half),
      .i_d  ({o_bit, header[7:1]}),
      .o_q  (header)
  );

  wire has_first_byte = in_second_byte & position[2:0] == 0;
  wire known = ready ? header == SELECT : active & (header == READ | header == HLTA | header == OWN);

  // The high halves of the four first bytes are 1001, 0011, 0101 and 0001. The seven bits
  // of REQA or WUPA stop one place short, and leave x10x there.
  wire requested = header[2];
  wire selecting = header[3];
  wire reading = active & header[1] & o_replying;
  wire halting = header[2];
  wire own = active & header[3:1] == 3'b000;

  assign o_argument = header[7:4];
  assign o_own = own & ~bytes[4];

  // ---- Where each frame ends ----
  //
  //                   body, in bytes    CRC
  //   READ, HLTA             0           2
  //   SELECT                 5           2    anticollision stops within the body
  //   own                  0 or 7        2
  //   ATQA                   2           0
  //   UID                    5           0
  //   SAK                    1           2
  //   own reply              7           2
  //   READ's reply          16           2
  //
  // The count stops at the end, so each test need only look at the bits that are 1.

  function reached(input [4:0] count, input [4:0] goal);
    reached = (count & goal) == goal;
  endfunction

  // These three stay high through the two bytes of a CRC: from 1 to 3, 5 to 7, and 7 to 9.
  wire past_1 = bytes[0] | bytes[1];
  wire past_5 = bytes[2] & (bytes[0] | bytes[1]);
  wire past_7 = reached(bytes, 7) | bytes[3];
  wire seven = own & (o_replying | i_has_body);

  // This is {in_crc, over}. Its cases are, in order:
  //   the header
  //   an own command with a body, or the reply to any own command
  //   the reader's SELECT, or any other frame of the reader's
  //   ATQA, or the UID
  //   SAK
  //   READ's reply
  reg [1:0] ends;
  always @*
    if (in_header) ends = 2'b00;
    else if (seven) ends = {past_7, reached(bytes, 9)};
    else if (!o_replying) ends = ready ? {past_5, reached(bytes, 7)} : {1'b1, reached(bytes, 2)};
    else if (!active) ends = {1'b0, requested ? reached(bytes, 2) : reached(bytes, 5)};
    else if (selecting) ends = {past_1, reached(bytes, 3)};
    else ends = {reached(bytes, 16), reached(bytes, 18)};

  assign {in_crc, over} = ends;

  // ---- Faults, and the verdict at o_end ----

  wire in_uid = ready & ~bytes[4] & ~in_crc;
  wire unknown_command = has_first_byte & ~known;
  wire wide_argument = active & in_last_half & o_step & o_bit;
  wire other_uid = in_uid & o_step & o_bit != i_data;
  wire wrong = ~o_replying & (unknown_command | wide_argument | other_uid);

  // A frame can end in four good ways. It `wakes` the card if it is REQA or WUPA, which stop after
  // seven bits. It `resumes` if it stopped within the UID, whose rest the card sends. If it is
  // whole, the card `halts` or `serves` it.
  wire woken = header[7:1] == WUPA | header[7:1] == REQA & ~halted;
  wire wakes = sound & ~ready & ~active & &position[2:0] & woken;
  wire resumes = sound & in_uid;
  wire whole = sound & over;
  wire halts = whole & active & halting;
  wire serves = whole & ~halts;

  assign o_accept = o_end & whole & own;

  always @(posedge i_clk) begin
    if (o_end) {ready, active} <= {wakes | resumes, serves};
    if (o_end & halts) halted <= 1'b1;
    if (i_rst) {ready, active, halted} <= 3'b000;
  end

  // ---- The reply ----

  // A READ starts at the page of four bytes that its argument names, and wraps after page 15.
  wire [3:0] page = (reading ? o_argument : 4'd0) + {2'b00, position[6:5]};

  assign o_address = {page, position[4:0]};

  // ATQA is 04 00, of which only bit 2 is set, and SAK is 00.
  wire atqa_bit = position[3:0] == 2;
  // A selected card sends its own reply, the memory for a READ, or else SAK. A card that is only
  // ready sends ATQA, or the UID from the memory.
  wire reply_bit = active ? (own ? i_own_bit : reading & i_data) : requested ? atqa_bit : i_data;

  tk_card_frames frames (
      .i_clk       (i_clk),
      .i_rst       (i_rst),
      .i_symbol    (i_symbol),
      .i_fresh     (i_fresh),
      .i_settled   (i_settled),
      .i_quarter   (i_quarter),
      .i_phase     (i_phase),
      .i_due       (i_due),
      .i_subcarrier(i_subcarrier),
      .o_load      (o_load),
      .i_hold      (i_hold),
      .i_count     (i_count),
      .o_position  (position),
      .o_moves     (o_moves),
      .o_step      (o_step),
      .o_bit       (o_bit),
      .i_in_crc    (in_crc),
      .i_over      (over),
      .i_wrong     (i_wrong | wrong),
      .o_end       (o_end),
      .o_sound     (sound),
      .i_reply     (wakes | resumes | serves),
      .i_resume    (resumes),
      .o_replying  (o_replying),
      .i_bit       (reply_bit)
  );
endmodule
