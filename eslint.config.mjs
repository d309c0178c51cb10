import js from "@eslint/js";
import globals from "globals";
import typescript from "typescript-eslint";

/** From the bottom up. A folder of src/ may import from its own layer and those below. */
const LAYERS = [
  ["text"],
  ["options"],
  ["http", "json", "pcre", "xml", "gherkin"],
  ["assertions", "contracts", "templates", "output"],
  ["dsl", "context"],
  ["steps", "matchers"],
  ["cli", "jest", "report"],
];
const FORMATS = LAYERS[2];

/** The packages that only some folders may know. */
const OWNERS = [
  ["axios", ["http"]],
  ["(@jest\\W.*|jest.*|ts-jest|expect)", ["jest", "matchers", "cli"]],
];

function importRules(folder, level) {
  const above = LAYERS.slice(level + 1).flat();
  const forbidden = FORMATS.includes(folder)
    ? [...above, ...FORMATS.filter((other) => other !== folder)]
    : above;
  const packages = OWNERS.filter(([, owners]) => !owners.includes(folder)).map(
    ([name]) => `^${name}$`,
  );
  // A selector's expression cannot hold a slash, so \W stands for it.
  const folders = forbidden.map((name) => `^(\\.\\.\\W)+${name}(\\W|$)`);
  const source = `/${[...folders, ...packages].join("|")}/`;
  const selector = [
    `ImportDeclaration[source.value=${source}]`,
    `ExportNamedDeclaration[source.value=${source}]`,
    `ImportExpression[source.value=${source}]`,
    `CallExpression[callee.name="require"][arguments.0.value=${source}]`,
  ].join(", ");
  const message = `src/${folder} must not depend on this. See docs/architecture.md.`;
  return {
    files: [`src/${folder}/**`],
    rules: { "no-restricted-syntax": ["error", { selector, message }] },
  };
}

export default typescript.config(
  { ignores: ["**/dist/", "**/reports/", "**/coverage/", "**/api-types.d.ts"] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    languageOptions: { globals: { ...globals.node, ...globals.jest } },
    rules: {
      // Heavy modules are required on first use.
      "@typescript-eslint/no-require-imports": "off",
      "@typescript-eslint/no-unused-vars": [
        "error",
        { argsIgnorePattern: "^_", ignoreRestSiblings: true },
      ],
      // Module augmentation needs empty interfaces and Jest's namespace.
      "@typescript-eslint/no-empty-object-type": ["error", { allowInterfaces: "always" }],
      "@typescript-eslint/no-namespace": ["error", { allowDeclarations: true }],
      // Control characters are searched for on purpose, to keep them out of headers and terminals.
      "no-control-regex": "off",
    },
  },
  {
    files: ["src/**/*.ts"],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      // A check that is not awaited is a pass that should have been a failure.
      "@typescript-eslint/no-floating-promises": "error",
      "@typescript-eslint/await-thenable": "error",
    },
  },
  LAYERS.flatMap((folders, level) => folders.map((folder) => importRules(folder, level))),
);
