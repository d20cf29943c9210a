# Usage: awk -v table=NAME -f limits.awk -f coil.awk -f report.awk [DATA]
# Prints one table of the manual from the data of sweep.awk, and fails if they break a limit.

function fail(why) { print table ": " why >"/dev/stderr"; failed = 1 }
function db(ratio) { return 20 * log(ratio) / log(10) }
function size(x) { return x < 0 ? -x : x }
function text(row, name) { return cell[row, column[name]] }
function value(row, name) { return text(row, name) + 0 }

# These keep the least and the most of each figure in a group of rows, and the groups' order.
function note(group, name, x) {
    if (!(group in seen)) { seen[group] = 1; order[++groups] = group }
    if (!((group, name) in least) || x < least[group, name]) least[group, name] = x
    if (!((group, name) in most) || x > most[group, name]) most[group, name] = x
}

function note_columns(group, row, names,    list, i) {
    for (i = split(names, list); i > 0; i--) note(group, list[i], value(row, list[i]))
}

function span(group, name, format,    low, high) {
    low = sprintf(format, least[group, name]); high = sprintf(format, most[group, name])
    return low == high ? low : low " to " high
}

function pulse(group) { return sprintf("%.1f to %.1f", least[group, "shortest"], most[group, "longest"]) }

# The MFRC522 hears a step of 5 mV in the carrier's envelope. `step` is in percent of that envelope,
# and `volts` is the carrier at the receiver, peak to peak.
function margin(step, volts,    envelope, LEAST_STEP_VOLTS) {
    LEAST_STEP_VOLTS = 0.005
    envelope = volts / 2
    return db(step / 100 * envelope / LEAST_STEP_VOLTS)
}

function demand_good_pulses(group, lag) {
    if (most[group, "may_sleep"] || most[group, "false_pause"]) fail(group ": a pause is reported with the field on")
    if (least[group, "shortest"] < limit["shortest"]) fail(group ": the pulse is too short")
    if (most[group, "longest"] > limit["longest"]) fail(group ": the pulse is too long")
    if (most[group, "lag"] > lag) fail(group ": the lag is over " lag " cycles")
}

function demand_safe(where, longest) {
    if (longest > limit["safe"]) fail(where ": a pulse of " longest " cycles is unsafe")
}

function limits_table() {
    print "| Where | `make front-end` demands |\n|---|---|"
    printf "| From %g to %g mm | Pulses of %g to %g cycles, a lag of at most %g, no false pause, and a step of at least %g%% |\n",
        limit["nearest_mm"], limit["furthest_mm"], limit["shortest"], limit["longest"], limit["window_lag"], limit["least_step"]
    printf "| From %g to %g A/m, with the longest and the shortest pause; with the slowest fall, up to %g A/m | " \
        "The same pulses, a lag of at most %g, and no false pause |\n",
        limit["weakest_field"], limit["strongest_field"], limit["slow_fall_field"], limit["shapes_lag"]
    printf "| Anywhere | No pulse over %g cycles, unless the tag's own load gives false pauses or it stays in reset |\n", limit["safe"]
    printf "| At %g A/m | At most %g W in a resistor, and %g V on the tank |\n", limit["strongest_field"], limit["watts"], limit["volts"]
    printf "| Whispering, from %g to %g mm | A moment of at most %g dB, and a margin of at least %g dB |\n",
        limit["nearest_mm"], limit["whisper_furthest_mm"], limit["whisper_db"], limit["whisper_margin_db"]
    printf "| With half the time step | A change of at most %g cycles, or %g dB |\n", limit["step_cycles"], limit["step_db"]
}

function coil_table(    loose, coil, names) {
    print "| Winding | Inductance, µH | Loss, Ω |\n|---|--:|--:|"
    split("20.3 mm tube, turns pressed together|20 mm tube, 4.1 mm long|19.7 mm tube, 4.3 mm long", names, "|")
    for (loose = -1; loose <= 1; loose++) {
        wind_tag(coil, loose)
        printf "| %s | %.2f | %.1f |\n", names[loose + 2], 1e6 * tag_henry(coil), resistance(coil)
    }
}

