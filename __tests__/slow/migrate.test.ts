import fs from "node:fs";
import path from "node:path";
import { doc, emptyProject, feature, project, ROOT } from "../support/project";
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
   * @When /^I idle for (?P<seconds>\\d+) seconds?$/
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
    wait: "When I idle for 2 seconds",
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
  expect(again.stdout).toContain("Merge this into features/steps/from-behat.ts");
  expect(suite.read("jest.api.config.js")).toContain(baseUri);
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

const behatch = (contexts: string) => ({
  "behat.yml": `default:
  suites: { default: { contexts: [${contexts}, "behatch:context:rest"] } }
  extensions: { Behat\\MinkExtension: { base_url: "${baseUri}" } }`,
});
const SEND = 'When I send a GET request to "/echo"';

test("a method that overrides an extension's step gets a stub, or the call of php-matcher", async () => {
  const { suite, stdout } = await migrated({
    ...behatch("App\\Json"),
    "tests/Base.php": String.raw`<?php namespace App;
use Behatch\Context\{JsonContext as Theirs};
use Coduo\PHPMatcher\PHPMatcher;
abstract class Base extends Theirs {
  use Nodes;
  public function theJsonShouldBeEqualTo(PyStringNode $content) {
    Assert::true((new PHPMatcher())->match($this->getJson(), $content->getRaw()));
  }
  protected function getJson() { return trim(parent::getJson()); }
}
trait Nodes { public function THEJSONNODESHOULDEXIST($name) { $this->mine($name); } }
class Json extends Base {}
class Unused extends Theirs { public function theResponseShouldBeInJson() {} }`,
    "features/a.feature": feature({
      matches: `${SEND}\nThen the JSON should be equal to:${doc('{"url": "@string@", "@*@": "@*@"}')}`,
      differs: `${SEND}\nThen the JSON should be equal to:${doc('{"url": "@null@", "@*@": "@*@"}')}`,
      overridden: `${SEND}\nThen the JSON node "url" should exist`,
      untouched: `${SEND}\nThen the response should be in JSON`,
    }),
  });
  expect(stdout).toContain("4 scenarios: 7 of 8 steps run as they are.");
  expect(stdout).toMatch(/override a step.*\n.*should exist .*tests\/Base.php:11, in 1 scenario/);
  expect(stdout).toMatch(/change how an extension's steps work.*\n +Base::getJson/);
  expect(stdout).not.toContain("placeholders");
  const run = await suite.jest();
  expect([run.passed, run.failed]).toEqual([
    ["matches", "untouched"],
    ["differs", "overridden"],
  ]);
  expect(run.message("overridden")).toContain("This step is not written yet.");
});

test("hooks and transforms get stubs beside their PHP, which check counts until they are filled", async () => {
  const php = String.raw`<?php
use Behat\Hook\AfterStep as Later;
class FeatureContext {
  /** @BeforeScenario @db,@files */
  public function reset() { /* a */ glob("*/x"); $a = "${"\u2028"}process.exit(7)"; }
  #[Later('@slow')]
  public function pause() { sleep(1); }
  /** @BeforeScenario */
  public function gather($scope) { $this->rest = $scope->getEnvironment()->getContext(Rest::class); }
  /** @Transform /^%\{(\w+)\}$/ */
  public function fill($name) { return $this->values[$name]; }
  /** @Transform :user */
  public function user($name) { return find($name); }
  /** @Given I log in as :arguments with :eval and :eval */
  public function logIn($arguments, $eval, $again) { login(); }
  // @Given this is only a comment
  public function none() {}
}`;
  const { suite, stdout } = await migrated({
    ...behatch("FeatureContext"),
    "features/bootstrap/FeatureContext.php": php,
    "features/a.feature": feature({
      plain: SEND,
      "@db hooked": SEND,
      "@slow stepped": SEND,
      transformed: `Given I add "X-Id" header equal to "%{id}"\n${SEND}`,
      login: "Given I log in as a with b and c",
    }),
  });
  expect(stdout).toMatch(/"users" option.*\n +I log in as :arguments/);
  expect(stdout).toMatch(/such as %\{id\} in 1 step, first at features\/a.feature:11/);
  expect(stdout).toMatch(/need no stub.*\n +BeforeScenario at .*:8\n/);
  const source = suite.read("features/steps/from-behat.ts");
  expect(source).toContain('//   public function reset() { /* a */ glob("*/x");');
  expect(source).toMatch(/argument of :user[^]*return find\(\$name\)/);

  const run = await suite.jest();
  expect([
    run.passed,
    run.failed.map((title) => /This (\w+) is not written/.exec(run.message(title))?.[1]),
  ]).toEqual([["plain"], ["hook", "hook", "transform", "step"]]);
  const check = await suite.cli("check");
  expect([check.code, check.stdout]).toEqual([
    1,
    expect.stringMatching(
      /1 of 5 scenarios \(20%\) can run.\n.* 4 \(80%\) can[^]*0 errors, 4 unfilled stubs\n/,
    ),
  ]);
  const again = await suite.cli("migrate");
  expect([again.code, again.stdout]).toEqual([0, expect.stringContaining("Fill in 4 stubs.")]);

  suite.write({ "features/steps/from-behat.ts": source.replaceAll(/throw new Error.*/g, "") });
  expect((await suite.cli("check")).code).toBe(0);
});

test("a behat.php beside a Jest config runs green through a script of its own", async () => {
  const { suite, stdout } = await migrated({
    "package.json": { scripts: { test: "jest" }, jest: { roots: ["js"] } },
    "behat.dist.php": String.raw`<?php
use Behat\Config\{Config, Extension, Profile, Suite};
use Ubirak\RestApiBehatExtension as Ubirak;
$suite = fn ($name) => (new Suite($name))->addContext(Ubirak\RestApiContext::class);
return (new Config())->withProfile((new Profile('default'))
  ->withSuite($suite('mysql'))->withSuite($suite('sqlite'))
  ->withExtension(new Extension(Ubirak\Extension::class, ['rest' => ['base_url' => '${baseUri}']])));`,
    "features/a.feature": feature({ S: `${SEND}\nThen the response code should be 200` }),
  });
  expect(stdout).toMatch(
    /1 scenario: 2 of 2 steps[^]*mysql, sqlite have the same[^]*npm run test:api/,
  );
  expect(suite.read("jest.api.config.js")).toMatch(/dialect: "webapi",\s+isolate: false/);
  await suite.passes(1, ["--config", "jest.api.config.js"]);
});

test("check honours tags, and says which steps would free the most scenarios", async () => {
  const files = {
    "a.feature": feature({
      ready: SEND,
      "@wip later": "Given something else",
      one: "Given a rare thing\nAnd 1 common thing",
      two: "Given 2 common thing",
      three: "Given 3 common thing",
    }),
  };
  const { stdout } = await project(files, { tags: "not @wip" }).cli("check");
  expect(stdout).not.toContain("something else");
  expect(stdout).toContain(`1 of 4 scenarios (25%) can run.
These steps would free the most, in this order:
  {int} common thing  (in 3 scenarios, frees 2)
  a rare thing  (in 1 scenario, frees 1)
`);
});

test("check takes each project's own scenarios of a file that they share", async () => {
  const projects = ["@a", "@b"].map((tags) => ({
    preset: "behat-api-jest",
    displayName: tags,
    testEnvironmentOptions: { behatApi: { tags } },
  }));
  const suite = emptyProject().write({
    "jest.config.json": { projects },
    "a.feature": feature({ "@a @b both": SEND, "@b second": "Given nothing", none: "Given no" }),
  });
  for (const paths of [[], ["a.feature"]]) {
    expect(JSON.parse((await suite.cli("check", "--json", ...paths)).stdout)).toMatchObject({
      scenarios: 2,
      undefined: [{ text: "nothing" }],
    });
  }
});

test("the manual's recipe for PHP fixtures passes its arguments as they are written", async () => {
  const page = fs.readFileSync(path.join(ROOT, "docs/moving-from-behat.md"), "utf8");
  const [, recipe] = /```ts\n(\/\/ features\/steps\/console.ts[^]*?)```/.exec(page)!;
  const name = "--help; touch made $(touch made) `touch made` *";
  const suite = project({
    "features/steps/console.ts": recipe,
    "features/a.feature": feature({
      "@database works": `Given the console has created the user "${name}"`,
      fails: 'Given the console has loaded the fixtures "broken"',
    }),
    "bin/php": `#!/usr/bin/env node
      require("fs").appendFileSync("calls", JSON.stringify(process.argv.slice(2)) + "\\n");
      if (process.argv.includes("--group=broken")) throw "No such group";`,
  });
  fs.chmodSync(suite.path("bin/php"), 0o755);
  const run = await suite.jest([], { PATH: suite.path("bin") + path.delimiter + process.env.PATH });
  expect([run.passed, run.message("fails")]).toEqual([
    ["works"],
    expect.stringContaining("No such group"),
  ]);
  const calls = suite
    .read("calls")
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line).slice(3));
  expect(calls.slice(0, 2)).toEqual([["doctrine:fixtures:load"], ["app:create-user", "--", name]]);
  expect(suite.has("made")).toBe(false);
});
