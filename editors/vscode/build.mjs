// Bundles the extension and its panel, and writes the TextMate grammars, all into dist/.

import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import grammars from "./syntaxes/index.mjs";

process.chdir(fileURLToPath(new URL(".", import.meta.url)));
rmSync("dist", { recursive: true, force: true });
mkdirSync("dist/syntaxes", { recursive: true });

const common = { bundle: true, minify: true, keepNames: true, outdir: "dist", logLevel: "warning" };
const node = { platform: "node", target: "node20", external: ["vscode"] };
const { metafile } = await build({ ...common, ...node, metafile: true, entryPoints: ["src/extension.ts"] });
await build({
  ...common,
  target: "es2022",
  loader: { ".css": "text" },
  entryPoints: { webview: "src/webview/main.ts" },
});

for (const grammar of grammars) writeFileSync(`dist/syntaxes/${grammar.scopeName}.json`, JSON.stringify(grammar));

// The licences of the bundled packages must ship with them.
const bundled = new Set(Object.keys(metafile.inputs).flatMap((input) => /^.*node_modules\/[^/]+/.exec(input) ?? []));
const notices = [...bundled].sort().map((folder) => {
  const licence = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
  return `${basename(folder)}\n\n${readFileSync(`${folder}/${licence}`, "utf8")}`;
});
writeFileSync("dist/NOTICES.txt", notices.join("\n\n"));
