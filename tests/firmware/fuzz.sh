#!/bin/sh
# `tests/firmware/fuzz.sh [SECONDS]` runs libFuzzer on the interpreter, from the images that the seeded test mutates.
set -eu
cd "$(dirname "$0")/../.."
work=$PWD/target/fuzz
mkdir -p "$work/corpus"
GCT_SEEDS=full GCT_FUZZ_CORPUS=$work/corpus cargo test --test suite firmware::mutated_images
clang -g -O1 -DLIBFUZZER -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all -Itargets/firmware \
    tests/firmware/fuzz.c tests/firmware/support.c targets/firmware/gct_*.c -o "$work/fuzz"
"$work/fuzz" -max_total_time="${1:-600}" -timeout=10 -artifact_prefix="$work/" "$work/corpus"
