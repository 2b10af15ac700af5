// Run from the top of the project, so that ESLint sees the pages' modules too.

import js from "@eslint/js";
import globals from "globals";

export default [
  js.configs.recommended,
  { rules: { eqeqeq: "error", "prefer-const": "error", "no-shadow": "error" } },
  { files: ["src/export/page/**"], languageOptions: { globals: globals.browser } },
  {
    files: ["web/src/**"],
    languageOptions: { sourceType: "script", globals: { ...globals.worker, wasm_bindgen: "readonly" } },
  },
];
