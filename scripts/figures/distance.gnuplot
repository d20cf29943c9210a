# Usage: gnuplot -c distance.gnuplot DATA GAINS [table]   The plot of docs/distance.md, or its table.
# GAINS has two numbers: a whisper's amplitude against a loud draw's, in dB, at the carrier and at its harmonic.

stats ARG2 using (carrier_db = $1, harmonic_db = $2) nooutput

# A small coil's magnetic field at r metres, along its axis or across it, whichever is stronger.
larger(a, b) = a > b ? a : b
shape(x) = larger(2 * sqrt(1 + x**2), sqrt(1 - x**2 + x**4)) / x**3
field(r, harmonic) = shape(2 * pi * harmonic * r / 22.11)

# Where a receiver errs at the rate q, if it errs once in 10,000 bits at `clean` metres from a loud tag.
bisect(level, harmonic, near, far) = far - near < 1e-3 ? near : \
    field((near + far) / 2, harmonic) > level ? bisect(level, harmonic, (near + far) / 2, far) \
                                              : bisect(level, harmonic, near, (near + far) / 2)
reach(q, i, db) = bisect(field(clean[i], order[i]) * invnorm(q) / invnorm(1e-4) / 10**(db / 20.), order[i], 0.1, 1e3)
loud(q, i) = reach(q, i, 0)
whispered(q, i) = reach(q, i, order[i] == 1 ? carrier_db : harmonic_db)

array clean[3] = [0.8, 3.0, 18.0]
array order[3] = [1, 1, 3]
array name[3] = ["Hidden", "Laboratory", "Harmonic"]

ranges(q) = sprintf("%.2f m | %.2f m | %.1f m | %.1f m | %.0f m | %.1f m", \
    loud(q, 1), whispered(q, 1), loud(q, 2), whispered(q, 2), loud(q, 3), whispered(q, 3))

if (ARG3 eq "table") {
    set print "-"
    print '| `--eve-noise` | Hidden | whispered | Laboratory | whispered | Harmonic | whispered | Draws | Seconds |'
    print "|--:|--:|--:|--:|--:|--:|--:|--:|--:|"
    print sprintf("| no key: 0.0001 | %s | | |", ranges(1e-4))
    do for [row = 0:5] {
        stats ARG1 using (q = $1, draws = $2, seconds = $3) every ::row::row nooutput
        print sprintf("| %g | %s | %d | %.2f |", q, ranges(q), draws, seconds)
    }
    exit
}

set terminal svg size 640,380 background "white" font "sans,12"
set xlabel "Eve's distance, in metres"
set ylabel "Her error rate: --eve-noise"
set y2label "Time for a key"
set logscale xyy2
set xrange [0.3:100]
set yrange [0.004:0.25]
set y2range [0.004:0.25]
set xtics (0.3, 0.5, 1, 2, 3, 5, 10, 20, 50, 100)
set y2tics
set grid
set key above vertical maxrows 3
plot for [i = 1:3] ARG1 using (loud($1, i)):1:ytic(1):y2tic(sprintf("%.2f s", $3)) \
        with lines linewidth 2 linecolor i title name[i], \
    for [i = 1:3] ARG1 using (whispered($1, i)):1 with lines linewidth 2 linecolor i dashtype 2 title name[i].", whispered"
