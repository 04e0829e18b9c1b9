// For all JavaScript and TypeScript of the project. Run it from the repository's root.

import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

const GRAMMAR_FUNCTIONS = "alias choice field grammar optional prec repeat repeat1 seq token".split(" ");

export default defineConfig(
  { ignores: ["**/dist", "**/target", ".tools"] },
  js.configs.recommended,
  { rules: { eqeqeq: "error", "prefer-const": "error" } },
  { files: ["**/*.{js,mjs}"], languageOptions: { globals: globals.node } },
  { files: ["**/*.js"], languageOptions: { sourceType: "commonjs" } },
  {
    files: ["grammar/**/*.js"],
    languageOptions: { globals: Object.fromEntries(GRAMMAR_FUNCTIONS.map((name) => [name, "readonly"])) },
  },
  {
    files: ["**/*.ts"],
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
  },
);
