// Plays the reader's side of a recorded pairing to examples/tag.v.
// Usage: vvp BENCH +record=FILE +key=HEX, with both from `tagkey run --record FILE`.
module tag_bench;
  reg clk = 0, rst = 1, random = 0, slot = 0, rx = 0;
  wire ready, tx, raw, key_valid, alarm;
  wire [63:0] key;

  tag dut (
      .i_clk      (clk),
      .i_rst      (rst),
      .i_random   (random),
      .o_ready    (ready),
      .i_slot     (slot),
      .i_rx       (rx),
      .o_tx       (tx),
      .o_raw      (raw),
      .o_key      (key),
      .o_key_valid(key_valid),
      .o_alarm    (alarm)
  );

  reg [8*1024-1:0] path;
  reg [8*6-1:0] kind;
  reg sent, received;
  reg [63:0] reader_key;
  reg [31:0] identifier;
  integer file, memory, slots, listens, waited;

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
      if ($fscanf(file, "tagkey-record 1 hash-bits 32 memory-bits %d", memory) != 1 || memory != 4096)
        $fatal(1, "%0s is not a record at the tag's default size", path);
    end
  endtask

  initial begin
    if (!$value$plusargs("record=%s", path) || !$value$plusargs("key=%h", reader_key))
      $fatal(1, "give +record=FILE and +key=HEX");

    // The tag must draw what it drew then: the one long word that it sends, after a vote's 0.
    open_record;
    listens = 0;
    while (listens < 33 && $fscanf(file, "%s %b %b", kind, sent, received) == 3) begin
      listens = kind == "listen" ? listens + 1 : 0;
      identifier = {identifier[30:0], sent};
    end
    $fclose(file);

    open_record;
    tick;
    rst = 0;
    for (slots = 0; $fscanf(file, "%s %b %b", kind, sent, received) == 3; slots = slots + 1) begin
      for (waited = 0; ready !== 1 && waited < 5000; waited = waited + 1) tick;
      if ({ready, raw} !== {1'b1, kind == "raw"} || (kind == "listen" && tx !== sent))
        $fatal(1, "the tag departs from the record in slot %0d", slots);
      {slot, rx, random} = {1'b1, kind != "listen" && received, identifier[31-slots%32]};
      tick;
      slot = 0;
      if (slots % 7 == 0) tick;  // any gap will do
    end

    if ({key_valid, alarm, key} !== {2'b10, reader_key})
      $fatal(1, "the tag's key is %h, the reader's %h", key, reader_key);
    $display("After %0d slots, tag and reader both hold the key %h.", slots, key);
    $finish;
  end
endmodule
