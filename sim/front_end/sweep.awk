# Runs the sweep that the variable `sweep` names, with limits.awk, coil.awk and simulate.awk. It prints a line of
# column names, and then a row of data for each case. report.awk judges them.

# What the pin does, at its worst over the thresholds.
function pulse_columns() {
    return sprintf("%d %d %d %.2f %.2f %.2f", got["asleep", 1], got["asleep", LEVELS], got["false", 1],
                   got["shortest", LEVELS], got["longest", 1], got["lag", 1])
}

function in_window(mm) { return mm >= limit["nearest_mm"] && mm <= limit["furthest_mm"] }

# Three readers at each distance. Q 22 gives about the slowest rise that the standard allows. A `place`
# under 1 is a coupling and no distance: only a reader with a smaller coil than ours gets so close.
function window(    places, count, p, q, corner, pulses) {
    print "place q corner coupling", PULSE_NAMES, "step"
    count = split("0.7 0.5 0.3 3 8 13 20 30 40 55", places)
    for (p = 1; p <= count; p++)
        for (q = 10; q <= 22; q += 6)
            for (corner = 1; corner <= CORNERS; corner++) {
                # To save time: Q 16 lies between the others, and outside the window two corners show the trend.
                if (q == 16 ? corner != 1 : !in_window(places[p]) && corner != DULL && corner != KEEN) continue
                start_corner(corner)
                coil_reader(q, larger(places[p], 1))
                if (places[p] < 1) given["coupling"] = places[p]
                run_pauses("driver", PAUSE_STEPS)
                pulses = pulse_columns()
                run_reply(1, PAUSE_STEPS)
                printf "%s %d %d %.4f %s %.3f\n", places[p], q, corner, given["coupling"], pulses, got["step"]
            }
}

# The standard's extreme pauses, over its range of fields.
function shape(kind, field,    corner) {
    # Corner 0 is the nominal one with half the time step.
    for (corner = 0; corner <= CORNERS; corner++) {
        start_corner(larger(corner, 1))
        field_reader(field)
        run_pauses(kind, corner ? PAUSE_STEPS : 2 * PAUSE_STEPS)
        print field, kind, corner, pulse_columns()
    }
}

function shapes() {
    print "field kind corner", PULSE_NAMES
    shape("long", limit["weakest_field"])
    shape("long", limit["strongest_field"])
    shape("short", limit["strongest_field"])
    shape("slow", limit["slow_fall_field"])
    shape("slow", limit["strongest_field"])
}

# As the field weakens the pulses lengthen, until the tag's own load trips the detector. Bisection
# finds that edge between a `good` and a `bad` place, and prints the case on its good side.
function find_edge(kind, good, bad, corner, level,    round, place, longest) {
    longest = "none"
    for (round = 1; round <= 7; round++) {
        place = (good + bad) / 2
        start_corner(corner)
        if (kind == "long") field_reader(place)
        else coil_reader(30, kind == "far" ? place : 3)
        if (kind == "close") given["coupling"] = place
        run_pauses(kind == "long" ? kind : "driver", PAUSE_STEPS)
        if (got["asleep", level] || got["false", level]) bad = place
        else { good = place; longest = got["longest", level] }
    }
    if (longest == "none") die("No weak field works in corner " corner ".")
    printf "%s %d %s %.3f %.2f\n", kind, corner, THRESHOLD[level], good, longest
}

# The field weakens in three ways: by itself, with the slowest legal rise; with distance; and as too close
# a tag loads the reader. The last two have a reader of Q 30, whose field rises more slowly than is legal.
function edge(    corner, level) {
    print "kind corner threshold place longest"
    for (corner = DULL; corner <= KEEN; corner += KEEN - DULL)
        for (level = 1; level <= LEVELS; level += LEVELS - 1) {
            find_edge("long", 1.2, 0.6, corner, level)
            find_edge("far", 35, 55, corner, level)
            find_edge("close", 0.3, 0.9, corner, level)
        }
}

function reply_columns() {
    return sprintf("%.4f %.5f %.4f %.4f", got["moment"], got["harmonic"], got["baseband"], got["step"])
}

# One case whispered, loud, and with the baseline at the same coupling and at the same distance.
function compare(what, q, mm, corner, steps, drive, c3_extra,    row) {
    start_corner(corner)
    coil_reader(q, mm)
    given["drive"] *= drive
    given["c3_extra"] += c3_extra
    run_reply(0, steps)
    row = what " " q " " mm " " corner " " reply_columns()
    if (what == "window") run_reply(1, steps)
    row = row " " (what == "window" ? got["moment"] : "-")
    use_baseline()
    run_reply(1, steps)
    row = row " " reply_columns()
    given["coupling"] = mutual(tag, reader, mm / 1000) / sqrt(given["henry"] * given["reader_henry"])
    if (what == "window") run_reply(1, steps)
    print row, what == "window" ? got["moment"] : "-"
}

function whisper(    near, far, mm, corner, q) {
    near = limit["nearest_mm"]; far = limit["whisper_furthest_mm"]
    print "what q mm corner moment harmonic baseband step loud_moment",
        "base_moment base_harmonic base_baseband base_step base_here"
    for (mm = near; mm <= far; mm += (far - near) / 4)
        for (corner = 1; corner <= CORNERS; corner++) compare("window", 16, mm, corner, REPLY_STEPS, 1, 0)
    for (mm = near; mm <= far; mm += (far - near) / 2) {
        for (q = 10; q <= 22; q += 12) compare("q" q, q, mm, 1, REPLY_STEPS, 1, 0)
        compare("fine", 16, mm, 1, 2 * REPLY_STEPS, 1, 0)
        compare("strong", 16, mm, 1, REPLY_STEPS, 5, 0)
        compare("switch", 16, mm, 1, REPLY_STEPS, 1, 2e-12)
    }
    compare("beyond", 16, limit["furthest_mm"], 1, REPLY_STEPS, 1, 0)
}

# The standard's strongest field. R1 and R3 are hottest with the load switch open, and R2 with it working.
# Their watts are mean square volts over their ohms in front_end.cir.
function stress(    corner, volts, r1, r3) {
    print "corner volts R1 R2 R3"
    for (corner = 1; corner <= CORNERS; corner++) {
        start_corner(corner)
        field_reader(limit["strongest_field"])
        run_reply(0, PAUSE_STEPS)
        volts = got["volts"]; r1 = got["R1"] / 1500; r3 = got["R3"] / 2200
        run_reply(1, PAUSE_STEPS)
        printf "%d %.2f %.4f %.4f %.4f\n", corner, volts, r1, got["R2"] / 330, r3
    }
}

BEGIN {
    DULL = 3; KEEN = 5  # the corners that are dull and tuned low, and keen and tuned high
    PULSE_NAMES = "may_sleep sleeps false_pause shortest longest lag"
    if (sweep == "window") window()
    else if (sweep == "shapes") shapes()
    else if (sweep == "edge") edge()
    else if (sweep == "whisper") whisper()
    else if (sweep == "stress") stress()
    else die("There is no sweep '" sweep "'.")
}
