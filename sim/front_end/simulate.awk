# Functions that run one case in ngspice, and measure it. They need coil.awk, and these variables:
# `folder` holds the circuits, `deck` names a scratch file, and `ngspice` is the command.
#
# A case is the array `given`, which start_case() and a reader's function fill in. The results come
# in the array `got`. Times are carrier cycles.

BEGIN {
    CORNERS = 7
    LEVELS = split("0.8 1.4 2.0", THRESHOLD)  # volts at which a 3.3 V input may switch
    PAUSE_STEPS = 32; REPLY_STEPS = 64        # time steps in a carrier cycle
}

function larger(a, b) { return a > b ? a : b }
function smaller(a, b) { return a < b ? a : b }
function seconds(cycles) { return sprintf("%.9e", cycles / carrier_hz()) }
function die(why) { print why >"/dev/stderr"; exit 1 }

# Starts a case of today's circuit. Each argument is -1, 0 or 1, for one end of the tolerances,
# their middle, or the other end.
#   tuning  raises the tank's frequency: a thinner tube, looser turns, less capacitance
#   keen    makes the detector trip sooner and let go later: more gain, more heat, more of C2.
#           It makes the whisper louder too.
function start_case(tuning, keen) {
    split("", given)
    circuit = "front_end.cir"
    wind_tag(tag, tuning)
    given["henry"] = tag_henry(tag)
    given["ohms"] = resistance(tag)
    given["c1_off"] = 1 - tuning * 0.02
    given["stray"] = 3e-12 - tuning * 1.5e-12
    given["c2_off"] = 1 + keen * 0.05
    given["r_off"] = 1 + keen * 0.01
    given["gain"] = keen < 0 ? 70 : keen > 0 ? 300 : 150
    given["c3_extra"] = -keen * 0.8e-12  # 2% of C3, and 0.5 pF of the diode
    celsius = 25 + keen * 15
    wind_reader(reader)
    given["reader_henry"] = inductance(reader)
}

# Starts the case of corner 1 to CORNERS. The first is the nominal one. Corners 2 to 4 have the dull
# detector and 5 to 7 the keen one, each with the tank tuned high, low and true, in that order.
function start_corner(corner) {
    if (corner == 1) start_case(0, 0)
    else start_case(corner % 3 - 1, corner <= 4 ? -1 : 1)
}

# Swaps in baseline.cir, with the coil that it was designed for. The coupling stays.
function use_baseline() {
    circuit = "baseline.cir"
    wind(tag, 5, 30e-3, 0.55e-3, 0.5e-3)
    given["henry"] = 1.3e-6
    given["ohms"] = 1.5
    given["gain"] = 150
    celsius = 27
}

# A reader that puts 75 mW into a coil of that Q, `mm` from the tag's.
function coil_reader(q, mm) {
    given["loss"] = 2 * pi() * carrier_hz() * given["reader_henry"] / q
    given["drive"] = sqrt(2 * 0.075 * given["loss"])  # peak volts, from P = V^2 / 2R
    given["coupling"] = mutual(tag, reader, mm / 1000) / sqrt(given["henry"] * given["reader_henry"])
}

# A uniform field of that many A/m, r.m.s., which the tag cannot load: a coil with a huge loss and a
# tiny coupling, whose current puts that field's flux through the tag.
function field_reader(strength,    amps) {
    given["loss"] = 1e5
    given["coupling"] = 1e-3
    amps = mu0() * sqrt(2) * strength * area(tag) / (1e-3 * sqrt(given["henry"] * given["reader_henry"]))
    given["drive"] = amps * given["loss"]
}

