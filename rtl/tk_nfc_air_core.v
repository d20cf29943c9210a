// The NFC tag's air interface: ISO 14443 Type A at 106 kbit/s. It times the
// reader's pauses, and the tag's replies from the end of the last one.
//
// Times are clocks of unbroken carrier since a pause, or since a reset, which acts
// as one. o_symbol, o_settled, o_edge, o_turn, o_quarter and o_due are strobes of
// one clock. Each `|` below is an o_quarter:
//
//   time     0    20      52      84      116     148     180     212
//   o_phase    00  |  01   |  11   |  10   |  00   |  01   |  11   |
//                      o_settled o_edge  o_fresh falls           o_edge
/* verilator lint_off TIMESCALEMOD */
module tk_nfc_air_core (
    input  wire i_clk,
    input  wire i_rst,
    input  wire i_pause,    // asynchronous; the clock may stop meanwhile
    input  wire i_deaf,     // ignore pauses
    input  wire i_send,     // at o_edge: the coming bit time is part of a frame
    input  wire i_bit,      // steady from one o_edge to the next
    output wire o_fresh,    // less than 116 clocks have passed: a pause now is a 0
    output wire o_symbol,   // a pause, and not the rest of one that was split
    output wire o_settled,  // 52 clocks have passed: the pause is over
    output wire o_edge,     // a bit time of the reply's grid ends
    output wire o_turn,     // the o_edge after 10 bit times, and every 511th from there
    output wire o_beacon,   // at the tenth o_edge after a turn, and at none before it
    output wire o_sending,
    output wire o_load,

    // For frames that are not the pairing's.
    output wire       o_quarter,    // a quarter of a bit time ends
    output wire [1:0] o_phase,      // which one that is
    output wire       o_due,        // first after 1140 clocks; later ones mean nothing
    output wire       o_subcarrier, // high in the first 8 of every 16 clocks from an o_edge

    // For flip-flops that change only at a reset, an o_symbol or an o_quarter. Under
    // TK_GATE_CLOCKS o_slow_clk leaves out most other edges of i_clk. Otherwise it is i_clk.
    output wire o_slow_clk,
    input  wire i_hurry      // it leaves out none while this and o_fresh are high
);
  // ---- On every clock: seven flip-flops, which take most of the tag's power ----

  reg calm, pause;

  // `calm` remembers a pause that no clock edge saw. Only `pause` looks at it, so
  // the tag cannot take a runt pulse in two ways.
  always @(posedge i_clk or posedge i_pause)
    if (i_pause) calm <= 1'b0;
    else calm <= 1'b1;

  always @(posedge i_clk) pause <= i_rst | ~(calm | i_deaf);

  // The clocks that are left of this quarter. The first ends at time 20, of which the synchroniser
  // takes 2. Then quarters end at the two thresholds, and on the standard's grid.
  localparam [4:0] FIRST_LEFT = 20 - 2;

  reg [4:0] left;

  always @(posedge i_clk) left <= pause ? FIRST_LEFT : left - 5'd1;

  wire carry = left == 0;
  wire quarter = carry & ~pause;

  // ---- The slow clock ----

  reg fresh;
  wire tick = carry | pause | i_rst | i_hurry & fresh;
  wire ticking;  // at an edge of o_slow_clk: it is a tick. All but the timer hold of themselves if not.

`ifdef TK_GATE_CLOCKS
`ifdef TK_SCAN
  wire i_scan_enable = 1'b0;  // synth/scan.ys makes it a port
`endif

  tk_clock_gate gate (
      .i_clk(i_clk),
      .i_en (tick),
`ifdef TK_SCAN
      .i_scan_enable(i_scan_enable),
`endif
      .o_clk(o_slow_clk)
  );

  assign ticking = 1'b1;
`else
  assign o_slow_clk = i_clk;
  assign ticking    = tick;
`endif

  // ---- On the slow clock ----

  // The timer is a shift register of period 511. It is 0 at time 116, and from there takes a step
  // a quarter: the other ticks come only in or before the clearing. As 4 and 511 have no common
  // factor, it comes round at an o_edge once in 511 bit times.
  function [8:0] stepped(input [8:0] now);
    stepped = {now[7:0], ~(now[8] ^ now[4])};
  endfunction

  // Its value at the o_quarter of that time.
  function [8:0] timer_at(input integer clocks);
    integer passed;
    begin
      timer_at = 0;
      for (passed = 116 + 32; passed < clocks; passed = passed + 32) timer_at = stepped(timer_at);
    end
  endfunction

  localparam integer FIRST_TURN = 84 + 10 * 128;
  localparam [8:0] AT_TURN = timer_at(FIRST_TURN);

  // Two bits are enough to tell these from the earlier values that matter: those at the nine
  // o_edges since the turn, and at the ends of phase 10. sim/formal/nfc_air_proof.v shows it.
  localparam [8:0] AT_BEACON = timer_at(FIRST_TURN + 10 * 128), AT_DUE = timer_at(1140);

  // `fresh` lasts only four quarters, so zeros are shifted in at three places.
  localparam [8:0] CLEARED = 9'b001001001;

  // These bits are stored inverted, which changes nothing but saves gates.
  localparam [11:0] INVERTED = {1'b1, 2'b10, 9'b111000000};

  reg [11:0] stored;
  wire [1:0] phase;
  wire [8:0] timer;

  assign {o_sending, phase, timer} = stored ^ INVERTED;

  wire next_sending = ~pause & (o_edge ? i_send : o_sending);
  wire [1:0] next_phase = pause ? 2'b00 : carry ? {phase[0], ~phase[1]} : phase;
  wire [8:0] next_timer = ticking ? stepped(timer) & ~({9{fresh}} & CLEARED) : timer;

  always @(posedge o_slow_clk) begin
    fresh  <= pause | fresh & ~(quarter & phase == 2'b10);
    stored <= {next_sending, next_phase, next_timer} ^ INVERTED;
  end

  assign o_fresh   = fresh;
  assign o_symbol  = pause & (~fresh | phase[1]);
  assign o_settled = fresh & quarter & phase == 2'b01;
  assign o_edge    = quarter & phase == 2'b11;
  assign o_turn    = o_edge & timer == AT_TURN;
  assign o_beacon  = timer[1:0] == AT_BEACON[1:0];
  // Manchester: a 1 has the subcarrier in its first half.
  assign o_load    = o_sending & o_subcarrier & (i_bit ^ phase[0]);

  assign o_quarter    = quarter;
  assign o_phase      = phase;
  assign o_subcarrier = left[3];
  assign o_due        = quarter & phase == 2'b10 & timer[1:0] == AT_DUE[1:0];
endmodule
