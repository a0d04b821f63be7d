#!/bin/sh
# The series in Adrovic and Verschelde, "Computing Puiseux Series for Algebraic Surfaces".
# $WEYL names the program if it is not on the path.
set -eu
weyl=${WEYL:-weyl}

echo "# The sphere, (22)"
"$weyl" puiseux "$(dirname "$0")/../data/sphere.phc" --cone '1 0 0; 0 1 0' --order 5 --certify

printf '\n# The curves of cyclic 4-roots, (35) for m = 2\n'
"$weyl" puiseux --cyclic 4 --cone '1 -1 1 -1'

printf '\n# The cubic surfaces of cyclic 9-roots, (29)\n'
"$weyl" puiseux --cyclic 9 --cone '1 1 -2 1 1 -2 1 1 -2; 0 1 -1 0 1 -1 0 1 -1'
