import fs from "node:fs";
import path from "node:path";
import { emptyProject, ROOT } from "../support/project";

describe("the example turns red, with no change to a feature file, when", () => {
  async function runChanged(file: string, from: string | RegExp, to: string, featureFile: string) {
    const example = emptyProject().link(
      "express",
      "jsonwebtoken",
      "node-sqlite3-wasm",
      "nodemailer",
    );
    fs.cpSync(path.join(ROOT, "examples/users-api"), example.root, { recursive: true });
    const changed = example.read(`dist/users/${file}`).replace(from, to);
    expect(changed).not.toBe(example.read(`dist/users/${file}`));
    return example
      .write({ [`dist/users/${file}`]: changed })
      .jest(["--config", "jest.server.config.js", featureFile]);
  }

  test.each([
    [
      "a salt leaks",
      "response.json({ id, username, email, accounts })",
      'response.json({ id, username, email, accounts, salt: "s" })',
      /not to expose .* salt\. The "forbiddenKeys"/,
    ],
    [
      "a field changes its type",
      "response.json({ id,",
      "response.json({ id: id.length,",
      /id +expected string, received 3\n +see openapi.yaml#\/components\/schemas\/User\/properties\/id\/type/,
    ],
    [
      "a status is not documented",
      "response.json({ id,",
      "response.status(203).json({ id,",
      /status +203 is not documented \(has: 200, 401, 403\)/,
    ],
  ])("%s", async (_what, from, to, message) => {
    const run = await runChanged("users-controller.js", from, to, "login.feature");
    expect(run.message("The right password gives a token that opens the user's data")).toMatch(
      message,
    );
  });

  test("the voter is switched off", async () => {
    const run = await runChanged("user-voter.js", /return .*;/, "return true;", "users.feature");
    expect(run.failed).toEqual(Array(4).fill(expect.stringContaining("is forbidden")));
  });
});
