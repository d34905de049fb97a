#!/usr/bin/env bash
# Runs the main job with an installed sufleur, on a copy of the example registry.
# Usage: smoke-test.sh COMMAND...
set -euo pipefail

examples=$(cd "$(dirname "$0")/../examples" && pwd)
work=$(mktemp -d)
trap 'cd / && rm -rf "$work"' EXIT
cd "$work"
cp -R "$examples/registry" "$examples/prompts" .

"$@" init --workspace acme --registry ./registry
"$@" add @acme/code-review 1.0.0
"$@" generate
"$@" check prompts/code-review
grep -q 'class AcmeCodeReviewOutput' generated/prompts.py
echo '{"diff": "+ x", "language": "go"}' | "$@" render @acme/code-review -e en --vars-file - >prompt.txt
grep 'a go codebase' prompt.txt