function window_table(    row, g, place, inside, verdict, ends) {
    for (row = 1; row <= rows; row++) {
        place = text(row, "place")
        note_columns(place, row, "coupling may_sleep sleeps false_pause shortest longest lag step")
        if (!value(row, "may_sleep") && !value(row, "false_pause")) demand_safe(place, value(row, "longest"))
    }
    print "| Distance, mm | Coupling | Pulse, cycles | Lag | Step, % | Result |\n|--:|--:|--:|--:|--:|---|"
    for (g = 1; g <= groups; g++) {
        place = order[g]
        inside = place + 0 >= limit["nearest_mm"] && place + 0 <= limit["furthest_mm"]
        ends += (place + 0 == limit["nearest_mm"]) + (place + 0 == limit["furthest_mm"])
        if (inside) demand_good_pulses(place, limit["window_lag"])
        if (inside && least[place, "step"] < limit["least_step"]) fail(place ": the load modulation is too weak")
        printf "| %s | %.2f | ", place + 0 < 1 ? "a smaller reader" : place, most[place, "coupling"]
        if (least[place, "sleeps"]) print "| | | stays in reset |"
        else if (most[place, "may_sleep"] || most[place, "false_pause"]) print "| | | false pauses, in some cases |"
        else {
            verdict = inside ? "**works**" : least[place, "step"] < limit["least_step"] ? "faint" : "works"
            printf "%s | %.1f | %.1f | %s |\n", pulse(place), most[place, "lag"], least[place, "step"], verdict
        }
    }
    if (ends != 2) fail("the sweep lacks an end of the window")
}

function shapes_table(    row, g, group, names, fine, claimed) {
    names["long"] = "Longest, with the slowest rise"; names["short"] = "Shortest"; names["slow"] = "Slowest fall"
    for (row = 1; row <= rows; row++) {
        group = names[text(row, "kind")] " | " text(row, "field")
        claimed[group] = text(row, "kind") != "slow" || value(row, "field") <= limit["slow_fall_field"]
        note_columns(group, row, "may_sleep false_pause shortest longest lag")
        if (value(row, "corner") == 0) fine = row
        if (value(row, "corner") == 1 && size(value(row, "longest") - value(fine, "longest")) > limit["step_cycles"])
            fail(group ": the result depends on the time step")
    }
    print "| The standard's pause | Field, A/m | Pulse, cycles | Lag | Result |\n|---|--:|--:|--:|---|"
    for (g = 1; g <= groups; g++) {
        group = order[g]
        if (claimed[group]) demand_good_pulses(group, limit["shapes_lag"])
        printf "| %s | %s | %.1f | %s |\n", group, pulse(group), most[group, "lag"],
            least[group, "shortest"] < limit["shortest"] ? "too short: no key" : "works"
    }
}

function edge_table(    row, g, kind, names, formats) {
    names["long"] = "The field is weak, in A/m"; names["far"] = "The tag is far, in mm"
    names["close"] = "The tag is close, as a coupling"
    formats["long"] = formats["close"] = "%.2f"; formats["far"] = "%.0f"
    for (row = 1; row <= rows; row++) note_columns(text(row, "kind"), row, "place longest")
    print "| Why | False pauses begin at | Longest pulse until then, cycles |\n|---|--:|--:|"
    for (g = 1; g <= groups; g++) {
        kind = order[g]
        demand_safe(kind, most[kind, "longest"])
        printf "| %s | %s | %.1f |\n", names[kind], span(kind, "place", formats[kind]), most[kind, "longest"]
    }
}

function stress_table(    row, i) {
    for (row = 1; row <= rows; row++) note_columns("all", row, "volts R1 R2 R3")
    print "| Tank's peak, V | R1, mW | R2, mW | R3, mW |\n|--:|--:|--:|--:|"
    printf "| %.0f |", most["all", "volts"]
    if (most["all", "volts"] > limit["volts"]) fail("the tank's voltage is too high")
    for (i = 1; i <= 3; i++) {
        printf " %.0f |", 1000 * most["all", "R" i]
        if (most["all", "R" i] > limit["watts"]) fail("R" i " is too hot")
    }
    print ""
}

# Groups the whisper's rows by what they vary, as decibels against the baseline.
function note_whisper(group, row,    base) {
    base = value(row, "base_moment")
    note(group, "db", db(value(row, "moment") / base))
    note(group, "margin", margin(value(row, "step"), 3))
    note(group, "margin_1v", margin(value(row, "step"), 1))
    note(group, "base_margin", margin(value(row, "base_step"), 3))
    note(group, "base_margin_1v", margin(value(row, "base_step"), 1))
    note(group, "harmonic_db", db(value(row, "harmonic") / value(row, "base_harmonic")))
    note_columns(group, row, "moment harmonic baseband base_moment base_harmonic base_baseband")
}

