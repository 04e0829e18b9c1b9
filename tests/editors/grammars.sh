#!/usr/bin/env bash
# Checks that the generated parsers are current, compiles the scanners strictly, and runs the corpus
# and highlight tests. The comparison with the server's parsers is part of `cargo test`.
set -euo pipefail
# shellcheck source=tests/editors/common.sh
. "$(dirname "$0")/common.sh"

need_apt cc gcc
need_apt node nodejs
need_cargo tree-sitter-cli 0.27.1
need_pip clang-format==23.1.3
export XDG_CACHE_HOME=$scratch XDG_CONFIG_HOME=$scratch
cp -r grammar "$scratch/grammar"

is_current() {
  rm -r "$scratch/$1"/src/{parser.c,grammar.json,node-types.json,tree_sitter} &&
    (cd "$scratch/$1" && tree-sitter generate --abi 15) && diff --recursive --brief "$1/src" "$scratch/$1/src"
}

corpus_and_highlights() {
  (cd grammar && tree-sitter test) >"$scratch/test.log" 2>&1 || { cat "$scratch/test.log" && false; }
}

while read -r definition; do
  folder=${definition%/*}
  check "the generated parser is current: $folder" is_current "$folder"
  if [ -e "$folder/src/scanner.c" ]; then
    check "the scanner compiles without warnings: $folder" cc -std=c11 -O2 -Wall -Wextra -Wconversion -Wshadow \
      -pedantic -Werror -I "$folder/src" -c "$folder/src/scanner.c" -o "$scratch/scanner.o"
  fi
done < <(find grammar -name grammar.js | sort)

mapfile -t written < <(find grammar \( -name scanner.c -o -name '*.h' \) -not -path '*/tree_sitter/*')
check clang-format clang-format --dry-run --Werror "${written[@]}"
check "the corpus and highlight tests" corpus_and_highlights
conclude grammars
