import js from "@eslint/js";
import globals from "globals";
import typescript from "typescript-eslint";
import imports from "./.ci/eslint-imports.mjs";

/** From the top down. A folder of src/ imports only from the rows below its own. */
const rows = [
  ["cli"],
  ["jest"],
  ["report", "matchers"],
  ["services"],
  ["runtime"],
  ["steps"],
  ["dsl"],
  ["context"],
  ["client", "logins"],
  ["coverage"],
  ["suite"],
  ["dialects"],
  ["contracts", "output"],
  ["assertions", "templates", "secrets"],
  ["gherkin"],
  ["http", "json", "pcre", "xml"],
  ["run"],
  ["options", "arrivals"],
  ["files"],
  ["text"],
  ["util"],
  ["errors"],
];

/** The packages that only some folders may know. */
const owners = [
  { packages: /^axios$/, folders: ["http"] },
  { packages: /^(@jest\/|jest|ts-jest$|expect$)/, folders: ["jest", "matchers", "cli"] },
];

/** What Jest does not export or document, and only src/jest/internals/ may use. */
const jestInternals = [
  "ImportDeclaration[source.value=/^(jest-(circus|runtime|snapshot|config|util|message-util|worker|haste-map)|@jest\\u002F(core|environment|fake-timers|expect))/]",
  "ImportSpecifier[imported.name='Circus']",
  "CallExpression[callee.name='require'] > Literal[value=/^(jest(-(?!cucumber)|$)|@jest\\u002F(?!globals))/]",
  "CallExpression[callee.object.name='Symbol'] > Literal[value=/jest|RETRY|TEST_/i]",
  ...["MemberExpression > Identifier.property", "ObjectPattern > Property > Identifier.key"].map(
    (member) =>
      `${member}[name=/^(circus\\w*|runtime|hasteFS|getState|snapshotState|handleTestEvent|getVmContext|fakeTimersModern|getBuffer|_\\w+|unstable_\\w+)$/]`,
  ),
  "MemberExpression[object.name='expect'][property.name='setState']",
];

export default typescript.config(
  {
    ignores: [
      "**/dist/",
      "**/reports/",
      "coverage/",
      "examples/*/coverage/",
      ".stryker-tmp/",
      "**/api-types.d.ts",
    ],
  },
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
    plugins: { imports },
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      // A check that is not awaited is a pass that should have been a failure.
      "@typescript-eslint/no-floating-promises": "error",
      "@typescript-eslint/await-thenable": "error",
      "imports/layers": ["error", { rows, owners }],
      "imports/no-cycle": "error",
      complexity: ["error", 10],
      "max-depth": ["error", 3],
      "no-nested-ternary": "error",
      "max-len": [
        "error",
        {
          code: 100,
          ignoreStrings: true,
          ignoreTemplateLiterals: true,
          ignoreRegExpLiterals: true,
        },
      ],
    },
  },
  {
    files: ["src/{jest,matchers,cli}/**/*.ts", "src/*.ts"],
    ignores: ["src/jest/internals/**", "src/loader.ts"],
    rules: {
      "no-restricted-syntax": [
        "error",
        ...jestInternals.map((selector) => ({
          selector,
          message: "This is private to Jest. Use it only in src/jest/internals/.",
        })),
      ],
    },
  },
);