# Writes the deck, and returns the command that prints a row for each step from the cycle `from` on.
# A row is an index, the time and the probes.
function launch(shape, send, from, until, steps, probes,    name, step) {
    print "case\n.include " folder "/bench.cir\n.include " folder "/" circuit >deck
    for (name in given) printf ".param %s=%.9g\n", name, given[name] >deck
    step = seconds(1 / steps)
    print "Vshape shape 0 " shape "\nVsend send 0 " send >deck
    print ".temp " celsius "\n.options nopage\n.width out=256" >deck
    print ".tran " step " " seconds(until) " " seconds(from) " " step "\n.print tran " probes "\n.end" >deck
    close(deck)
    return ngspice " -b -n " deck " 2>" deck ".log"
}

function finish(command, reached, until) {
    close(command)
    if (reached < until - 0.5) die("ngspice did not finish.")
}

function point(cycle, level) { return "\n+ " seconds(cycle) " " level }

# One pause of the driver's, from the cycle `at`. It sets `pause_length`, from the start of the fall
# to the start of the rise, which is where the standard times a reply from.
#   driver  39 cycles of nothing, as our drivers set; the coil's Q then shapes the field
# The others are the extremes of ISO/IEC 14443-2, whose t1 runs from 90% to the end of t2, under 5%:
#   long    t1 = 40.5, a sudden fall to nothing, and the slowest rise: 60% in 6 cycles and 90% in 16
#   short   t1 = 28, a sudden fall to just under 5%, and a sudden rise
#   slow    t1 = 34, of which only 7 are under 5%, after an exponential fall; and a sudden rise
function pause_points(kind, at,    points, decay, cycle) {
    points = point(at, 1)
    if (kind == "slow") {
        decay = (34 - 7) / log(0.9 / 0.05)
        pause_length = 34 + decay * log(1 / 0.9)
        for (cycle = 1; cycle < pause_length - 1; cycle++)
            points = points point(at + cycle, larger(0.049, exp(-cycle / decay)))
        return points point(at + pause_length, 0.049) point(at + pause_length + 0.1, 1)
    }
    pause_length = kind == "long" ? 40.5 : kind == "short" ? 28 : 39
    points = points point(at + 0.1, kind == "short" ? 0.049 : 0)
    at += pause_length
    points = points point(at, kind == "short" ? 0.049 : 0)
    if (kind != "long") return points point(at + 0.1, 1)
    return points point(at + 0.1, 0.05) point(at + 6, 0.6) point(at + 16, 0.9) point(at + 32, 1)
}

# Two pauses: one at rest, and one that cuts a loud reply short. There are results
# for each of the pin's LEVELS thresholds, i = 1 being the lowest:
#   got["asleep", i]    the pin is high in the steady field, so the board holds the tag in reset
#   got["false", i]     the tag's own load raises the pin
#   got["shortest", i]  of the two pulses, counting only the time above the threshold
#   got["longest", i]   of the two, from the first crossing to the last
#   got["lag", i]       from the start of the field's rise to the last crossing
function run_pauses(kind, steps,    STEADY, FIRST, REPLY, SECOND, UNTIL, shape, send, cycle, command, before,
                    i, n, first, last, above) {
    # The cycles at which the tank has settled, the first pause starts, the reply, the second pause, and the end.
    STEADY = 40; FIRST = 48; REPLY = 160; SECOND = 200; UNTIL = 280
    shape = "PWL(0 1" pause_points(kind, FIRST) pause_points(kind, SECOND) ")"
    send = "PWL(0 0"
    for (cycle = REPLY; cycle < SECOND; cycle += 16)
        send = send point(cycle, 0) point(cycle + 0.07, 3.3) point(cycle + 8, 3.3) point(cycle + 8.07, 0)
    given["loud"] = 1
    split("", got)
    command = launch(shape, send ")", STEADY, UNTIL, steps, "v(pause)")
    for (cycle = before = STEADY; (command | getline) > 0; before = cycle) {
        if ($0 !~ /^[0-9]+\t/) continue
        cycle = $2 * carrier_hz()
        for (i = 1; i <= LEVELS && $3 > THRESHOLD[i]; i++) {
            if (cycle < FIRST) got["asleep", i] = 1
            else if (cycle >= REPLY && cycle < SECOND) got["false", i] = 1
            else {
                n = cycle >= SECOND
                if (!first[n, i]) first[n, i] = cycle
                last[n, i] = cycle
                above[n, i] += cycle - before
            }
        }
    }
    finish(command, cycle, UNTIL)
    for (i = 1; i <= LEVELS; i++) {
        got["shortest", i] = smaller(above[0, i], above[1, i]) + 0
        got["longest", i] = larger(last[0, i] - first[0, i], last[1, i] - first[1, i])
        got["lag", i] = larger(last[0, i] - FIRST, last[1, i] - SECOND) - pause_length
    }
}

