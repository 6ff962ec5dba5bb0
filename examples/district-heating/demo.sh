#!/bin/sh
# Optimises the example with a coordinator and two nodes on this machine.
# Usage: demo.sh BINARY [--set a.b=value ...]
set -eu
manyfront=$1
shift
study=$(dirname "$0")/study.yaml
mkdir -p runs
out=$(mktemp -d "runs/demo-$(date +%Y%m%d-%H%M%S)-XXX")

nodes=
trap 'kill $nodes 2>/dev/null || true; wait' EXIT
trap 'exit 130' INT TERM
for n in 1 2; do
	"$manyfront" node "$study" --slots 1 --address-file "$out/address" "$@" 2>"$out/node$n.log" &
	nodes="$nodes $!"
done
"$manyfront" run "$study" --out "$out" --slots 0 --listen 127.0.0.1:0 --address-file "$out/address" "$@"
