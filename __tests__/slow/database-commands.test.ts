// What check, steps and migrate say of the database.
import fs from "node:fs";
import { feature, project } from "../support/project";
import { givenUser, hasUsers } from "../support/shop";

const ONE = { "a.feature": feature({ S: hasUsers(0) }) };

test("check names a database step in a project without the option", async () => {
  const { code, stdout } = await project(ONE).cli("check");
  expect(stdout).toContain('a.feature:3: This step needs the "database" option');
  expect(code).toBe(1);
});

test("check needs no database, also for a step file that reads its URL", async () => {
  const own = 'const { url } = require("behat-api-jest").database();';
  const database = { url: "postgres://{{ env.NO_SUCH_NAME }}/shop", setup: "exit 1" };
  const suite = project({ ...ONE, "features/steps/own.js": own }, { database });
  expect((await suite.cli("check")).stdout).toBe(
    "1 scenario, 1 step: 0 undefined, 0 ambiguous, 0 errors\n",
  );
});

test.each(["database", "seed", "fixture"])("steps %s finds the fixtures", async (word) => {
  expect((await project({}).cli("steps", word)).stdout).toMatch(
    /there are :table with the following details:[^]*the fixtures in :file are loaded/,
  );
});

describe("migrate", () => {
  const context = `<?php
      use Behat\\Behat\\Context\\Context;
      class FeatureContext implements Context {
        /** @BeforeScenario */
        public function startAfresh() { $this->purgeTables(); }
        private function purgeTables() { (new ORMPurger($this->manager))->purge(); }
        /** @BeforeScenario */
        public function clearCache() { $this->cache->clear(); }
        /** @Given there are Users with the following details: */
        public function thereAreUsers(TableNode $users) { $this->manager->flush(); }
      }`;
  const migrated = async () => {
    const suite = project({
      "behat.yml": "default:\n  suites:\n    default:\n      contexts: [FeatureContext]",
      "features/bootstrap/FeatureContext.php": context,
      "features/a.feature": feature({
        S: givenUser("a").replace("users", "Users") + hasUsers(1),
      }),
    });
    fs.rmSync(suite.path("jest.config.json"));
    return { suite, ...(await suite.cli("migrate")) };
  };
  let result: Awaited<ReturnType<typeof migrated>>;
  beforeAll(async () => void (result = await migrated()));

  test("points at the option for the hook that purges, and for no other", () => {
    expect(result.stdout).toMatch(/Set the "database" option.*\n.*FeatureContext.php:4\n\n/);
  });

  test("gives a PHP step with the built-in wording its stub", () => {
    const [file] = fs.readdirSync(result.suite.path("features/steps"));
    expect(result.suite.read(`features/steps/${file}`)).toContain(
      'Given("there are Users with the following details:"',
    );
  });
});
