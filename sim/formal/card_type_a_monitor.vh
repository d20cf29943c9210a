// For a harness whose macro TYPE_A names a tk_card_type_a. It keeps its own account of each
// frame's bits, and holds the card's replies to what the standard makes of them.

// ---- The frame so far ----

reg [6:0] bits;  // of data and CRC
reg [7:0] first;  // its first byte
reg [15:0] crc;
reg odd, parity_owed, parity_wrong, uid_wrong;

wire receiving = `TYPE_A.frames.receiving, faulty = `TYPE_A.frames.faulty;
wire replying = `TYPE_A.o_replying, loud = `TYPE_A.frames.loud, ends = `TYPE_A.o_end;
wire takes = `TYPE_A.o_step && !replying, taken = `TYPE_A.o_bit;
wire takes_parity = `TYPE_A.frames.hears && !`TYPE_A.o_step;
wire [7:0] position = `TYPE_A.position, header = `TYPE_A.header;

always @(posedge i_clk) begin
  if (takes) begin
    bits <= bits + 1;
    if (bits < 8) first <= first | 8'(taken) << bits;
    crc <= crc >> 1 ^ (crc[0] != taken ? 16'h8408 : 0);
    {odd, parity_owed} <= {odd ^ taken, &bits[2:0]};
    if (bits >= 16 && bits < 16 + 40 && taken != `TYPE_A.i_data) uid_wrong <= 1;
  end
  if (takes_parity && parity_owed) {parity_wrong, parity_owed, odd} <= {odd == taken, 2'b00};
  if (`TYPE_A.frames.starts)
    {bits, first, crc, odd, parity_owed, parity_wrong, uid_wrong} <= {15'd0, 16'h6363, 4'd0};
end

// ---- What the standard makes of it ----

localparam [1:0] IDLE = 0, READY = 1, ACTIVE = 2;

reg [1:0] state;
reg halted;
reg may_reply;  // to the last frame

wire has_body = !`TYPE_A.o_argument[1];
wire sound = !parity_wrong && !parity_owed;
wire wakes = state == IDLE && bits == 7 && (first == 8'h52 || (first == 8'h26 && !halted));
wire matches_uid = state == READY && first == 8'h93 && sound && !uid_wrong;
wire resumes = matches_uid && bits >= 16 && bits < 16 + 40;
wire selects = matches_uid && crc == 0 && bits == 8 * 9;
wire commands = state == ACTIVE && sound && crc == 0;
wire owns = commands && first == 8'h10 && bits == (has_body ? 8 * 11 : 8 * 4);
wire reads = commands && first == 8'h30 && bits == 8 * 4;
wire halts = commands && first == 8'h50 && bits == 8 * 4;

// The card may refuse more than this: a wide argument, or whatever its user calls wrong.
always @(posedge i_clk) begin
  if (ends) may_reply <= wakes || resumes || selects || owns || reads;
  if (ends) state <= !`TYPE_A.frames.i_reply ? IDLE : wakes || resumes ? READY : ACTIVE;
  if (ends && halts && !faulty) halted <= 1;
  if (i_rst) {state, halted, may_reply} <= 0;
end

// For the lemmas: where the CRC starts, and how much of the first byte the header still holds.
wire [6:0] body = state == READY ? 56 : first == 8'h10 && has_body ? 72 : 16;
wire [6:0] dropped = bits < 8 ? 0 : bits < 12 ? bits - 8 : 4;
wire known = state == READY ? first == 8'h93 :
    state == ACTIVE && (first == 8'h10 || first == 8'h30 || first == 8'h50);
wire before_start_bit = bits == 0 && `TYPE_A.frames.ninth;

always @*
  if (started[1]) begin
    if (replying) replies_only_to_a_right_frame : assert (may_reply);
    if (`TYPE_A.o_accept) own_commands_are_whole : assert (owns);
    if (`TYPE_A.o_load) silent_but_for_a_reply : assert (replying);
    states_are_the_standards : assert ({`TYPE_A.active, `TYPE_A.ready, `TYPE_A.halted} == {state, halted});

    lemma_activity : assert (state != 3 && !(receiving && replying) && (replying || !loud));
    if (receiving)
      lemma_frame : assert (position == 8'(bits) - 8'd16 && `TYPE_A.frames.crc == crc && bits <= 8 * 11 + 1);
    if (receiving && !faulty) begin
      lemma_parity :
      assert (!parity_wrong && (!parity_owed || (bits > 0 && bits[2:0] == 0)) && (bits > 0 || !odd) &&
              {`TYPE_A.frames.ninth, `TYPE_A.frames.parity} == (before_start_bit ? 2'b11 : {parity_owed, odd}));
      lemma_header :
      assert (bits <= 8 ? header >> (8 - bits) == first : 8'(header << dropped) >> dropped == first >> dropped);
      if (bits > 8) lemma_known : assert (known && (state != READY || !uid_wrong));
      if (bits <= 16) lemma_uid : assert (!uid_wrong);
      // The bits of the CRC that have come so far have cleared as many of the register's top bits.
      if (bits > body) lemma_crc : assert (bits <= body + 16 && crc >> (body + 16 - bits) == 0);
    end
  end
