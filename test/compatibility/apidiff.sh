#!/bin/sh
# Fails if a public Go package has changed so as to break a program written against a commit.
# Usage, from the top of the checkout: apidiff.sh APIDIFF COMMIT
set -eu
apidiff=$1 commit=$2 module=$(go list -m)

if ! git cat-file -e "$commit^{commit}" 2>/dev/null; then
	echo "The released commit $commit is not in this checkout, so the Go API cannot be compared with it." >&2
	echo "In a shallow clone, run: git fetch --unshallow" >&2
	exit 1
fi

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir "$work/released"
# Only an importable package is a promise, so the release's programs and tests are left out.
git archive "$commit" -- . ':!benchmarks' ':!cmd' ':!deploy' ':!test' | tar -x -C "$work/released"
(cd "$work/released" && "$apidiff" -m -w "$work/released.api" "$module")

# apidiff exits with 0 whatever it finds, and names each internal package on standard error.
if ! "$apidiff" -m -incompatible "$work/released.api" "$module" >"$work/changes" 2>"$work/log"; then
	grep -v "^Ignoring internal" "$work/log" >&2
	exit 1
fi
if [ -s "$work/changes" ]; then
	echo "These changes break programs written against $commit. Keep the old names, and add new ones beside them:" >&2
	cat "$work/changes" >&2
	exit 1
fi
