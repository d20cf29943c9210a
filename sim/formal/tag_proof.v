// The lemmas that make tag_rules inductive: how the tag's registers stand to the
// monitors'. They are proved with the rules, not assumed, so a mistake here can
// only make the proof fail. A change inside the tag may need a change here.
module tag_proof #(
    parameter integer W       = 32,
    parameter integer M       = 4096,
    parameter integer STEERED = 0
) (
    input  wire           i_clk,
    input  wire           i_reset,
    input  wire           i_random,
    input  wire           i_slot,
    input  wire           i_bit,
    input  wire           i_ram_rdata,
    input  wire [   21:0] i_dice,
    output wire [   23:0] o_ports,
    // For secrecy_proof: the registers, less the bits not yet set since reset.
    output wire [   63:0] o_control,
    output wire [3*W-1:0] o_secrets
);
  `include "protocol_names.vh"
  localparam integer A = $clog2(M);

  tag_rules #(
      .W      (W),
      .M      (M),
      .STEERED(STEERED)
  ) r (
      .*
  );

`ifdef YOSYS  // it does not find the width of a signal in another module
  wire [W-1:0] \r.tag.hash_block.sum , \r.tag.hash_block.digest , \r.tag.hash_block.point ;
  wire [W-1:0] \r.protocol.digest , \r.protocol.point , \r.protocol.hash.product ;
  wire [QUERY_BITS-1:0] \r.tag.control.position.in_query , \r.protocol.in_query ;
  wire [BITS-1:0] \r.protocol.position , \r.protocol.hash.taken ;
  wire [BITS:0] \r.tag.berger_block.zeros , \r.protocol.zeros ;
  wire [A-1:0] \r.tag.address.cursor , \r.wipe.cursor ;
  wire [2:0] \r.tag.address_order , \r.protocol.order , \r.wipe.order ;
  wire [6:0] \r.overdue ;
  wire [2:0] \r.protocol.phase , \r.protocol.part ;
