// tk_nfc and tk_nfc_air behave at their ports as the released ones do, whose names here start with
// old_. Both power up in any state, the first clock is a reset, and all inputs are free. They are
// compared from the second clock after it, if their hashes then hold the same bits.
//
// The released tag goes on wiping its hash all through the opening silence. So this takes as given
// what syndrome_proof shows of its block: after 88 steps of a wipe, more change nothing.
module released_proof #(
    parameter integer KEY_BITS = 64,
    parameter integer QUIET    = 8
) (
    input wire i_clk,
    input wire i_reset,
    input wire i_pause,
    input wire i_random,
    input wire i_deaf,
    input wire i_send,
    input wire i_bit
);
  localparam integer SUM_BITS = KEY_BITS == 64 ? 88 : 154, TOTAL_BITS = KEY_BITS == 64 ? 11 : 12;
  localparam [6:0] WIPE_STEPS = 88;

  // Yosys does not find the width of a signal in another module.
  wire [SUM_BITS-1:0] \tag.pairing.sum , \old_tag.sum ;
  wire [TOTAL_BITS-1:0] \tag.pairing.total , \old_tag.total_block.state ;
  wire [1:0] \tag.pairing.air.phase , \air.core.phase ;
  wire [4:0] \tag.pairing.air.left , \air.core.left ;
  wire [6:0] \old_tag.air.cycle , \old_air.cycle ;
  wire [8:0] \tag.pairing.air.timer , \air.core.timer , \old_tag.air.timer , \old_air.timer ;

  reg [1:0] started = 0;
  wire i_rst = !started[0] || i_reset;

  always @(posedge i_clk) started <= {started[0], 1'b1};

  // ---- The air interface ----

  wire [6:0] pins, old_pins;
  wire beacon, old_beacon, air_edge;
  wire [15:0] air_at;

  tk_nfc_air air (i_clk, i_rst, i_pause, i_deaf, i_send, i_bit, pins[0], pins[1], pins[2], pins[3],
                  pins[4], beacon, pins[5], pins[6]);
  old_tk_nfc_air old_air (i_clk, i_rst, i_pause, i_deaf, i_send, i_bit, old_pins[0], old_pins[1],
                          old_pins[2], old_pins[3], old_pins[4], old_beacon, old_pins[5], old_pins[6]);
  released_air_monitor air_times (
      .*, .at(air_at), .bit_ends(air_edge), .paused(), .age(),
      .i_registers({air.core.calm, air.core.pause, air.core.fresh, air.core.phase, air.core.left, air.core.timer}),
      .i_released({old_air.calm, old_air.pause, old_air.fresh, old_air.cycle, old_air.timer}));

  // o_beacon has a meaning only at the ten edges after a turn.
  always @*
    if (started[1])
      air_is_the_same : assert (pins == old_pins && (beacon == old_beacon || !air_edge || air_at[15:7] > 9));

  // ---- The tag ----

  wire [KEY_BITS+2:0] ports, old_ports;
  wire paused;
  wire [6:0] age;
  wire [15:0] at;

  reg was_compared = 0, second = 0;
  wire same_sum = tag.pairing.sum == old_tag.sum;
  wire compared = was_compared || (second && same_sum);

  tk_nfc #(KEY_BITS, QUIET) tag (
      i_clk, i_rst, i_pause, i_random, ports[0], ports[1], ports[KEY_BITS+2:3], ports[2]);
  old_tk_nfc #(KEY_BITS, QUIET) old_tag (
      i_clk, i_rst, i_pause, i_random, old_ports[0], old_ports[1], old_ports[KEY_BITS+2:3], old_ports[2]);
  released_air_monitor tag_times (
      .*, .bit_ends(), .i_deaf(old_tag.quiet), .started(started[1] && !compared ? 2'b00 : started),
      .i_registers({tag.pairing.air.calm, tag.pairing.air.pause, tag.pairing.air.fresh,
                    tag.pairing.air.phase, tag.pairing.air.left, tag.pairing.air.timer}),
      .i_released({old_tag.air.calm, old_tag.air.pause, old_tag.air.fresh, old_tag.air.cycle, old_tag.air.timer}));

  wire [SUM_BITS-1:0] \old_tag.syndrome_block.register.i_d ;
  wire wiped = old_tag.opening && !paused && age >= WIPE_STEPS;
  wire as_given = !wiped || old_tag.syndrome_block.register.i_d == old_tag.sum;

  always @(posedge i_clk) {was_compared, second} <= {compared && as_given, started == 2'b01};

  wire same_total = tag.pairing.total == old_tag.total_block.state;
  wire [TOTAL_BITS-1:0] differing = tag.pairing.total ^ old_tag.total_block.state;

  always @* begin
    lemma_started : assert (started != 2'b10 && (started[1] || !(was_compared || second)));
    if (started == 2'b01) lemma_reset : assert (old_tag.opening && tag.pairing.opening);
    if (second) lemma_second : assert (old_tag.opening && tag.pairing.opening && age == 0);
    if (started[1]) lemma_asleep : assert (!second || !(old_tag.sending || tag.pairing.sending));
    if (compared) begin
      tag_is_the_same : assert (ports == old_ports);
      lemma_state : assert (same_sum && {tag.pairing.awake, tag.pairing.sending} == {old_tag.awake, old_tag.sending});
      lemma_total :
      assert (old_tag.opening && old_tag.fresh ? (differing & ~({TOTAL_BITS{1'b1}} << age)) == 0 : same_total);
      if (old_tag.awake || old_tag.sending)
        lemma_frame :
        assert ({tag.pairing.draw, tag.pairing.zero, tag.pairing.parity} == {old_tag.draw, old_tag.zero, old_tag.parity});
      if (old_tag.awake && !old_ports[2]) lemma_passed : assert (tag.pairing.passed == old_tag.passed);
      if (old_tag.sending)
        lemma_sending : assert (age == 127 && (old_tag.awake || paused) && (old_tag.draw || at[15:7] <= 9));
    end
  end
endmodule

// nfc_air_monitor, and how the released registers stand to it. Their timer steps on every clock.
module released_air_monitor (
    input  wire        i_clk,
    input  wire        i_rst,
    input  wire        i_pause,
    input  wire        i_deaf,
    input  wire [ 1:0] started,
    input  wire [18:0] i_registers,
    input  wire [18:0] i_released,
    output wire        paused,
    output wire [ 6:0] age,
    output wire [15:0] at,
    output wire        bit_ends
);
  wire fresh, symbol, settled, turn;
  nfc_air_monitor times (.*);

  reg [8:0] steps;
  always @(posedge i_clk) steps <= fresh || steps == 510 ? 0 : steps + 1;

  // The clocks from the end of `fresh` to the first turn, less whole laps of the timer.
  localparam [9:0] AT_TURN = (1364 - 116) % 511;
  wire [9:0] laps = 10'(at[15:9]) + 10'(at[8:0]) + AT_TURN - 10'(steps);
  wire [8:0] timer;

  count_monitor #(9, 'h110) register (13'(steps), timer);

  always @* begin
    if (started[0]) lemma_pause : assert (i_released[18:17] == i_registers[18:17]);
    if (started[1]) begin
      lemma_grid : assert (i_released[16:9] == {i_registers[16:14], ~i_registers[13:9]});
      if (fresh) lemma_timer_clears : assert ((i_released[8:0] & ~(9'h1ff << age)) == 0);
      if (age > 0) lemma_steps : assert (fresh ? steps == 0 : steps < 511 && (laps == 0 || laps == 511));
      if (!fresh) lemma_timer : assert (i_released[8:0] == timer);
    end
  end
endmodule
