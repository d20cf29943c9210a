// What is proved of one tk_tag, stated on its ports. The tag powers up in any
// state, and the first clock is a reset. All inputs are free: i_ram_rdata too,
// which covers every RAM and every content.
//
// With STEERED the inputs are mostly those that the tag expects, so that random
// simulation gets deep into a pairing. That is for covers and seeded faults only.
module tag_rules #(
    parameter integer W       = 32,
    parameter integer M       = 4096,
    parameter integer STEERED = 0
) (
    input  wire        i_clk,
    input  wire        i_reset,
    input  wire        i_random,
    input  wire        i_slot,
    input  wire        i_bit,
    input  wire        i_ram_rdata,
    input  wire [21:0] i_dice,
    output wire [23:0] o_ports      // the tag's outputs, each while it counts
);
  wire ready, tx, raw, ram_en, ram_we, ram_wdata, key_shift, key_bit, key_valid, alarm;
  wire [$clog2(M)-1:0] ram_addr;
  wire hello, drawing, closed, raw_slot, replying, right_tx, emitting;
  wire bad_vote, bad_check, bad_digest, verified, accepted, alarmed, wiped;

  reg clocked = 0;
  wire started = clocked;  // Yosys drops the initial value of a register that is named from outside
  reg had_alarm, had_key, was_read, was_closed;
  reg [6:0] overdue;  // clocks from a bad vote to the alarm; after hello the wipe comes first

  wire seldom = had_alarm || had_key ? &i_dice[11:7] : &i_dice[21:7];
  wire rst = !started || (i_reset && (STEERED == 0 || seldom));
  wire rx = STEERED != 0 && tag.compare_valid && !(&i_dice[6:0]) ? tag.compare_expected : i_bit;
  wire read = ram_en && !ram_we, write = ram_en && ram_we;

  tk_tag #(
      .HASH_BITS  (W),
      .MEMORY_BITS(M)
  ) tag (
      .i_clk      (i_clk),
      .i_rst      (rst),
      .i_random   (i_random),
      .o_ready    (ready),
      .i_slot     (i_slot),
      .i_rx       (rx),
      .o_tx       (tx),
      .o_raw      (raw),
      .o_ram_en   (ram_en),
      .o_ram_we   (ram_we),
      .o_ram_addr (ram_addr),
      .o_ram_wdata(ram_wdata),
      .i_ram_rdata(i_ram_rdata),
      .o_key_shift(key_shift),
      .o_key_bit  (key_bit),
      .o_key_valid(key_valid),
      .o_alarm    (alarm)
  );

  protocol_monitor #(
      .W(W)
  ) protocol (
      .i_clk       (i_clk),
      .i_rst       (rst),
      .i_slot      (i_slot && ready),
      .i_rx        (rx),
      .i_tx        (tx),
      .i_random    (i_random),
      .i_read      (was_read),
      .i_rdata     (i_ram_rdata),
      .o_hello     (hello),
      .o_drawing   (drawing),
      .o_closed    (closed),
      .o_raw       (raw_slot),
      .o_replying  (replying),
      .o_tx        (right_tx),
      .o_emitting  (emitting),
      .o_bad_vote  (bad_vote),
      .o_bad_check (bad_check),
      .o_bad_digest(bad_digest),
      .o_verified  (verified),
      .o_accepted  (accepted),
      .o_alarmed   (alarmed)
  );

  wipe_monitor #(
      .BITS($clog2(M))
  ) wipe (
      .i_clk    (i_clk),
      .i_rst    (rst),
      .i_write  (write),
      .i_address(ram_addr),
      .o_wiped  (wiped)
  );

  assign o_ports = {
    ready, tx, raw, key_shift, key_bit, key_valid, alarm, read, write, write && ram_wdata,
    ram_en ? 14'(ram_addr) : 14'd0
  };

  always @(posedge i_clk) begin
    clocked <= 1;
    overdue <= !rst && bad_vote && !alarm && !hello ? overdue + 1 : 0;
    {had_alarm, had_key, was_read, was_closed} <= rst ? 4'd0 : {alarm, key_valid, read, closed};
  end

  always @*
    if (started) begin
      key_only_after_verification :
      assert (!(key_valid || key_shift) || (verified && !bad_digest && !bad_check && !bad_vote));
      key_bits_only_when_emitting : assert (key_shift ? emitting : !key_bit);
      failure_is_final : assert (!had_alarm || (alarm && !key_valid && !key_shift));
      success_is_final : assert (!had_key || (key_valid && !alarm && !key_shift));
      ended_tag_sends_ones : assert (!(alarm || key_valid) || (ready && tx && !ram_en));
      no_read_before_the_wipe : assert (!read || wiped);
      closed_for_good : assert (!was_closed || (closed && !raw && !write));
      alarm_comes_in_time : assert (overdue <= 7'(W));
      if (ready) begin
        bad_vote_raises_the_alarm : assert (!bad_vote || alarm);
        phases_follow_the_votes : assert ({raw, key_valid, alarm} == {raw_slot, accepted, alarmed});
        if (closed) no_parity_after_closing : assert (tx == right_tx);
        if (!closed && !replying) answers_are_parities : assert (tx == right_tx);
      end

      random_bit_drawn : cover (drawing && i_random);
      group_kept : cover (replying && tx && write);
      odd_parity_answered : cover (ready && tx && !replying && !closed && !alarm);
      identifier_sent : cover (ready && tx && closed && !verified && !alarm);
      key_bit_emitted : cover (key_bit);
      key_accepted : cover (had_key);
      reset_after_a_key : cover (had_key && rst);
      alarm_for_a_vote : cover (had_alarm && bad_vote);
      alarm_for_a_seed_check : cover (had_alarm && bad_check && !bad_vote && verified);
      alarm_for_the_digest : cover (had_alarm && bad_digest && !bad_check && !bad_vote);
    end
endmodule