`endif

  // Plain names are the tag's signals.
  wire hello = r.tag.control.hello, distil = r.tag.control.distil, query = r.tag.control.query;
  wire confirm = r.tag.control.confirm, identify = r.tag.control.identify;
  wire verify = r.tag.control.verify, seed = r.tag.control.seed;
  wire data = r.tag.control.data, detour = r.tag.control.detour, check = r.tag.control.check;
  wire vote1 = r.tag.control.vote1, vote2 = r.tag.control.vote2, turn = r.tag.control.turn;
  wire ended = r.tag.control.ended, equal = r.tag.equal, parity = r.tag.parity;
  wire [W-1:0] sum = r.tag.hash_block.sum, digest = r.tag.hash_block.digest;
  wire [W-1:0] point = r.tag.hash_block.point;
  wire [QUERY_BITS-1:0] in_query = r.tag.control.position.in_query;
  wire [BITS:0] zeros = r.tag.berger_block.zeros;
  wire [A-1:0] cursor = r.tag.address.cursor;
  wire [2:0] order = r.tag.address_order;

  wire [2:0] phase = hello ? HELLO : distil ? DISTIL : query ? QUERY : confirm ? CONFIRM :
      identify ? IDENTIFY : verify ? VERIFY : seed ? SEED : EMIT;
  wire [BITS-1:0] count = in_query[BITS-1:0];
  wire hashed = distil || query || confirm, coded = !hashed && phase != EMIT;
  wire word = data || detour, vote = vote1 || vote2, hop = detour && query;
  wire unclocked = data && (confirm || phase == EMIT);  // a word with no slots
  wire over = !(word || check || vote || turn);
  wire drawing = hello && data;
  wire bad = r.bad_vote || r.bad_check || r.bad_digest;

  // The word's bits so far, as they lie in a shift register.
  wire [W-1:0] low = ~({W{1'b1}} << count);
  wire [2:0] order_set = drawing ? low[2:0] : 3'b111;
  wire [A-1:0] cursor_set = !drawing || (W < A && count != 0) ? {A{1'b1}} : A'(low);

  // The monitor moves on at a vote or a hop's slot, and the tag catches up.
  wire [2:0] new_phase = phase_after(phase, parity);
  wire [2:0] new_part =
      !equal ? ALARMED : phase == EMIT && parity ? SILENCE : first_part(new_phase);
  wire moved = turn && new_part != ALARMED && new_part != SILENCE;
  wire [2:0] part = turn ? new_part : ended ? (equal ? ACCEPTED : ALARMED) : over ? SILENCE :
      vote2 ? VOTE2 : vote1 || unclocked ? VOTE1 : check ? CHECK : detour && distil ? REPLY : BODY;
  wire [BITS-1:0] position = hop ? count + 1'b1 : turn || unclocked ? 0 : count;
  wire [QUERY_BITS-1:0] query_slots =
      turn ? in_query - QUERY_BITS'(count) : vote ? in_query + QUERY_BITS'(W) :
      in_query + QUERY_BITS'(hop);
  wire asked = query && word && in_query >= 24;

  wire [W-1:0] want_digest = r.protocol.digest, want_point = r.protocol.point;
  wire [W-1:0] shifted = want_digest << count, passed = want_digest >> (W - 32'(count));
  // The sum once the hop's 1 is hashed.
  wire [W-1:0] hop_sum = times_x(sum) ^ (digest[W-1] ? 0 : point);

  always @*
    if (r.started) begin
      lemma_part : assert (r.protocol.part == part);
      lemma_history : assert (r.verified == (r.protocol.phase >= SEED) &&
                              (!r.bad_vote || r.alarmed) && (!r.was_closed || r.closed));
      lemma_end : assert (part < SILENCE || part == ALARMED || (r.protocol.phase == EMIT && equal));
      lemma_ended : assert ((!r.had_alarm || r.alarm) && (!r.had_key || r.key_valid));
      lemma_bad : assert (distil && word ? !bad : equal == !bad);
      lemma_wiped : assert (r.wiped || (hello && !over));
      if (!over) begin
        lemma_phase : assert (r.protocol.phase == (moved ? new_phase : phase));
        lemma_position : assert (r.protocol.position == position && (!vote || count == 0));
        lemma_stage : assert ((!check || (coded && count <= BITS'(BITS))) &&
                              (!detour || distil || (asked && !(&in_query))));
        lemma_cause : assert ((!r.bad_digest || verify) && (!r.bad_check || (coded && !data)));
        lemma_overdue : assert (r.overdue == (r.bad_vote && !hello ? 7'(count) : 0));
        lemma_vote : assert (!vote2 || parity == r.protocol.next);
        lemma_zeros : assert (r.protocol.zeros == (coded && !turn ? zeros : 0));
        lemma_flush : assert (word ? count != 0 || detour || zeros == 0 :
                              coded && !check ? zeros == 0 : zeros <= {(BITS + 1) {1'b1}} >> count);
        if (hello || distil) begin
          lemma_order : assert (((order ^ r.protocol.order) & order_set) == 0);
          lemma_no_query : assert (r.protocol.in_query == 0 && in_query == QUERY_BITS'(count));
        end
        if (query) lemma_query : assert (r.protocol.in_query == query_slots);
        if (phase <= QUERY) lemma_answer : assert (r.protocol.answer == (asked && parity));
        if (asked && count == 0) lemma_narrow : assert (detour || !parity);
        if (phase <= CONFIRM) lemma_read : assert (r.was_read == (hop || unclocked));
        if (phase >= VERIFY && turn) lemma_fetch : assert (r.was_read);
      end
      if (hello && !over) begin
        if (!turn)
          lemma_rewound : assert ((cursor & cursor_set) == 0 && r.wipe.cursor == 0 && !r.wiped);
        if (turn && !r.wiped)
          lemma_wipe : assert (r.wipe.cursor == cursor && (cursor == 0 || r.wipe.order == order));
      end
      if (!over && phase <= VERIFY && !(verify && turn)) begin
        lemma_point :
        assert (drawing ? want_digest == want_point || count == 0 : point == want_point);
        lemma_taken : assert (r.protocol.hash.taken == (hashed && word ? count + BITS'(hop) : 0));
        if (r.protocol.hash.taken == 0) lemma_fresh : assert (r.protocol.hash.product == 0);
        if (drawing) lemma_draw : assert ((((digest ^ want_point) | sum) & low) == 0);
        if (hashed && word)
          lemma_absorb : assert ((digest & ~low) == shifted &&
                                 r.protocol.hash.product == (hop ? hop_sum : sum));
        if (hashed && !word) lemma_fold : assert (sum == shifted && (digest & low) == passed);
        if (coded && !drawing)
          lemma_keep : assert (digest == (check ? want_digest : shifted | passed));
        if (hello && !data) lemma_clear : assert (sum == 0);
        if (identify && data)
          lemma_name : assert (sum == (count == 0 ? W'(0) : point << (count - 1'b1)));
      end
    end

  assign o_control = 64'({
    phase, data, detour, check, vote1, vote2, turn, ended, in_query, zeros, equal,
    parity && !(drawing && count == 0), order & order_set, cursor & cursor_set
  });
  assign o_secrets = drawing ? {sum & low, digest & low, W'(0)} : {sum, digest, point};
endmodule
