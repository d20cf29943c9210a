// Plays the reader's side of a recorded pairing to examples/tag.v or, with STREAM defined, to
// examples/stream.v. The parameters are that one's.
// Usage: vvp BENCH +record=FILE +key=HEX, with both from `tagkey run --record FILE`.
module tag_bench #(
    parameter integer GROUP    = 4,
    parameter integer KEY_BITS = 64,
    parameter integer UPLINK   = 0
);
  reg clk = 0, rst = 1, random = 0, slot = 0, rx = 0;
  wire ready, tx, raw, key_valid, alarm;
  wire [KEY_BITS-1:0] key;

`ifdef STREAM
  assign ready = 1;

  stream #(
      .GROUP   (GROUP),
      .KEY_BITS(KEY_BITS),
      .UPLINK  (UPLINK)
  ) dut (
`else
  tag dut (
      .o_ready    (ready),
`endif
      .i_clk      (clk),
      .i_rst      (rst),
      .i_random   (random),
      .i_slot     (slot),
      .i_rx       (rx),
      .o_tx       (tx),
      .o_raw      (raw),
      .o_key      (key),
      .o_key_valid(key_valid),
      .o_alarm    (alarm)
  );

  reg [8*1024-1:0] path;
  reg [8*10-1:0] kind;
  reg sent, tag_heard, tag_sent, reader_heard, drawn, is_raw, listens, more, altered;
  reg [KEY_BITS-1:0] reader_key;
  reg [31:0] identifier;
  integer file, format, memory, group, key_bits, uplink, slots, in_a_row, waited;

  task tick;
    begin
      #5 clk = 1;
      #5 clk = 0;
    end
  endtask

  task open_record;
    begin
      file = $fopen({"", path}, "r");  // the literal makes it a string, for strict tools
      if (file == 0) $fatal(1, "cannot read %0s", path);
      more = $fscanf(file, "tagkey-record %d", format) == 1 && (format == 1 || format == 2);
      if (more && format == 2) more = $fscanf(file, " tag %s", kind) == 1;
`ifdef STREAM
      if (more) more = $fscanf(file, " group %d key-bits %d uplink %d", group, key_bits, uplink) == 3;
      if (!more || key_bits != KEY_BITS || uplink != UPLINK || (UPLINK == 0 && group != GROUP))
        $fatal(1, "%0s is not a record of a streaming tag with these parameters", path);
`else
      if (more) more = $fscanf(file, " hash-bits 32 memory-bits %d", memory) == 1;
      if (!more || memory != 4096) $fatal(1, "%0s is not a record at the tag's default size", path);
`endif
    end
  endtask

  // Format 1 (docs/simulation.md) gives one direction of a slot. What it leaves out stays X.
  task read_line;
    begin
      more = $fscanf(file, "%s", kind) == 1;
      is_raw = kind == "raw" || kind == "listen-raw";
      listens = kind == "listen" || kind == "listen-raw";
      if (more && format == 1) begin
        more = $fscanf(file, "%b %b", sent, tag_heard) == 2;
        {tag_sent, reader_heard} = 2'bxx;
        if (listens) {tag_sent, reader_heard, sent, tag_heard} = {sent, tag_heard, 2'b00};
      end else if (more && kind != "reset")
        more = $fscanf(file, "%b %b %b %b %b", sent, tag_heard, tag_sent, reader_heard, drawn) == 5;
    end
  endtask

  task reset;
    begin
      {rst, altered} = 2'b10;
      tick;
      rst = 0;
    end
  endtask

  // Once a clean slot has been altered, the tag may rightly expect another kind than the reader's.
  task play_slot;
    begin
      for (waited = 0; ready !== 1 && waited < 5000; waited = waited + 1) tick;
      if (ready !== 1 || (!altered && raw !== is_raw) || (tag_sent !== 1'bx && tx !== tag_sent))
        $fatal(1, "the tag departs from the record in slot %0d", slots);
      if (!is_raw && (tag_heard != sent || (listens && reader_heard != tag_sent))) altered = 1;
      {slot, rx, random} = {1'b1, tag_heard, format == 1 ? identifier[31-slots%32] : drawn};
      tick;
      slot = 0;
      if (slots % 7 == 0) tick;  // any gap will do
      slots = slots + 1;
    end
  endtask

  initial begin
    if (!$value$plusargs("record=%s", path) || !$value$plusargs("key=%h", reader_key))
      $fatal(1, "give +record=FILE and +key=HEX");

    // The tag must draw what it drew then. In format 1 that is the one long word that it sends,
    // after a vote's 0.
    open_record;
    {in_a_row, identifier} = 0;
    while (format == 1 && more && in_a_row < 33) begin
      read_line;
      in_a_row = listens ? in_a_row + 1 : 0;
      if (listens) identifier = {identifier[30:0], tag_sent};
    end
    $fclose(file);

    open_record;
    if (format == 1) reset;
    slots = 0;
    read_line;
    while (more) begin
      if (kind == "reset") reset;
      else play_slot;
      read_line;
    end

    if ({key_valid, alarm, key} !== {2'b10, reader_key})
      $fatal(1, "all %0d slots are as recorded, but the tag's key is %h, the reader's %h", slots, key,
             reader_key);
    $display("After %0d slots, tag and reader both hold the key %h.", slots, key);
    $finish;
  end
endmodule
