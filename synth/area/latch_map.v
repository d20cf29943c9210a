// Yosys maps no latches by itself, and would leave them out of the area. library.awk picks the
// library's latch, and area.sh first gives every latch that one's polarity.
(* techmap_celltype = "$_DLATCH_N_ $_DLATCH_P_" *)
module latch (
    input  wire E,
    input  wire D,
    output wire Q
);
  `CELL _TECHMAP_REPLACE_ (
      .`GATE(E),
      .`DATA(D),
      .`OUT (Q)
  );
endmodule
