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
    output wire       o_subcarrier  // high in the first 8 of every 16 clocks from an o_edge
);
  // The timer's value at a turn.
  localparam [8:0] TURN = 9'b110110100;

  // These bits are stored inverted, as a search found that to save gates.
  localparam [16:0] INVERTED = {1'b1, 7'b0010011, 9'h1ff};

  reg calm, pause, fresh;
  reg [16:0] stored;
  wire [6:0] cycle;
  wire [8:0] timer;

  assign {o_sending, cycle, timer} = stored ^ INVERTED;

  // `calm` remembers a pause that no clock edge saw. Only `pause` looks at it, so
  // the tag cannot take a runt pulse in two ways.
  always @(posedge i_clk or posedge i_pause)
    if (i_pause) calm <= 1'b0;
    else calm <= 1'b1;

  always @(posedge i_clk) pause <= i_rst | ~(calm | i_deaf);

  // Bits 6 and 5 count quarters of a bit time: 00, 01, 11, 10. From 13, they step
  // at the two thresholds, and on the standard's grid 84 clocks after the pause.
  wire carry = &cycle[4:0];
  wire quarter = carry & ~pause;
  wire [1:0] quarters = carry ? {cycle[5], ~cycle[6]} : cycle[6:5];
  wire [6:0] next_cycle = pause ? 7'd13 : {quarters, cycle[4:0] + 5'd1};

  always @(posedge i_clk) fresh <= pause | fresh & ~(quarter & cycle[6:5] == 2'b10);

  // A shift register of period 511 that steps on every clock. As 128 and 511
  // have no common factor, it counts bit times as well, and needs no enable.
  wire [8:0] next_timer = {timer[7:0], ~fresh & ~(timer[8] ^ timer[4])};
  wire next_sending = ~pause & (o_edge ? i_send : o_sending);

  always @(posedge i_clk) stored <= {next_sending, next_cycle, next_timer} ^ INVERTED;

  assign o_fresh   = fresh;
  assign o_symbol  = pause & (~fresh | cycle[6]);
  assign o_settled = fresh & quarter & cycle[6:5] == 2'b01;
  assign o_edge    = quarter & cycle[6:5] == 2'b11;
  assign o_turn    = o_edge & timer == TURN;
  assign o_beacon  = timer[2];
  // Manchester: a 1 has the subcarrier in its first half.
  assign o_load    = o_sending & o_subcarrier & (i_bit ^ cycle[5]);

  assign o_quarter    = quarter;
  assign o_phase      = cycle[6:5];
  assign o_subcarrier = ~cycle[3];
  // The timer starts at time 117, so at 1140 it has gone round twice and made one step,
  // to the value 1. At no earlier end of phase 10 are its low bits 01.
  assign o_due        = quarter & cycle[6:5] == 2'b10 & timer[1:0] == 2'b01;
endmodule
