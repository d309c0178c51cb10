const { defineMatcher, defineTable } = require("behat-api-jest");

defineTable("Members", { table: "users" }, async ({ name, password = "unset", ...row }) => ({
  ...row,
  email: `${name}@example.test`,
  password: `hash of ${password}`,
}));

defineMatcher("domain", (value, domain) => String(value).endsWith(`@${domain}`));
