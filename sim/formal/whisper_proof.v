// WHISPER = 1 only routes tk_nfc_core's waveform to two pins: draws to o_whisper, and beacons to
// o_load. So all that is proved of the tag and the card holds for the two pins together. Two cores get
// the same inputs, which are free, hooks and all. They start alike, in any state that a reset can
// leave and in many more.
//
// One case is left out of the waveform. If i_skip rises in a draw, the rest of that frame is loud.
// Its bits are then all 1s, since no raw bit reaches o_load in any state: see whisper_cone.sh.
module whisper_proof (
    input wire i_clk,
    input wire i_rst,
    input wire i_pause,
    input wire i_random,
    input wire i_allow,
    input wire i_skip,
    input wire i_yield,
    input wire i_key_shift,
    input wire i_key_bit,
    input wire i_spare_shift,
    input wire i_spare_bit
);
`ifdef YOSYS  // it does not find the width of a signal in another module
  wire [4:0] \loud.air.left , \hushed.air.left ;
  wire [11:0] \loud.air.stored , \hushed.air.stored ;
  wire [87:0] \loud.sum , \hushed.sum ;
  wire [10:0] \loud.total , \hushed.total ;
`endif

  wire load, never, beacons, draws;
  wire [109:0] others, same_others;

  `define PORTS(o) .*, .o_key(o[63:0]), .o_spare(o[98:64]), .o_phase(o[100:99]), .o_sample(o[101]), \
      .o_key_valid(o[102]), .o_free(o[103]), .o_symbol(o[104]), .o_fresh(o[105]), .o_settled(o[106]), \
      .o_quarter(o[107]), .o_due(o[108]), .o_subcarrier(o[109])
  tk_nfc_core #(.QUIET(3)) loud (`PORTS(others), .o_load(load), .o_whisper(never));
  tk_nfc_core #(.QUIET(3), .WHISPER(1)) hushed (`PORTS(same_others), .o_load(beacons), .o_whisper(draws));
  `undef PORTS

  `define STATE(p) {p.air.calm, p.air.pause, p.air.fresh, p.air.left, p.air.stored, p.sum, p.total, \
                    p.parity, p.passed, p.o_key_valid, p.awake, p.draw, p.zero}
  wire same = `STATE(loud) == `STATE(hushed);
  `undef STATE

  reg alike = 0;  // they have held the same bits, and not in a beacon with a 0 in it
  reg cut = 0;  // the tag has fallen asleep in the draw that it is sending

  wire sound = !loud.sending || loud.draw || cut || !loud.parity;

  always @(posedge i_clk) begin
    alike <= alike || same && sound;
    cut   <= loud.sending && (cut || loud.draw && !loud.awake);
  end

  always @* begin
    no_whisper_unless_asked : assert (!never);
    if (alike) begin
      lemma_same : assert (same);
      lemma_beacon_is_all_ones : assert (sound);

      nothing_else_changes : assert (others == same_others);
      if (loud.draw) draws_are_only_whispered : assert ({beacons, draws} == {1'b0, load});
      if (!loud.draw && !cut) beacons_are_only_loud : assert ({beacons, draws} == {load, 1'b0});

      a_beacon_is_sent : cover (beacons);
      a_draw_sends_a_0 : cover (draws && loud.parity);
    end
  end
endmodule
