#!/bin/sh
# solve.sh ROOT_DEPTH TIP_DEPTH WIDTH meshes the jib, solves jib.inp, and writes stress.csv and jib.svg.
set -e
here=$(dirname "$0")
python3 "$here/mesh.py" "$@" >mesh.inp
ccx jib
python3 "$here/plot.py" "$@"
