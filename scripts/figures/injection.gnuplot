set terminal svg size 640,560 background "white" font "sans,12"
attacks = "inject-blind inject-guided inject-doubt"
set multiplot layout 2,1
set lmargin 10
set grid
set xrange [0:1]
set datafile missing "NaN"

set ylabel "Pairings aborted, %"
set yrange [0:105]
set key bottom right
plot for [i = 1:3] ARG1 index i - 1 using 1:2 with linespoints linetype i title word(attacks, i)

set xlabel "Injection strength"
set ylabel "Bits, where a key was accepted"
set yrange [0:*]
set key top right
plot for [i = 1:3] ARG1 index i - 1 using 1:3 with linespoints linetype i notitle, \
    for [i = 1:3] ARG1 index i - 1 using 1:4 with lines linetype i dashtype 2 notitle, \
    keyentry with linespoints linecolor "black" pointtype 1 title "Eve's least uncertainty", \
    keyentry with lines linecolor "black" dashtype 2 title "the reader's mean bound", \
    64 linecolor "black" title "the key"
