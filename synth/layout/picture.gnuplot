# Run by picture.sh. The png terminal has a palette, which keeps the file small.
set terminal png size 1200,480 font "sans,10" notruecolor
only(kind, column) = strcol(1) eq kind ? column(column) : NaN
set size ratio -1
set autoscale fix
set tics out nomirror scale 0.5
set xlabel "um"
set key above horizontal reverse Left samplen 1 maxrows 1
set tmargin 3
stats ARG1 using ($2 + $4):($3 + $5) nooutput
set xrange [-3:STATS_max_x + 3]
set yrange [-4:STATS_max_y + 3]
set multiplot layout 1,2

kinds = "flip-flop clocking logic"
fills = "#6f9fcf #e8913a #c9d6bd"
set style fill solid border rgb "#404040"
plot for [i = 1:3] ARG1 using (only(word(kinds, i), 2)):3:2:($2 + $4):3:($3 + $5) \
    with boxxyerror fillcolor rgb word(fills, i) title (i == 2 ? "clock tree" : word(kinds, i))

layers = "metal1 metal2 metal3 metal4 metal5 metal6 power"
inks = "#3b6fb6 #d1495b #2a9d6f #e8913a #8457a8 #00a6b8 #707070"
plot for [i = 1:7] ARG1 using (only(word(layers, i), 2)):3:4:5 \
    with vectors nohead linewidth (i == 7 ? 4 : 1) linecolor rgb word(inks, i) title word(layers, i)
unset multiplot
