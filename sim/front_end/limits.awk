# The front end's limits. The sweeps take their ranges from here, report.awk holds the results to them,
# and the tables of limits in docs/front-end.md and docs/distance.md are printed from them.
BEGIN {
    # The protocol's, in carrier cycles (docs/protocol-nfc.md).
    limit["shortest"] = 14
    limit["longest"] = 48
    # Behind the guard, Eve gains nothing from a pulse up to this long. A symbol 1 starts 192 cycles
    # after the pause before it, and needs 116 of carrier. A longer pulse would let her make it a 0.
    limit["safe"] = 192 - 116

    # Where the circuit must work, and how well.
    limit["nearest_mm"] = 3
    limit["furthest_mm"] = 20
    limit["window_lag"] = 5
    limit["least_step"] = 2  # percent

    # The standard's fields, in A/m; and the strongest in which we take its slowest fall.
    limit["weakest_field"] = 1.5
    limit["strongest_field"] = 7.5
    limit["slow_fall_field"] = 2.5
    limit["shapes_lag"] = 10

    # Half of a resistor's 0.25 W. The tank's peak is half of what D1 and D2 must block, and M1 takes 50 V.
    limit["watts"] = 0.125
    limit["volts"] = 25

    limit["whisper_furthest_mm"] = 13
    limit["whisper_db"] = -20
    limit["whisper_margin_db"] = 6

    # How far a result may move when the time step is halved.
    limit["step_cycles"] = 0.5
    limit["step_db"] = 0.3
}
