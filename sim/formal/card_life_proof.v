// tk_card_life keeps the order of writes that makes a power cut harmless, whatever its frames, its
// cipher and its memory do. A monitor sees only the memory's port. The harness stands in for the
// count that tk_card_type_a lends, and ends no frame under o_hold.
module card_life_proof #(
    parameter integer STEERED = 0  // 1 makes the frames orders, and the memory mostly right
) (
    input wire        i_clk,
    input wire        i_reset,
    input wire        i_erase,
    input wire        i_memory,
    input wire        i_mem_busy,
    input wire        i_random,
    input wire [ 8:0] i_frame_address,
    input wire        i_frame_moves,
    input wire        i_frame_steps,
    input wire        i_frame_ends,
    input wire        i_frame_sound,
    input wire        i_bit,
    input wire        i_replying,
    input wire        i_own,
    input wire [ 3:0] i_argument,
    input wire        i_encrypting,
    input wire        i_cipher_busy,
    input wire        i_key,
    input wire        i_block_bit,
    input wire [11:0] i_dice
);
`ifdef YOSYS  // it does not find the width of a signal in another module
  wire [2:0] \block.job ;
`endif

  localparam [9:0] KEY = 512, FLAG = 640;

  reg started = 0;
  reg [6:0] count;

  wire o_owned, o_enrolled, o_mem_read, o_mem_write, o_mem_data, o_sample, o_loaded, o_hold, o_count;
  wire o_wrong, o_has_body, o_own_bit, o_start, o_key_shift, o_key_bit, o_block_shift, o_block_bit;
  wire [9:0] o_mem_address;
  wire unused = ^{o_sample, o_hold, o_wrong, o_has_body, o_own_bit, o_start, o_block_shift, o_block_bit};

  wire working = block.working;
  wire i_rst = !started || (i_reset && (STEERED == 0 || &i_dice));
  wire i_step = i_frame_steps && !working;
  wire i_end = i_frame_ends && !working && !i_step, i_accept = i_end && i_frame_sound;
  wire i_moves = o_count || i_end || (i_frame_moves && !working);
  wire [8:0] i_address = working ? 9'(count) : i_frame_address;
  wire i_key_bit = i_key && STEERED == 0;
  wire i_mem_data = STEERED == 0 || !block.checking ? i_memory : &i_dice[8:0];

  tk_card_life block (.*);

  // ---- The memory's port, since the last reset ----

  reg [9:0] last_address;
  reg reading;  // the last access was a read, whose bit has not been seen yet
  reg flag_seen;  // the flag has been read
  reg had_key;  // it was set then, and there was no erasing
  reg flag_cleared;  // it has been written 0 since it was last written 1
  reg flag_clear;  // and has then read back so
  reg [7:0] written, confirmed;  // bits of the key, in order, since then
  reg whole;  // the memory has the key of the register

  wire on_key = o_mem_address >= KEY && o_mem_address < FLAG;
  wire wanted = block.keep && i_key_bit;  // of a bit that is read back
  wire seen = reading && !i_mem_busy && !i_cipher_busy;

  always @(posedge i_clk) begin
    started <= 1;
    count <= i_rst ? 0 : count + 7'(o_count);
    if (seen) reading <= 0;
    if (seen && last_address == FLAG && !flag_seen)
      {flag_seen, had_key, whole} <= {1'b1, {2{i_mem_data && !i_erase}}};
    if (seen && last_address == FLAG && flag_cleared) flag_clear <= !i_mem_data;
    if (seen && written == 128 && last_address == KEY + 10'(confirmed) && i_mem_data == wanted)
      {confirmed, whole} <= {confirmed + 8'd1, confirmed == 127};
    if (o_mem_read) {reading, last_address} <= {1'b1, o_mem_address};
    if (o_mem_write && o_mem_address == FLAG)
      {flag_cleared, flag_clear, written, confirmed} <= {!o_mem_data, 17'd0};
    if (o_mem_write && on_key) {written, whole} <= {written + 8'd1, 1'b0};
    if (i_rst) {reading, flag_seen, had_key, flag_cleared, flag_clear, written, confirmed, whole} <= 0;
  end

  always @*
    if (started) begin
      if (o_mem_read || o_mem_write) memory_is_left_in_peace : assert (!i_mem_busy && o_mem_address <= FLAG);
      if (o_mem_write) public_bits_are_never_written : assert (o_mem_address >= KEY);
      if (o_mem_write && on_key)
        key_changes_only_under_a_clear_flag : assert (flag_clear && o_mem_address == KEY + 10'(written));
      if (o_mem_write && o_mem_address == FLAG && o_mem_data) flag_is_set_only_over_a_whole_key : assert (whole);
      if (o_key_shift && o_key_bit != i_key_bit) blank_card_takes_no_old_key : assert (had_key);
      if (o_owned || o_loaded) owned_only_by_an_earlier_key : assert (had_key);
      if (o_enrolled) enrolled_only_by_a_new_key : assert (!had_key && whole);

      key_kept : cover (o_enrolled);
      kept_again : cover (o_mem_write && o_mem_data && o_mem_address == FLAG && !flag_cleared);
      read_back_failed : cover (block.checking && !block.armed);
    end

  // ---- How the block's registers stand to the monitor's ----

  localparam [2:0] BOOT = 0, LOAD = 1, SEAL = 2, CLEARED = 4, CHECK = 5, CLEAR = 6, WRITE = 7;

  wire [2:0] job = block.job;
  wire asked = working && !block.pending;

  always @*
    if (started) begin
      lemma_count : assert (block.on_key || count == 0);
      lemma_reading :
      assert (asked && !block.writing ? reading && last_address == o_mem_address : !reading || last_address < KEY);
      lemma_boot : assert (flag_seen == (job != BOOT) && (flag_seen || !(had_key || block.kept || block.keep)));
      if (job == BOOT || job == LOAD) lemma_fresh : assert (!block.armed && !flag_cleared && written == 0);
      lemma_loaded : assert (job == LOAD ? had_key && whole && (o_loaded || !asked) : o_loaded == had_key);
      if (block.kept) lemma_kept : assert (whole && o_loaded == had_key && !block.checking && job != WRITE);
      if (block.armed)
        lemma_armed :
        assert ((job == CLEAR && asked) || job == CLEARED ? flag_cleared && {written, confirmed} == 0 :
                job == WRITE ? flag_clear && confirmed == 0 && written == 8'(count) + 8'(asked) :
                job == CHECK ? written == 128 && confirmed == 8'(count) : job != SEAL || whole);
    end
endmodule
