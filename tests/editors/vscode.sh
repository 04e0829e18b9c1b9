#!/usr/bin/env bash
# Lints all JavaScript and TypeScript, builds the .vsix, and tests it in real VS Code.
# Usage: vscode.sh [TEXT]    With TEXT, only the tests in VS Code whose names contain it run.
set -euo pipefail
# shellcheck source=tests/editors/common.sh
. "$(dirname "$0")/common.sh"
need_server
# shellcheck source=tests/editors/vscode/rig.sh
. tests/editors/vscode/rig.sh

node editors/vscode/package.mjs --binary "$OFFSIDE_BIN" --out "$OFFSIDE_VSIX" >/dev/null
PATH=$root/editors/vscode/node_modules/.bin:$PATH

textmate() {
  local builtin=$CODE_SERVER/lib/vscode/extensions
  vscode-tmgrammar-test --config editors/vscode/package.json \
    -g "$builtin/css/syntaxes/css.tmLanguage.json" -g "$builtin/javascript/syntaxes/JavaScript.tmLanguage.json" "$1"
}

if [ $# = 0 ]; then
  check eslint eslint --max-warnings 0 --config editors/vscode/eslint.config.mjs .
  check "tsc: the extension" tsc --project editors/vscode
  check "tsc: the panel" tsc --project editors/vscode/src/webview
  check prettier prettier --check --log-level warn --config editors/vscode/.prettierrc.json \
    --ignore-path editors/vscode/.gitignore editors/vscode 'tests/editors/**/*.js' 'grammar/**/*.js'
  for file in tests/editors/vscode/syntax/*; do
    check "TextMate scopes: ${file##*/}" textmate "$file"
  done
fi
export OFFSIDE_FILTER=${1:-}
suite "VS Code" timeout 900 node tests/editors/vscode/run.js
conclude vscode
