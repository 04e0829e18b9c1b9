#!/usr/bin/env bash
# Takes the manual's pictures in real VS Code. Usage: screenshots.sh [FOLDER], by default docs/images.
set -euo pipefail
images=${1:+$(realpath -m "$1")}
# shellcheck source=tests/editors/common.sh
. "$(dirname "$0")/common.sh"
need_server
# shellcheck source=tests/editors/vscode/rig.sh
. tests/editors/vscode/rig.sh
need_apt /usr/share/fonts/truetype/jetbrains-mono fonts-jetbrains-mono
need_apt /usr/share/fonts/opentype/inter fonts-inter

export FONTCONFIG_FILE=$scratch/fonts.conf
cat >"$FONTCONFIG_FILE" <<CONFIG
<fontconfig>
  <dir>/usr/share/fonts/opentype/inter</dir>
  <dir>/usr/share/fonts/truetype/jetbrains-mono</dir>
  <cachedir>$scratch/fonts</cachedir>
  <match><edit name="family" mode="append"><string>Inter</string></edit></match>
  <alias binding="strong"><family>monospace</family><prefer><family>JetBrains Mono</family></prefer></alias>
</fontconfig>
CONFIG

node editors/vscode/package.mjs --binary "$OFFSIDE_BIN" --out "$OFFSIDE_VSIX" >/dev/null
node tests/editors/vscode/screenshots.js "${images:-docs/images}"
