import css from "@eslint/css";
import js from "@eslint/js";
import globals from "globals";

export default [
  { ...js.configs.recommended, files: ["**/*.js"], languageOptions: { sourceType: "script", globals: globals.browser } },
  { ...js.configs.recommended, files: ["**/*.mjs"] },
  { ...css.configs.recommended, files: ["**/*.css"], language: "css/css" },
  { files: ["grammar/*.js"], languageOptions: { sourceType: "commonjs" } },
  // Their rules for paper are refinements that a browser may ignore.
  { files: ["src/views/dossier/style.css", "src/views/feedback/style.css"], rules: { "css/use-baseline": "off" } },
  // The linter does not know the margins of `@page`.
  { files: ["src/views/dossier/style.css"], rules: { "css/no-invalid-at-rules": "off" } },
];
