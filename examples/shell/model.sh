#!/bin/sh
# Takes a design as arguments and prints labelled values. Call your own programs in place of awk.
set -eu
width=$1 height=$2

case $3 in # MPa, kg/mm3
steel) modulus=210e3 density=7.85e-6 ;;
aluminium) modulus=70e3 density=2.7e-6 ;;
*) echo "unknown material $3" >&2 && exit 1 ;;
esac

LC_ALL=C awk -v b="$width" -v h="$height" -v E="$modulus" -v rho="$density" 'BEGIN {
	L = 1000; F = 1000 # mm, N
	printf "mass = %.12g\n", rho * b * h * L
	printf "deflection = %.12g\n", 4 * F * L^3 / (E * b * h^3)
	printf "stress = %.12g\n", 6 * F * L / (b * h^2)
}'
