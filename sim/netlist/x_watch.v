// Runs beside examples/tag_bench.v, in which the tag and its RAM start as all X.
// After the one clock of reset, no output may be X or Z while it counts.
module x_watch;
  wire clk = tag_bench.clk;
  wire ram_en = tag_bench.dut.ram_en, ram_we = tag_bench.dut.ram_we;

  wire [19:0] counted = {
    tag_bench.ready,
    tag_bench.ready ? {tag_bench.tx, tag_bench.raw} : 2'b0,
    tag_bench.dut.accepted,
    tag_bench.alarm,
    tag_bench.dut.key_shift,
    tag_bench.dut.key_bit,
    ram_en ? {ram_we && tag_bench.dut.ram_wdata, tag_bench.dut.ram_addr} : 13'b0
  };

  always @(posedge clk)
    if (tag_bench.rst) begin
      if ({tag_bench.dut.ram_addr, tag_bench.dut.ram[0]} !== 13'bx)
        $fatal(1, "the tag or its RAM does not start unknown");
    end else if (^{counted, ram_en, ram_en && ram_we} === 1'bx)
      $fatal(1, "an output is unknown: %b", counted);
endmodule
