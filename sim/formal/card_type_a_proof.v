// tk_card_type_a, on the air's real timing, from any power-up state and under any pauses, memory
// and user. card_type_a_monitor.vh has the claims.
module card_type_a_proof #(
    parameter integer STEERED = 0
) (
    input wire       i_clk,
    input wire       i_reset,
    input wire       i_heard,
    input wire       i_memory,
    input wire       i_user_holds,
    input wire       i_user_counts,
    input wire       i_user_refuses,
    input wire       i_own_bit,
    input wire [2:0] i_dice
);
`ifdef YOSYS  // it does not find the width of a signal in another module
  wire [7:0] \block.position , \block.header ;
  wire [3:0] \block.o_argument ;
  wire [15:0] \block.frames.crc ;
`endif

  localparam [0:0] FREE = STEERED == 0;

  reg [1:0] started = 0;
  wire i_rst = !started[1] || (i_reset && FREE);
  wire steered, i_symbol, i_fresh, i_settled, i_quarter, i_due, i_subcarrier;
  wire [1:0] i_phase;
  wire [5:0] unused_air;

  card_reader_monitor reader (i_clk, !i_rst, 56'd0, i_dice, steered);
  tk_nfc_air_core air (
      i_clk, i_rst, FREE ? i_heard : steered, 1'b0, 1'b0, 1'b0, i_fresh, i_symbol, i_settled,
      unused_air[0], unused_air[1], unused_air[2], unused_air[3], unused_air[4],
      i_quarter, i_phase, i_due, i_subcarrier, unused_air[5], 1'b0);

  wire o_load, o_moves, o_step, o_bit, o_end, o_replying, o_own, o_accept;
  wire [8:0] o_address;
  wire [3:0] o_argument;
  wire i_data = i_memory && FREE, i_hold = i_user_holds && FREE, i_wrong = i_user_refuses && FREE;
  wire i_count = i_user_counts && i_hold && !block.frames.receiving && !o_replying;
  wire i_has_body = !o_argument[1];
  wire unused = ^{o_load, o_moves, o_step, o_bit, o_address, o_own, o_argument};

  tk_card_type_a block (.*);

  `define TYPE_A block
  `include "card_type_a_monitor.vh"
  `undef TYPE_A

  always @(posedge i_clk) started <= {started[0], 1'b1};

  always @* begin
    lemma_started : assert (started != 2'b10);
    if (started[1]) begin
      own_command_taken : cover (o_accept);
      request_ignored : cover (o_end && halted && first == 8'h26);
    end
  end
endmodule
