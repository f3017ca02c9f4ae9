#!/usr/bin/env bash
# Builds both libraries, then compiles the example against each and runs it.
# Usage: run.sh [CARGO_PROFILE]
set -euo pipefail
cd "$(dirname "$0")/../../.."

profile=${1:-dev}
cargo build --locked -q -p craig-capi --profile "$profile"
target=$(cargo metadata --no-deps --format-version 1 | sed 's/.*"target_directory":"\([^"]*\)".*/\1/')
libraries=$target/${profile/#dev/debug}
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

example=crates/capi/examples/shift_register.c
flags=(-Wall -Wextra -Wpedantic -Werror -I crates/capi/include)
static=("$libraries/libcraig_c.a" -lpthread -ldl -lm)
shared=(-L "$libraries" -lcraig_c "-Wl,-rpath,$libraries")

"${CC:-cc}" -std=c99 "${flags[@]}" "$example" "${static[@]}" -o "$scratch/static"
"${CC:-cc}" -std=c99 "${flags[@]}" "$example" "${shared[@]}" -o "$scratch/shared"
"${CXX:-c++}" -x c++ "${flags[@]}" "$example" "${shared[@]}" -o "$scratch/c++"
for program in static shared c++; do
  echo "$program:"
  "$scratch/$program"
done
