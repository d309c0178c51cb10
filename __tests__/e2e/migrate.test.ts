import { doc, emptyProject, feature } from "../support/project";
import { conformanceServer } from "../support/servers";

let baseUri: string;
beforeAll(async () => {
  baseUri = await conformanceServer();
});

async function migrated(files: Parameters<ReturnType<typeof emptyProject>["write"]>[0]) {
  const suite = emptyProject().write(files);
  return { suite, ...(await suite.cli("migrate")) };
}

const TWICE =
  'Given the "X-Test" request header is "a"\nAnd the "X-Test" request header is "b"\nWhen I request "/echo"';
const header = (value: string) =>
  `${TWICE}\nThen the JSON node "headers.x-test" should be equal to "${value}"`;

test.each([
  ["^1.0", "base_uri: URI", "a, b"],
  ["^6.0", "apiClient: { base_uri: URI }", "b"],
])("a project on imbo %s runs green", async (version, settings, sent) => {
  const { suite, code, stdout } = await migrated({
    "behat.yml": `default:\n  suites:\n    default:\n      contexts: ['Imbo\\BehatApiExtension\\Context\\ApiContext']\n  extensions:\n    Imbo\\BehatApiExtension:\n      ${settings.replace("URI", baseUri)}`,
    "composer.json": { "require-dev": { "imbo/behat-api-extension": version } },
    "features/a.feature": feature({ S: header(sent) }),
    "vendor/other/features/theirs.feature": feature({ S: "Given theirs" }),
  });
  expect([code, stdout]).toEqual([0, expect.stringContaining("Nothing is left to do.")]);
  await suite.passes(1);
});

test("a Behatch project with imports, a files path, tags and profiles runs green", async () => {
  const config = `imports: [base.yml]
default:
  gherkin: { filters: { tags: ~@wip } }
  suites:
    api:
      paths: [%paths.base%/tests/api]
      filters: { tags: "@a,@b" }
      contexts:
        - behatch:context:rest
        - FeatureContext:
            doctrine: @doctrine
staging:
  extensions:
    Behat\\MinkExtension: { base_url: "${baseUri}/staging" }`;
  const upload =
    'When I send a POST request to "/echo" with parameters:\n| key | value |\n| f | @note.txt |\nThen the JSON should be valid according to the schema "schema.json"';
  const { suite } = await migrated({
    "behat.yml.dist": Buffer.from(`\uFEFF${config.replaceAll("\n", "\r\n")}`, "utf16le"),
    "base.yml": `default:\n\textensions:\n\t\tBehatch\\Extension: ~\n\t\tBehat\\MinkExtension:\n\t\t\tbase_url: ${baseUri}\n\t\t\tfiles_path: %paths.base%/uploads`,
    "uploads/note.txt": "note",
    "schema.json": { required: ["parts"] },
    "tests/api/a.feature": feature({
      "@a upload": upload,
      "@b redirect":
        'When I send a GET request to "/reply?status=302&header=Location:/x"\nThen the response status code should be 302',
      "@a @wip unfinished": "Given nothing",
    }),
  });
  await suite.passes(2);
  expect([suite.read("jest.staging.config.js"), suite.has("features/steps")]).toEqual([
    expect.stringContaining(`${baseUri}/staging`),
    false,
  ]);
});

test("suites of different families become projects, and a changed URL is warned of", async () => {
  const { suite, stdout } = await migrated({
    "behat.yml": `default:
  suites:
    old: { paths: [old], contexts: [Behat\\WebApiExtension\\Context\\WebApiContext] }
    new: { paths: [new], contexts: [ApiSteps] }
  extensions:
    Behat\\WebApiExtension: { base_url: "${baseUri}" }
    Imbo\\BehatApiExtension: { apiClient: { base_uri: "${baseUri}/" } }`,
    "bootstrap/ApiSteps.php":
      "<?php\nuse Imbo\\BehatApiExtension\\Context\\ApiContext;\nclass ApiSteps extends ApiContext {}",
    "composer.lock": { "packages-dev": [{ name: "imbo/behat-api-extension", version: "v6.1.0" }] },
    "old/a.feature": feature({
      old: `When I send a GET request to "/pets"\nThen the response should contain json:${doc('{"url": "/api/pets"}')}`,
    }),
    "new/a.feature": feature({ new: header("b").replace("/echo", "echo") }),
  });
  expect(stdout).toMatch(
    /no trailing slash.*\n +old\/a.feature:3 +http:\S+\d\/pets becomes http:\S+\/api\/pets\n\n/,
  );
  await suite.passes(2);
});

test("steps that lived in PHP become stubs that fail, and nothing is overwritten", async () => {
  const php = `<?php
class FeatureContext implements Context {
  /** @Given there is a user :name */
  public function a() {}
  /**
   * @When /^I wait (?P<seconds>\\d+) seconds?$/
   */
  public function b() {}
  #[Then('the mailbox holds:')]
  public function c() {}
  /** @Then the response code is :code */
  public function d() {}
  /** @BeforeScenario */
  public function e() {}
}`;
  const source = feature({
    user: "Given there is a user ada",
    wait: "When I wait 2 seconds",
    mail: "Then the mailbox holds:\n| hello |",
    prices: "Then it costs 2 (net)\nAnd it costs 2.5 (net)",
    "built in": 'When I request "/echo"\nThen the response code is 200',
  });
  const { suite, stdout } = await migrated({
    "behat.yml": `default:\n  extensions:\n    Imbo\\BehatApiExtension: { base_uri: "${baseUri}" }`,
    "features/bootstrap/FeatureContext.php": php,
    "features/a.feature": source,
  });
  expect(stdout).toMatch(
    /Fill in 4 steps[^]*take the place of these PHP ones.*Context.php:11[^]*BeforeScenario at .*Context.php:13/,
  );
  expect(suite.read("features/steps/from-behat.ts")).toMatch(
    /"there is a user :name", async \(\{ api \}, name: string\)[^]*seconds: string[^]*\{ api, table \}/,
  );
  const run = await suite.jest();
  expect([run.passed, run.failed.map(run.message)]).toEqual([
    ["built in"],
    Array(4).fill(expect.stringContaining("This step is not written yet.")),
  ]);

  const mine = {
    "jest.config.js": "module.exports = {};",
    "features/steps/from-behat.ts": "// mine",
  };
  const again = await suite.write(mine).cli("migrate");
  expect([again.code, ...Object.keys(mine).map((name) => suite.read(name))]).toEqual([
    1,
    ...Object.values(mine),
  ]);
  expect(again.stdout).toContain("Merge this into jest.config.js");
});

test("a malformed behat.yml names its line, and nothing is written", async () => {
  const { suite, code, stderr } = await migrated({
    "behat.yml": "default:\n  suites: [\n  a: b: c",
  });
  expect([code, stderr, suite.has("jest.config.js")]).toEqual([
    2,
    expect.stringMatching(/^behat.yml:3 is not valid YAML/),
    false,
  ]);
});

test("the made-up address of an in-process driver does not become baseUri", async () => {
  const mink = "{ base_url: 'http://example.test/', sessions: { default: { symfony: ~ } } }";
  const { suite, stdout } = await migrated({
    "behat.yml": `default:\n  extensions:\n    Behat\\MinkExtension: ${mink}`,
  });
  expect(suite.read("jest.config.js")).not.toContain("example.test");
  expect(stdout).toContain("calls the application in process");
});
