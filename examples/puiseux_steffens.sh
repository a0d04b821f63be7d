#!/bin/sh
# The two examples in Steffens's slides on McDonald's algorithm, "Puiseux-Reihen als Lösungen von
# Polynomgleichungssystemen und Faserpolytope". His weight -1 selects the greatest weight, so it is
# the weight 1 here. $WEYL names the program if it is not on the path.
set -eu
weyl=${WEYL:-weyl}

echo "# A plane curve"
"$weyl" puiseux -e 'x^2 + 4*x*y^2 + y^3 + y' --order 7

printf '\n# A space curve\n'
"$weyl" puiseux -e 'x^3*y1 + y2^2 + 1, x*y2 + x*y1 + x^2' --order 7 --numeric
