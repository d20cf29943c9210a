// tk_syndrome holds between steps, a step is linear, and 88 steps of a wipe leave
// nothing of what it held, at either width, and more steps change nothing. Three blocks take
// two streams and their XOR for one clock, and then a wipe.
//
// Bounded: 92 clocks, which is enough since the blocks start in any state.
module syndrome_proof #(
    parameter integer WIDTH = 88
) (
    input wire i_clk,
    input wire i_go,
    input wire i_a,
    input wire i_b
);
  localparam [7:0] WIPE_STEPS = 88;

  reg [7:0] clocks = 0;
  reg stepped, was_linear;
  reg [WIDTH-1:0] old;

  wire i_wipe = clocks > 0, i_step = i_go || i_wipe;
  wire [WIDTH-1:0] a, b, both;

  tk_syndrome #(WIDTH) of_a (.*, .i_bit(!i_wipe && i_a), .o_sum(a));
  tk_syndrome #(WIDTH) of_b (.*, .i_bit(!i_wipe && i_b), .o_sum(b));
  tk_syndrome #(WIDTH) of_both (.*, .i_bit(i_a != i_b), .o_sum(both));

  always @(posedge i_clk) begin
    clocks <= clocks + 8'(clocks < 255);
    {stepped, was_linear, old} <= {i_step, both == (a ^ b), a};
  end

  always @* begin
    if (clocks == 1 && !stepped) sum_holds_between_steps : assert (a == old);
    if (clocks == 1 && was_linear) step_is_linear : assert (both == (a ^ b));
    if (clocks > WIPE_STEPS) wipe_leaves_nothing : assert (a == b && (clocks == WIPE_STEPS + 1 || a == old));

    linear_step_taken : cover (clocks == 1 && was_linear && a != old);
    old_bits_in_mid_wipe : cover (clocks == 10 && a != b);
  end
endmodule