function judge_whisper(    row, what, usual, twin) {
    for (row = 1; row <= rows; row++) {
        what = text(row, "what")
        note_whisper(what, row)
        if (what == "window") {
            note(what, "here_db", db(value(row, "moment") / value(row, "base_here")))
            note(what, "loud_db", db(value(row, "loud_moment") / value(row, "base_moment")))
            if (value(row, "corner") == 1) { note_whisper("nominal", row); usual[text(row, "mm")] = row }
        }
        twin = usual[text(row, "mm")]
        if (what == "fine" && (size(db(value(row, "moment") / value(twin, "moment"))) > limit["step_db"] ||
                               size(db(value(row, "step") / value(twin, "step"))) > limit["step_db"]))
            fail("the result depends on the time step")
        if (what == "strong") {
            note(what, "rise", db(value(row, "moment") / value(twin, "moment")))
            note(what, "base_rise", db(value(row, "base_moment") / value(twin, "base_moment")))
        }
    }
    if (!("window" in seen) || !("fine" in seen)) fail("the sweep lacks the window, or the finer step")
    if (most["window", "db"] > limit["whisper_db"]) fail("the whisper is too loud")
    if (least["window", "margin"] < limit["whisper_margin_db"]) fail("the whisper is too faint")
}

function both(label, name, format) {
    printf "| %s | %s | %s |\n", label, span("window", "base_" name, format), span("window", name, format)
}

function whisper_table() {
    judge_whisper()
    print "| | Loud | Whispered |\n|---|--:|--:|"
    both("Sideband moment, µA m²", "moment", "%.1f")
    printf "| **The same, against the baseline at the same coupling, dB** | 0 | **%s** |\n", span("window", "db", "%.1f")
    printf "| Against the baseline at the same distance, dB | 0 | %s |\n", span("window", "here_db", "%.1f")
    both("**Margin, with 3 V at the receiver, dB**", "margin", "%.1f")
    both("Margin, with 1 V, dB", "margin_1v", "%.1f")
    both("Moment beside the third harmonic, µA m²", "harmonic", "%.2f")
    both("Moment at the subcarrier's own 848 kHz, µA m²", "baseband", "%.1f")
    printf "| Rise in the sideband moment if the field is 14 dB stronger, dB | %s | %s |\n",
        span("strong", "base_rise", "%.1f"), span("strong", "rise", "%.1f")
    printf "| The front end's load switch against the baseline, dB | %s | |\n", span("window", "loud_db", "%.1f")
}

function variant(label, group) {
    printf "| %s | %.1f | %.1f |\n", label, most[group, "db"], least[group, "margin"]
}

function variants_table() {
    judge_whisper()
    print "| With nominal parts, at worst | Moment, dB | Margin, dB |\n|---|--:|--:|"
    variant("As above", "nominal")
    variant("Half the time step", "fine")
    variant("2 pF more across the switch", "switch")
    variant("A reader of Q 10", "q10")
    variant("A reader of Q 22", "q22")
    variant("At " limit["furthest_mm"] " mm", "beyond")
}

# For the plot of docs/distance.md: the least gain at the carrier, and at the third harmonic. The
# circuit's harmonic is near the simulator's own error, so it gets no more credit than the carrier.
function gains(    carrier, harmonic) {
    judge_whisper()
    carrier = most["window", "db"]; harmonic = most["window", "harmonic_db"]
    printf "%.1f %.1f\n", carrier, (harmonic > carrier ? harmonic : carrier)
}

NR == 1 { for (i = 1; i <= NF; i++) column[$i] = i; next }
{ rows++; for (i = 1; i <= NF; i++) cell[rows, i] = $i }

END {
    if (table == "limits") limits_table()
    else if (table == "coil") coil_table()
    else if (!rows) fail("there are no data")
    else if (table == "window") window_table()
    else if (table == "shapes") shapes_table()
    else if (table == "edge") edge_table()
    else if (table == "stress") stress_table()
    else if (table == "whisper") whisper_table()
    else if (table == "variants") variants_table()
    else if (table == "gains") gains()
    else fail("there is no such table")
    exit failed
}
