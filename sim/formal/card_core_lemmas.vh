// For card_core_proof: how the card's registers stand to the monitors'. The lemmas are proved
// with the claims, not assumed, so a mistake here can only make the proof fail.
wire [2:0] job = card.life.job;
wire armed = card.life.armed, own = card.type_a.own, pending = card.life.pending;
wire booting = job == 0, loading = job == 1, writing_key = job == 7, checking_key = job == 5;

wire in_body = position < 128;
wire filling = own && in_body && (receiving || loud);
wire answering = own && answer && !faulty;
wire [7:0] purpose_bits = position - 56;

always @* begin
  lemma_started : assert (started != 2'b10);
  if (started[1]) begin
    lemma_free : assert (card.free || !(receiving || replying || stage != NONE || card.cipher_busy));
    lemma_boot : assert (booting == !booted && (booted || (fetching_flag == !pending && !card.cipher_busy)));
    if (booting || loading) lemma_start : assert (!armed && !replying && stage == NONE && !erasing && !card.life.keep);
    if (working)
      lemma_working :
      assert (!receiving && !loud && (!replying || own) &&
              (loading || writing_key ? in_body : checking_key ? !in_body : position == 0));
    if (!working && shows_private) lemma_public : assert (pending && !in_access);
    if (erasing) lemma_erasing : assert (!card.life.keep && stage == NONE && !receiving && !replying);

    if (replying && own && !working) lemma_reply : assert (loud ? position <= 72 : position == 0);
    if (card.encrypting && (receiving || loud)) lemma_encrypting : assert (filling && position >= 64);
    if (filling && position > 56 && position < 64)
      lemma_purpose :
      assert (8'(card.block >> 64 - purpose_bits) == (card.life.purpose & ~(8'hff << purpose_bits)));
    if (filling && nonce && position > 8'(n) && position < 64)
      lemma_drawn : assert (stage == DRAWING && card.block[n-position[5:0]] == drawn);

    if (receiving && filling && position > 0 && !faulty) lemma_argument : assert (card.type_a.o_argument < 4);

    lemma_stage : assert (stage <= OBEYING && (stage < ENCRYPTING || card.life.keep == order));
    if (stage == ENCRYPTING || stage == OBEYING) lemma_between_frames : assert (!receiving);
    if ((stage == ENCRYPTING || stage == WAITING) && replying) lemma_nonce_ends : assert (filling && position >= 64);
    if (stage == WAITING) lemma_waiting : assert (!card.encrypting && (!receiving || !in_body || position <= 8'(n)));
    if (stage == ANSWERED) lemma_answered : assert (receiving && in_body && position > 8'(n));
    if (stage == OBEYING) lemma_obeying : assert (!loud);
    if (stage != OBEYING && stage != NONE) lemma_idle : assert (!working);
    if (stage == WAITING && (!receiving || !in_body || answering))
      lemma_wanted : assert (card.block[n-(receiving && in_body ? position[5:0] : 0)] == wanted);
    if (armed)
      lemma_armed :
      assert (working ? erasing || stage == OBEYING : stage == NONE ?
              receiving && in_body && position > 8'(n) && !answering : stage != DRAWING && stage != OBEYING);
  end
end