# A steady subcarrier on one switch. Two of its periods, under a Hann window, give each spectral line.
#   got["moment"]    of both coils together at the stronger sideband, in uA m2, peak
#   got["harmonic"]  the same around the third harmonic
#   got["baseband"]  the same at the subcarrier's own 847.5 kHz
#   got["step"]      the reply as the reader's receiver gets it, in percent of the carrier with no tag
#   got["volts"]     the tank's peak; got["R1"] to got["R3"] are those resistors' mean square volts
function run_reply(loud, steps,    FROM, SPAN, lines, LINE, command, cycle, before, weight, moment, i, angle,
                   row, re, im, reader_re, reader_im, size, reader_area, tag_area, turn) {
    FROM = 64; SPAN = 32  # cycles: for the tank to settle, and two periods of the subcarrier
    lines = split("15 17 47 49 1", LINE)  # in multiples of the subcarrier, of which the carrier is 16
    given["loud"] = loud
    split("", got)
    reader_area = given["loss"] < 1e3 ? area(reader) : 0  # a uniform field has no coil near by
    tag_area = area(tag)
    turn = 2 * pi()
    command = launch("1", "PULSE(0 3.3 0 5n 5n " seconds(8 - 5e-9 * carrier_hz()) " " seconds(16) ")",
                     FROM - 1, FROM + SPAN + 1, steps, "i(Vreader) i(Vtag) v(coil) v(anode,drain) v(envelope,base)")
    # The steps are uneven, so each row is weighed by half the time from the row before to the row after.
    while ((command | getline) > 0) {
        if ($0 !~ /^[0-9]+\t/) continue
        weight = ($2 * carrier_hz() - before) / 2 / SPAN
        if (cycle > FROM && cycle < FROM + SPAN) {
            got["volts"] = larger(got["volts"], row[5])
            got["R1"] += weight * row[5] ^ 2
            got["R2"] += weight * row[6] ^ 2
            got["R3"] += weight * row[7] ^ 2
            weight *= 2 * (1 - cos(turn * (cycle - FROM) / SPAN))
            moment = weight * (row[3] * reader_area + row[4] * tag_area)
            for (i = 1; i <= lines; i++) {
                angle = turn * cycle * LINE[i] / 16
                re[i] += moment * cos(angle); im[i] += moment * sin(angle)
                if (i > 2) continue
                reader_re[i] += weight * row[3] * cos(angle); reader_im[i] += weight * row[3] * sin(angle)
            }
        }
        before = cycle
        cycle = $2 * carrier_hz()
        split($0, row)
    }
    finish(command, cycle, FROM + SPAN)
    for (i = 1; i <= lines; i++) size[i] = 1e6 * sqrt(re[i] ^ 2 + im[i] ^ 2)
    got["moment"] = larger(size[1], size[2])
    got["harmonic"] = larger(size[3], size[4])
    got["baseband"] = size[5]
    # The receiver takes the stronger of two channels in quadrature. At the worst phase each has a
    # subcarrier of the sidebands' root sum of squares. A square step of h has one of 2 h / pi.
    got["step"] = 100 * pi() / 2 * sqrt(reader_re[1] ^ 2 + reader_im[1] ^ 2 + reader_re[2] ^ 2 + reader_im[2] ^ 2) / \
        (given["drive"] / given["loss"])
}
