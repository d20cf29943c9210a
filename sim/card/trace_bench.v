// Plays the pins in +trace=FILE, from sim/card/trace.c, to tk_card_core and the model of its
// memory. The card starts as all X. After two clocks of reset each output must be the twin's.
module trace_bench;
  reg clk = 0, rst, pause, random;
  reg [2:0] wanted;
  wire load, sample, owned, enrolled, read, write, to_memory, from_memory, busy;
  wire [9:0] address;
  integer clocks = 0;

  // Gates need not hide an X that the RTL ignores, so a netlist gets a bit while the memory has none.
`ifdef NETLIST
  wire mem_data = from_memory === 1'bx ? clocks[0] : from_memory;
`else
  wire mem_data = from_memory;
`endif

  tk_card_core card (
      .i_clk(clk), .i_rst(rst), .i_pause(pause), .o_load(load), .i_random(random), .o_sample(sample),
      .o_whisper(), .i_allow(1'b1), .i_erase(1'b0), .o_owned(owned), .o_enrolled(enrolled),
      .o_mem_address(address), .o_mem_read(read), .o_mem_write(write), .o_mem_data(to_memory),
      .i_mem_data(mem_data), .i_mem_busy(busy));
`ifndef NETLIST
  defparam card.QUIET = 1;  // a netlist has its default, which a kept card does not use
`endif

  tk_card_memory #(.READ_CLOCKS(2), .WRITE_CLOCKS(5)) memory (
      clk, rst, address, read, write, to_memory, from_memory, busy);

  reg [8*1024-1:0] path;
  reg [640:0] line;
  integer file, repeats;

  task next_line;
    if ($fscanf(file, "%d %b", repeats, line) != 2) $fatal(1, "the trace is cut short");
  endtask

  initial begin
    if (!$value$plusargs("trace=%s", path)) $fatal(1, "give +trace=FILE");
    file = $fopen(path, "r");
    next_line;
    #1 memory.cells = line;
    if (owned !== 1'bx) $fatal(1, "the card does not start unknown");
    next_line;
    while (repeats > 0) begin
      {rst, pause, random, wanted} = line[5:0];
      repeat (repeats) begin
        #30 if (clocks >= 2 && ({load, owned, enrolled} !== wanted || ^{sample, read, write} === 1'bx))
          $fatal(1, "the card departs from its twin in clock %0d", clocks);
        clk = 1;
        #30 clk = 0;
        clocks = clocks + 1;
      end
      next_line;
    end
    if (memory.cells !== line) $fatal(1, "the memory is not the twin's");
    $display("the card and its memory followed their twins for %0d clocks", clocks);
    $finish;
  end
endmodule
