// Counts the steps within a stage of a frame, and names the places that matter.
//
// Each rising edge with i_step high moves on by one. The count returns to 0
// after WORD steps or, with i_check high, after the last check bit.
/* verilator lint_off TIMESCALEMOD */
module tk_position #(
    parameter integer WORD = 32
) (
    input  wire       i_clk,
    input  wire       i_rst,
    input  wire       i_step,
    input  wire       i_check,
    input  wire       i_query_frame,  // a query frame ends on this edge
    input  wire [2:0] i_rounds,       // one 1, from the bottom, for each round after the first
    output wire       o_first,
    output wire       o_last,
    output wire       o_check_last,
    output wire       o_group_first,  // of a group of 2^rounds raw slots
    output wire       o_group_last,
    output wire       o_addressing,   // in a query's address field
    output wire       o_answering     // at a query's last slot
);
  localparam integer BITS = $clog2(WORD);
  localparam integer QUERY_BITS = BITS < 5 ? 5 : BITS;
  localparam [QUERY_BITS-1:0] ADDRESS_SLOTS = 24;

  wire [BITS-1:0] count;
  wire [BITS-1:0] next = i_check & o_check_last ? {BITS{1'b0}} : count + 1'b1;

`ifdef TK_GATE_CLOCKS
  tk_register #(
      .WIDTH(BITS)
  ) counter (
      .i_clk(i_clk),
      .i_en (i_rst | i_step),
      .i_d  (i_rst ? {BITS{1'b0}} : next),
      .o_q  (count)
  );
`else
  // Kept, so that reset stays the last gate before the flip-flop. Synthesis would merge
  // it with the enable into logic that is right, but stays X in four-state simulation.
  (* keep *) wire [BITS-1:0] stepped;
  reg [BITS-1:0] counted;

  always @(posedge i_clk) counted <= i_rst ? {BITS{1'b0}} : stepped;

  assign stepped = i_step ? next : counted;
  assign count = counted;
`endif

  // A query is at least 32 slots long, so with a narrow hash it spans frames.
  wire [QUERY_BITS-1:0] in_query;

  generate
    if (QUERY_BITS > BITS) begin : g_narrow
      reg [QUERY_BITS-BITS-1:0] frames;

      always @(posedge i_clk)
        if (i_rst) frames <= 0;
        else if (i_query_frame) frames <= frames + 1'b1;

      assign in_query = {frames, count};
    end else begin : g_wide
      wire unused = i_query_frame;

      assign in_query = count;
    end
  endgenerate

  // Groups lie within a frame: in an 8-bit one the fourth round has no effect.
  wire [3:0] group_mask = {i_rounds[2] & (BITS > 3), i_rounds[1:0], 1'b1};
  wire [3:0] in_group = in_query[3:0] & group_mask;

  assign o_first = count == 0;
  assign o_last = &count;
  // There are BITS + 1 check bits. Counting up, BITS is the first to hold all its ones.
  assign o_check_last = &(count | ~BITS[BITS-1:0]);
  assign o_group_first = in_group == 0;
  assign o_group_last = in_group == group_mask;
  assign o_addressing = in_query < ADDRESS_SLOTS;
  assign o_answering = &in_query;
endmodule
