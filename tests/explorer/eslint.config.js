// ESLint checks only what is below the folder that it runs in, so .ci/explorer runs it from the root.

import js from "@eslint/js";
import globals from "globals";

export default [
  js.configs.recommended,
  {
    languageOptions: { globals: globals.browser },
    rules: {
      eqeqeq: "error",
      "prefer-const": ["error", { destructuring: "all" }],
      "no-shadow": "error",
      "no-restricted-properties": [
        "error",
        ...["innerHTML", "outerHTML", "insertAdjacentHTML"].map((property) => ({
          property,
          message: "Names from a grammar must stay text: build elements with dom.js.",
        })),
      ],
    },
  },
  { files: ["tests/explorer/*.js"], languageOptions: { globals: globals.node } },
];
