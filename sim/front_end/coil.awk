# Functions for round coils on one axis, in SI units. A coil is an array that wind() fills in.

function pi() { return atan2(0, -1) }
function mu0() { return 4e-7 * pi() }
function carrier_hz() { return 13.56e6 }

# The mutual inductance of two circles of radius a and b, `apart` along their axis: Maxwell's formula.
# Its elliptic integrals K and E come from the arithmetic-geometric mean.
function circles(a, b, apart,    m, mean, root, half, weight, sum, K) {
    m = 4 * a * b / ((a + b) ^ 2 + apart ^ 2)
    mean = 1; root = sqrt(1 - m); weight = 0.5; sum = m / 2
    while (mean - root > 1e-14) {
        half = (mean - root) / 2
        root = sqrt(mean * root)
        mean -= half
        weight *= 2
        sum += weight * half ^ 2
    }
    K = pi() / (2 * mean)
    return mu0() * sqrt(a * b / m) * ((2 - m) * K - 2 * K * (1 - sum))
}

# Lays `turns` side by side, `pitch` apart, on a circle of that diameter. The middle is at height 0.
function wind(coil, turns, diameter, pitch, wire,    i) {
    coil["turns"] = turns
    coil["wire"] = wire
    for (i = 1; i <= turns; i++) {
        coil["radius", i] = diameter / 2
        coil["height", i] = (i - (turns + 1) / 2) * pitch
    }
}

# At this frequency the current keeps to the wire's surface, so a turn has no inner inductance.
function inductance(coil,    i, j, a, sum) {
    for (i = 1; i <= coil["turns"]; i++) {
        a = coil["radius", i]
        sum += mu0() * a * (log(16 * a / coil["wire"]) - 2)
        for (j = 1; j < i; j++) sum += 2 * circles(a, coil["radius", j], coil["height", i] - coil["height", j])
    }
    return sum
}

# `apart` is from the middle of one coil to the middle of the other.
function mutual(one, other, apart,    i, j, sum) {
    for (i = 1; i <= one["turns"]; i++)
        for (j = 1; j <= other["turns"]; j++)
            sum += circles(one["radius", i], other["radius", j], apart + one["height", i] - other["height", j])
    return sum
}

# The turns' areas together. A current times this is the coil's magnetic moment.
function area(coil,    i, sum) {
    for (i = 1; i <= coil["turns"]; i++) sum += pi() * coil["radius", i] ^ 2
    return sum
}

# Copper's resistance in one skin depth. Neighbouring turns crowd the current further; we take
# that to double it. The figure hardly matters, as the circuit loses far more.
function resistance(coil,    copper, depth, crowding, i, length_) {
    copper = 1.72e-8
    crowding = 2
    depth = sqrt(copper / (pi() * carrier_hz() * mu0()))
    for (i = 1; i <= coil["turns"]; i++) length_ += 2 * pi() * coil["radius", i]
    return crowding * copper * length_ / (pi() * (coil["wire"] - depth) * depth)
}

# Our coil: 7 turns of 0.5 mm wire, 0.55 mm with its enamel, side by side on a 20 mm tube.
# `loose` is -1 for the most inductance within the tolerances, 0 for the nominal, and 1 for the least.
function wind_tag(coil, loose) {
    wind(coil, 7, 20e-3 - loose * 0.3e-3 + 0.55e-3, 0.58e-3 + loose * 0.03e-3, 0.5e-3)
}

# With 3 cm of twisted leads, at about 0.5 nH a millimetre.
function tag_henry(coil) { return inductance(coil) + 15e-9 }

# The reader that we assume: 4 turns of 40 mm.
function wind_reader(coil) { wind(coil, 4, 40e-3, 0.55e-3, 0.5e-3) }
