// The string's one address pointer, and Cascade's eight shuffles.
//
// The cursor is a shift register that runs through all 2^BITS values: an LFSR
// with the zero state spliced in. The address is the cursor XOR a 3-bit order.
// That XOR scrambles the distances along the LFSR's cycle, so each order is a
// fresh shuffle for the price of three gates.
//
// On a rising edge:
//   i_advance  moves the cursor on
//   i_load     shifts the order's top bit into the cursor
//   i_rewind   returns the cursor to 0, once given REWIND_STEPS times
//   i_select   shifts i_bit into the order
// At most one of the first three may be high.
/* verilator lint_off TIMESCALEMOD */
module tk_address #(
    parameter integer BITS = 12,  // 8 to 14
    parameter integer REWIND_STEPS = 32
) (
    input  wire            i_clk,
    input  wire            i_advance,
    input  wire            i_load,
    input  wire            i_rewind,
    input  wire            i_select,
    input  wire            i_bit,
    output wire [BITS-1:0] o_address,
    output wire [     2:0] o_order,
    output wire            o_mark,     // the cursor is at one of 16 places where a hop ends
    output wire            o_last      // the next cursor is 0
);
  // Primitive polynomials. The long ones are chosen to space the marks evenly, for short hops.
  localparam [13:0] TAPS =
      BITS == 8  ? 14'h00b8 : BITS == 9  ? 14'h0110 : BITS == 10 ? 14'h0240 :
      BITS == 11 ? 14'h0500 : BITS == 12 ? 14'h0829 : BITS == 13 ? 14'h1013 : 14'h2106;

  wire [BITS-1:0] cursor;

  wire splice = cursor[BITS-2:0] == 0;
  wire feedback = ^(cursor & TAPS[BITS-1:0]) ^ splice;
  wire incoming = (i_advance & feedback) | (i_load & o_order[2]);

  // Shifting in zeros is a free way to rewind, if there are steps enough.
  wire wipe_cursor = REWIND_STEPS < BITS && i_rewind;

  tk_register #(
      .WIDTH(BITS)
  ) cursor_register (
      .i_clk(i_clk),
      .i_en (i_advance | i_load | i_rewind),
      .i_d  (wipe_cursor ? {BITS{1'b0}} : {cursor[BITS-2:0], incoming}),
      .o_q  (cursor)
  );

  tk_register #(
      .WIDTH(3)
  ) order_register (
      .i_clk(i_clk),
      .i_en (i_select),
      .i_d  ({o_order[1:0], i_bit}),
      .o_q  (o_order)
  );

  assign o_address = {cursor[BITS-1:3], cursor[2:0] ^ o_order};
  assign o_mark = cursor[BITS-5:0] == 1;
  assign o_last = splice & cursor[BITS-1];
endmodule
