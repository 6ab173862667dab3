import css from "@eslint/css";
import js from "@eslint/js";
import globals from "globals";

export default [
  { ...js.configs.recommended, files: ["**/*.js"], languageOptions: { sourceType: "script", globals: globals.browser } },
  { ...js.configs.recommended, files: ["**/*.mjs"] },
  { ...css.configs.recommended, files: ["**/*.css"], language: "css/css" },
  { files: ["grammar/*.js"], languageOptions: { sourceType: "commonjs" } },
  // Its rules for paper are refinements that a browser may ignore, and the linter does not know the margins of `@page`.
  { files: ["src/views/dossier/style.css"], rules: { "css/use-baseline": "off", "css/no-invalid-at-rules": "off" } },
];
