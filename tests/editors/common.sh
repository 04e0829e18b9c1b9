# shellcheck shell=bash
# Sourced by the editors' test scripts.

# shellcheck source=tests/tools.sh
. "$(dirname "${BASH_SOURCE[0]}")/../tools.sh"
tools=$(cd "$tools" && pwd)
cd "$root" || exit

export OFFSIDE_BIN=${OFFSIDE_BIN:-$root/target/debug/offside}
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
export OFFSIDE_TALLY=$scratch/tally
touch "$OFFSIDE_TALLY"

# need_npm NAME@VERSION: installs the package into a folder of its own, which is left in $npm_folder.
need_npm() {
  npm_folder="$tools/npm/${1//[@\/]/-}"
  if [ ! -e "$npm_folder/.installed" ]; then
    need_apt npm npm
    rm -rf "$npm_folder"
    npm install --prefix "$npm_folder" --ignore-scripts --legacy-peer-deps --no-audit --no-fund --loglevel=error "$1"
    touch "$npm_folder/.installed"
  fi
  export PATH="$npm_folder/node_modules/.bin:$PATH"
}

need_server() {
  [ -x "$OFFSIDE_BIN" ] || { echo "$OFFSIDE_BIN is missing; run cargo build" >&2 && return 1; }
}

# check NAME COMMAND…: one test.
check() {
  local outcome=ok
  "${@:2}" || outcome=FAILED
  echo "$outcome $1" | tee -a "$OFFSIDE_TALLY"
}

# suite NAME COMMAND…: runs tests that add their own lines to $OFFSIDE_TALLY, and fails only if it crashes or runs none.
suite() {
  local before
  before=$(wc -l <"$OFFSIDE_TALLY")
  if ! "${@:2}" || [ "$(wc -l <"$OFFSIDE_TALLY")" = "$before" ]; then
    echo "FAILED $1 did not finish" | tee -a "$OFFSIDE_TALLY"
  fi
}

# conclude NAME: prints the totals, and fails if a test did.
conclude() {
  local passed failed
  passed=$(grep -c '^ok ' "$OFFSIDE_TALLY" || true)
  failed=$(grep -c '^FAILED ' "$OFFSIDE_TALLY" || true)
  echo "$1: $passed passed, $failed failed"
  [ "$failed" = 0 ]
}
