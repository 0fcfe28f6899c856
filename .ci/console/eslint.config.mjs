import { createRequire } from "node:module";

const require = createRequire(new URL("../../artifacts/node/", import.meta.url));
const globals = require("globals");

const MARKUP = "/^(innerHTML|outerHTML|insertAdjacentHTML|setHTMLUnsafe|createContextualFragment|write)$/";

export default [
  require("@eslint/js").configs.recommended,
  {
    languageOptions: { globals: globals.browser },
    rules: {
      "curly": "error",
      "eqeqeq": "error",
      "max-len": ["error", 125],
      "no-eval": "error",
      "no-nested-ternary": "error",
      "no-shadow": "error",
      "no-var": "error",
      "prefer-const": "error",
      "no-restricted-syntax": ["error", { selector: `Identifier[name=${MARKUP}]`, message: "Users' text stays text." }],
    },
  },
  { files: ["tests/**"], languageOptions: { globals: globals.node } },
];
