import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

/** The folders of lib/, lowest first. Each may import only from those before it. */
const LAYERS = [
  "errors",
  "values",
  "text",
  "time",
  "records",
  "kernel",
  "sandbox",
  "groups",
  "options",
  "stream",
  "io",
  "sorting",
  "aggregation",
  "stats",
  "formats",
  "mapping",
  "dsl",
  "verbs",
  "command",
  "parallel",
  "cli",
  "adapters",
];

const importDirection = LAYERS.map((layer, index) => ({
  files: [`lib/${layer}/**/*.ts`],
  rules: {
    "no-restricted-imports": [
      "error",
      {
        patterns: LAYERS.slice(index + 1).map((later) => ({
          regex: `^(\\.\\./)+${later}/`,
          message: `lib/${layer} comes before lib/${later}; see docs/architecture.md.`,
        })),
      },
    ],
  },
}));

/** These folders act on text that others may have written, so what they open must pass the sandbox. */
const sandboxGate = {
  files: ["lib/{verbs,dsl,command,mapping}/**/*.ts"],
  // Each of these asks the sandbox first.
  ignores: [
    "lib/command/{word-order,words}.ts",
    "lib/dsl/functions/{processes,system}.ts",
    "lib/dsl/syntax/program-files.ts",
    "lib/verbs/join/splitting.ts",
  ],
  rules: {
    "@typescript-eslint/no-restricted-imports": [
      "error",
      {
        patterns: [
          {
            regex: "^node:(fs|child_process|net|https?|os|worker_threads)(/|$)",
            message: "Read through FilesStep and write through Outputs, which ask the sandbox.",
          },
        ],
      },
    ],
  },
};

export default defineConfig(
  { ignores: ["dist/", "playground/dist/", "build/", "coverage/"] },
  js.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: { eqeqeq: "error", curly: ["error", "multi-line"] },
  },
  { files: ["spec/**"], languageOptions: { globals: globals.mocha } },
  {
    // These specs also hold functions that run in the page.
    files: ["playground/spec/**"],
    languageOptions: { globals: { ...globals.mocha, ...globals.browser } },
  },
  {
    files: ["lib/**/*.ts", "playground/**/*.ts"],
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      // lib/ has no enums, and this rule alone would take longer than all the others.
      "@typescript-eslint/no-unsafe-enum-assignment": "off",
      "no-restricted-syntax": [
        "error",
        { selector: "TSEnumDeclaration", message: "Use a union of strings." },
      ],
      // Messages name counts and line numbers.
      "@typescript-eslint/restrict-template-expressions": ["error", { allowNumber: true }],
    },
  },
  {
    // AssemblyScript has types of its own, which its compiler checks.
    files: ["assembly/**/*.ts"],
    extends: [typescript.configs.recommended],
  },
  importDirection,
  sandboxGate,
);
