set terminal svg size 640,380 background "white" font "sans,12"
set xlabel "Eve's chip error rate"
set ylabel "Slots for a 64-bit key, in thousands"
set logscale y
set ytics (2, 5, 10, 20, 50, 100, 200, 500, 1000)
set grid
set datafile missing "NaN"
array forms[3] = ["stream: noise 0.2, hard listener", "buffered: noise 0.2, hard listener", \
    "uplink: noise 0.003, any listener"]
set xrange [0:0.4]
plot for [i = 1:3] ARG1 index i - 1 using 1:($2 / 1000) with lines linewidth 2 title forms[i]
