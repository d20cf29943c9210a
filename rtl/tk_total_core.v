// The NFC tag's Berger count. The check part of the code is unary: the reader
// pads its message until the count comes full circle. So the count need only
// know a few of its values, and is a shift register with feedback.
//
// Each rising edge with i_step high counts one. With i_wipe high a step shifts
// in 0, so WIDTH such steps make the count 0. It wraps after 2047 steps if WIDTH
// is 11, and after 3570 if it is 12.
//
// o_mark is high at the count MARK. o_later is low from there up to the count
// LATER, at which it is high; at other counts it means nothing.
//
// Once the counting is done its flip-flops can serve a cipher: with i_plain high, a
// step shifts o_state up and takes i_bit.
/* verilator lint_off TIMESCALEMOD */
module tk_total_core #(
    parameter integer WIDTH = 11,  // 11 or 12
    parameter integer MARK  = 7,
    parameter integer LATER = 24   // above MARK
) (
    input  wire i_clk,
    input  wire i_step,
    input  wire i_wipe,
    output wire o_mark,
    output wire o_later,

    input  wire             i_plain,
    input  wire             i_bit,
    output wire [WIDTH-1:0] o_state
);
  localparam [11:0] TAPS = WIDTH == 11 ? 12'h500 : 12'h980;

  generate
    if (WIDTH != 11 && WIDTH != 12) begin : g_bad_width
      tk_error_total_width_must_be_11_or_12 error ();
    end
  endgenerate

  function [WIDTH-1:0] next(input [WIDTH-1:0] now);
    next = {now[WIDTH-2:0], ~^(now & TAPS[WIDTH-1:0])};
  endfunction

  function [WIDTH-1:0] after(input integer steps);
    integer step;
    begin
      after = 0;
      for (step = 0; step < steps; step = step + 1) after = next(after);
    end
  endfunction

  // Enough bits to tell the count `last` from those since `first`, none of which can be spared.
  function [WIDTH-1:0] telling(input integer first, input integer last);
    integer place, step;
    reg [WIDTH-1:0] start, goal, earlier, fewer;
    begin
      start   = after(first);
      goal    = after(last);
      telling = ~0;
      for (place = 0; place < WIDTH; place = place + 1) begin
        fewer        = telling;
        fewer[place] = 1'b0;
        earlier      = start;
        for (step = first; step < last; step = step + 1) begin
          if ((earlier & fewer) == (goal & fewer)) fewer = telling;
          earlier = next(earlier);
        end
        telling = fewer;
      end
    end
  endfunction

  localparam [WIDTH-1:0] AT_MARK = after(MARK), AT_LATER = after(LATER);
  localparam [WIDTH-1:0] TELLING = telling(MARK, LATER);

  wire [WIDTH-1:0] state;
  wire [WIDTH-1:0] counted = next(state) & ~{{(WIDTH - 1) {1'b0}}, i_wipe};

  tk_register #(
      .WIDTH(WIDTH)
  ) register (
      .i_clk(i_clk),
      .i_en (i_step),
      .i_d  (i_plain ? {state[WIDTH-2:0], i_bit} : counted),
      .o_q  (state)
  );

  assign o_state = state;
  assign o_mark  = state == AT_MARK;
  assign o_later = (state & TELLING) == (AT_LATER & TELLING);
endmodule
