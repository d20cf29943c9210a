// Turns each labelled assertion and cover into a wire, so that ABC can go by name.
module \$assert (
    input wire A,
    input wire EN
);
  wire \_TECHMAP_REPLACE_.broken = EN & ~A;
endmodule

module \$cover (
    input wire A,
    input wire EN
);
  wire \_TECHMAP_REPLACE_.reached = EN & A;
endmodule
