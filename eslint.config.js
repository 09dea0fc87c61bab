// Lint rules for the JavaScript of the page and of the checks.
import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import globals from "globals";

// Tests and tools run in Node. All other JavaScript runs in a browser.
const inNode = ["*.js", "**/*.mjs", ".ci/**/*.js", "**/tests/**/*.js"];

export default defineConfig([
  globalIgnores(["target/"]),
  js.configs.recommended,
  {
    rules: {
      eqeqeq: "error",
      "no-shadow": "error",
      "no-var": "error",
      "prefer-const": "error",
    },
  },
  { files: inNode, languageOptions: { globals: globals.node } },
  { ignores: inNode, languageOptions: { globals: globals.browser } },
  // These hand functions to the page that they drive.
  { files: ["**/tests/browser/*.js"], languageOptions: { globals: globals.browser } },
]);
