set terminal svg size 640,380 background "white" font "sans,12"
set xlabel "Eve's noise"
set ylabel "Slots for a 64-bit key, in thousands"
set logscale y
set ytics (2, 5, 10, 20, 50, 100, 200)
set grid
set datafile missing "NaN"
plot for [i = 0:3] ARG1 index i using 1:($2 / 1000) with lines linewidth 2 \
    linetype 1 + i / 2 dashtype 1 + i % 2 \
    title sprintf("tag noise %s%s", i < 2 ? "0.2" : "0.1", i % 2 ? ", --passive" : "")
