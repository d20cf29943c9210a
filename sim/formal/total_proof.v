// tk_total, from any state and with any gaps: WIDTH steps of a wipe start it anew,
// and its outputs then name the counts that they should, lap after lap.
module total_proof #(
    parameter integer WIDTH   = 11,
    parameter integer STEERED = 0    // 1 allows no second wipe, for covers and seeded faults
) (
    input wire i_clk,
    input wire i_step,
    input wire i_wipe
);
  localparam integer LAP = WIDTH == 11 ? 2047 : 3570, MARK = 7, LATER = 24;

`ifdef YOSYS  // it does not find the width of a signal in another module
  wire [WIDTH-1:0] \block.core.state ;
`endif

  reg [WIDTH-1:0] wiped = 0;  // a 1 for each step of this wipe
  reg counting = 0;
  reg [12:0] count;

  wire wipe = STEERED == 0 ? i_wipe : !counting;
  wire o_mark, o_later;
  wire [WIDTH-1:0] value;

  tk_total #(WIDTH, MARK, LATER) block (.*, .i_wipe(wipe));
  count_monitor #(WIDTH, WIDTH == 11 ? 'h500 : 'h980) register (count, value);

  always @(posedge i_clk)
    if (i_step) begin
      wiped <= wipe ? {wiped[WIDTH-2:0], 1'b1} : 0;
      count <= wipe || count == 13'(LAP - 1) ? 0 : count + 1;
      if (wipe) counting <= &wiped[WIDTH-2:0];
    end

  always @* begin
    lemma_wiped : assert ((block.core.state & wiped) == 0);
    if (counting) begin
      lemma_count : assert (block.core.state == value && count < 13'(LAP));
      mark_comes_once_a_lap : assert (o_mark == (count == 13'(MARK)));
      if (count >= 13'(MARK) && count <= 13'(LATER))
        later_comes_in_its_turn : assert (o_later == (count == 13'(LATER)));

      about_to_wrap : cover (count == 13'(LAP - 1));
    end
  end
endmodule
