// For nfc_proof: how the tag's registers stand to the monitors'. The lemmas are proved
// with the rules, not assumed, so a mistake here can only make the proof fail.
localparam integer T = KEY_BITS == 64 ? 11 : 12;

`ifdef YOSYS  // it does not find the width of a signal in another module
wire [1:0] \tag.pairing.air.phase ;
wire [4:0] \tag.pairing.air.left ;
wire [8:0] \tag.pairing.air.timer ;
wire [SUM_BITS-1:0] \tag.pairing.syndrome_block.o_sum ;
wire [T-1:0] \tag.pairing.total_block.state ;
`endif

wire [18:0] i_registers = {tag.pairing.air.calm, tag.pairing.air.pause, tag.pairing.air.fresh,
                           tag.pairing.air.phase, tag.pairing.air.left, tag.pairing.air.timer};
wire [2:0] key_pins = {tag.pairing.syndrome_block.i_step, tag.pairing.syndrome_block.i_wipe,
                       tag.pairing.syndrome_block.i_bit};
wire [T-1:0] tally = tag.pairing.total_block.state, counted;
wire tally_is_count = tally == counted;

// One register counts the opening's turns, the pairing, and the closing's turns.
count_monitor #(T, T == 11 ? 'h500 : 'h980) register (
    phase == OPENING ? turns : OPENING_TURNS + (accepted ? turns : count), counted);

// The count, with what is still to come of the reader's present pause.
wire [13:0] heard = 14'(count) + 14'(phase == PAIRING && age < 51) + (unheard ? 14'(worth) : 0);

always @* begin
  lemma_started : assert (started != 2'b10 && (started != 2'b01 || just_reset));
  if (started[0]) begin
    lemma_phase : assert (tag.pairing.quiet == quiet && turns <= (quiet ? last_turn : 0) && count <= TOTAL);
    lemma_key : assert (o_key == tag.pairing.syndrome_block.o_sum[SUM_BITS-1-:KEY_BITS]);
    lemma_accepted : assert (accepted ? count == TOTAL && !failed : !had_key);
    lemma_opening :
    assert (phase == OPENING ? paused == just_reset && {count, failed} == 0 : wiping == 0);
    if (phase == CLOSING)
      lemma_closing : assert (paused ? age == 51 && turns == 0 : age > 50 || turns == 1);
    if (just_reset) lemma_reset : assert ({phase, turns, wiping} == {OPENING, 13'd0, WIPE_STEPS});
  end
  if (started[0] && !just_reset) begin
    if (wiping > 0) lemma_wiping : assert (turns == 0 && 9'(age) + 9'(wiping) < 9'(WIPE_STEPS));
    if (phase == OPENING && fresh)
      lemma_tally_clears : assert (turns == 0 && (tally & ~({T{1'b1}} << age)) == 0);
    if (phase == OPENING ? !fresh : phase != DONE) lemma_tally : assert (tally_is_count);
    lemma_frame : assert (tag.pairing.sending == sending && (quiet ||
                          {tag.pairing.draw, tag.pairing.zero, tag.pairing.parity} == {one, had_zero, odd}));
    if (phase == PAIRING) lemma_passed : assert (tag.pairing.passed == !failed);
    if (sending) lemma_sending : assert (!quiet && age == 127 && (one || (!odd && at[15:7] <= 9)));
    lemma_silent : assert (!sending ? silent <= 10'(at[15:7]) : at == 0 ? !odd :
                           silent == 0 && (loaded || at[6:0] <= (odd ? 64 : 0)));
    lemma_fill : assert (!paused || sent);
    if (!unruly) begin
      lemma_told : assert (told <= TOTAL && (altered ? heard < 14'(told) : heard == 14'(told)));
      lemma_gap : assert (sent_before ? width > 0 && (age < width || (unheard && (zero || !fresh)))
                                      : !unheard && width == 0 && age >= gap);
    end
  end
end
