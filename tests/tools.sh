# shellcheck shell=bash
# Sourced by the test scripts: where tools live, and how to get a missing one.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
tools=${OFFSIDE_TOOLS:-$root/.tools}
mkdir -p "$tools"

# need_pip NAME==VERSION: installs the package into a folder of its own, and puts it on the paths.
need_pip() {
  local folder="$tools/pip/${1//==/-}"
  if [ ! -e "$folder/.installed" ]; then
    rm -rf "$folder"
    PIP_ROOT_USER_ACTION=ignore python3 -m pip install --quiet --disable-pip-version-check --target "$folder" "$1"
    touch "$folder/.installed"
  fi
  export PATH="$folder/bin:$PATH" PYTHONPATH="$folder${PYTHONPATH:+:$PYTHONPATH}"
}

# need_cargo CRATE VERSION: installs the crate's programs, and puts them on the path.
need_cargo() {
  local folder="$tools/cargo/$1-$2"
  [ -d "$folder/bin" ] || cargo install --quiet --locked --root "$folder" --version "$2" "$1"
  export PATH="$folder/bin:$PATH"
}

# need_apt PROGRAM_OR_FILE PACKAGE…: installs Debian's packages unless the program or file is there.
need_apt() {
  local wanted=$1 as_root=()
  shift
  if command -v "$wanted" >/dev/null || [ -e "$wanted" ]; then return; fi
  if ! command -v apt-get >/dev/null; then
    echo "$wanted is missing; install it (in Debian: $*)" >&2
    return 1
  fi
  [ "$(id -u)" = 0 ] || as_root=(sudo)
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@"
}
