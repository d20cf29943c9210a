// tk_nfc_air keeps the protocol's times, from any power-up state and under any pauses.
module nfc_air_proof #(
    parameter integer STEERED = 0  // 1 makes pauses rare, for covers and seeded faults
) (
    input wire        i_clk,
    input wire        i_reset,
    input wire        i_heard,
    input wire        i_deaf,
    input wire        i_send,
    input wire        i_bit,
    input wire [10:0] i_dice
);
`ifdef YOSYS  // it does not find the width of a signal in another module
  wire [4:0] \block.core.left ;
  wire [8:0] \block.core.timer ;
  wire [1:0] \block.core.o_phase ;
`endif

  reg [1:0] started = 0;
  reg sending;

  wire i_rst = !started[0] || (i_reset && STEERED == 0);
  wire i_pause = i_heard && (STEERED == 0 || &i_dice[7:0] && (age < 127 || &i_dice));
  wire o_fresh, o_symbol, o_settled, o_edge, o_turn, o_beacon, o_sending, o_load;
  wire paused, fresh, symbol, settled, bit_ends, turn;
  wire [6:0] age;
  wire [15:0] at;

  tk_nfc_air block (.*);
  nfc_air_monitor protocol (
      .*, .i_registers({block.core.calm, block.core.pause, block.core.fresh, block.core.o_phase,
                        block.core.left, block.core.timer}));

  // A turn comes 1364 clocks after a pause, and ends a period.
  localparam [15:0] LAST = 511 * 128 - 1, DUE = LAST - (1364 - 1140), AT_PAUSE = LAST - (1364 - 2);
  localparam [7:0] PHASES = {2'b11, 2'b01, 2'b00, 2'b10};  // of the quarters after a bit's edge

  always @(posedge i_clk) begin
    started <= {started[0], 1'b1};
    sending <= !paused && (bit_ends ? i_send : sending);
  end

  always @* begin
    lemma_started : assert (started != 2'b10);
    if (started[1]) begin
      a_pause_counts_once : assert ({o_symbol, o_settled} == {symbol, settled});
      a_short_gap_is_a_zero : assert (o_fresh == fresh);
      turns_are_on_the_grid : assert ({o_edge, o_turn} == {bit_ends, turn});
      if (bit_ends && at[15:7] <= 9) a_beacon_has_ten_bits : assert (o_beacon == (at[15:7] == 9));
      load_is_manchester :
      assert ({o_sending, o_load} == {sending, sending && !at[3] && i_bit != at[6]});
      quarters_are_on_the_grid :
      assert ({block.core.o_quarter, block.core.o_phase, block.core.o_subcarrier} ==
              {!paused && &at[4:0], PHASES[2*at[6:5]+:2], !at[3]});
      if (at >= AT_PAUSE && at <= DUE && !paused) due_comes_first_at_1140 : assert (block.core.o_due == (at == DUE));

      split_pause : cover (paused && age > 0 && !symbol);
      zero_heard : cover (symbol && fresh);
      beacon_cut_short : cover (paused && sending && at < 1280);
    end
  end
endmodule
