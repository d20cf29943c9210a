// o_wiped: every address of the RAM has been written since reset. It rises when
// the writes have followed the protocol's cursor, in one order, from 0 back to 0.
module wipe_monitor #(
    parameter integer BITS = 12
) (
    input  wire            i_clk,
    input  wire            i_rst,
    input  wire            i_write,
    input  wire [BITS-1:0] i_address,
    output reg             o_wiped
);
  localparam [7*16-1:0] ALL_TAPS = 112'h2106_1013_0829_0500_0240_0110_00b8;
  localparam [BITS-1:0] TAPS = ALL_TAPS[16*(BITS-8)+:BITS];

  function automatic [BITS-1:0] after(input [BITS-1:0] value);
    after = {value[BITS-2:0], ^(value & TAPS) ^ (value[BITS-2:0] == 0)};
  endfunction

  // Up to 64 more steps of a walk, {steps, value}, that stops at 0. One long loop is slow in Yosys.
  function automatic [BITS+15:0] walk_on(input [BITS+15:0] walk);
    integer i;
    walk_on = walk;
    for (i = 0; i < 64 && walk_on[BITS-1:0] != 0; i = i + 1)
      walk_on = {walk_on[BITS+:16] + 16'd1, after(walk_on[BITS-1:0])};
  endfunction

  // Steps from 0 until it first returns. No value can come twice on the way, or it never would.
  function automatic [15:0] period(input integer legs);
    integer i;
    reg [BITS+15:0] walk;
    walk = {16'd1, after(0)};
    for (i = 0; i < legs; i = i + 1) walk = walk_on(walk);
    period = walk[BITS+:16];
  endfunction

  localparam [15:0] PERIOD = period(1 << (BITS - 6));

  reg [BITS-1:0] cursor;
  reg [2:0] order;

  always @(posedge i_clk)
    if (i_rst) {o_wiped, cursor} <= 0;
    else if (i_write && !o_wiped) begin
      if (cursor == 0) order <= i_address[2:0];
      if ((i_address ^ cursor) == (cursor == 0 ? BITS'(i_address[2:0]) : BITS'(order)))
        {o_wiped, cursor} <= {after(cursor) == 0 && PERIOD == 1 << BITS, after(cursor)};
    end
endmodule
