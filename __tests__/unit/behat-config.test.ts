import fs from "node:fs";
import path from "node:path";
import { engine } from "../support/engine";
import { temporaryFolder } from "../support/project";

const { findBehatConfig, readProfiles } = engine<
  typeof import("../../src/cli/migrate/behat-config")
>("cli/migrate/behat-config");
const { droppedSettings } = engine<typeof import("../../src/cli/migrate/dropped-settings")>(
  "cli/migrate/dropped-settings",
);
const { planProfile } = engine<typeof import("../../src/cli/migrate/plan")>("cli/migrate/plan");
const { readProject } =
  engine<typeof import("../../src/cli/migrate/project")>("cli/migrate/project");
const { warnOfPlaceholders } = engine<typeof import("../../src/cli/migrate/placeholders")>(
  "cli/migrate/placeholders",
);

function read(files: Record<string, string>) {
  const base = temporaryFolder();
  for (const [name, text] of Object.entries(files)) fs.writeFileSync(path.join(base, name), text);
  const todo = new Set<string>();
  const profiles = readProfiles(findBehatConfig(base), todo);
  const unread = [...todo].join("\n");
  const profile = profiles.get("default")!;
  const [{ options }] = planProfile(profile, readProject(base, todo));
  return { base, profiles, profile, options, unread, dropped: droppedSettings(profile) };
}

const php = (code: string) => ({
  "behat.php": `<?php declare(strict_types=1);\nuse Behat\\Config\\{Config, Extension, Profile, Suite, Filter\\TagFilter};\n${code}`,
});

test("a behat.php gives what the same behat.yml would", () => {
  const { profiles, unread, base } = read({
    "more.yml": "ci: { suites: { api: { paths: [ci] } } }",
    ...php(String.raw`
      $host = 'localhost';
      $settings = function (array $more) use ($host) { return ['base_url' => "http://$host:" . 80] + $more; };
      $profile = new Profile(name: 'default', settings: ['autoload' => 'x']);
      $profile->withFilter(new TagFilter('~@wip'));
      $profile->withSuite((new Suite('api'))
        ->withPaths(__DIR__ . '/a', ...['b'])
        ->withContexts(App\A::class, \B::class)
        ->addContext('C', constructorArgs: ['n' => 1])
        ->withFilter(new TagFilter('@api')));
      $profile->withExtension(new Extension('Mink', $settings(array_merge(['a' => true], ['b' => null]))));
      return (new Config())->import('more.yml')->withProfile($profile);`),
  });
  expect([unread, [...profiles.keys()]]).toEqual(["", ["default", "ci"]]);
  expect(profiles.get("default")).toEqual({
    autoload: "x",
    gherkin: { filters: { tags: "~@wip" } },
    suites: {
      api: {
        paths: [`${base}/a`, "b"],
        contexts: ["App\\A", "B", { C: { n: 1 } }],
        filters: { tags: "@api" },
      },
    },
    extensions: { Mink: { base_url: "http://localhost:80", a: true, b: null } },
  });
});

test("what would have to be run is named, and the rest is read", () => {
  const { options, unread, dropped, base } = read(
    php(String.raw`file_put_contents(__DIR__ . '/ran', '');
      if (getenv('CI')) { $x = 1; }
      return (new Config())->import('gone.yml')->withProfile((new Profile('default'))
        ->withFormatter(new Pretty())
        ->withSuite(suite())
        ->withExtension(new Extension('Behat\MinkExtension', [
          'base_url' => getenv('URL') ?: 'http://localhost:81',
          'files_path' => realpath('x')])));`),
  );
  for (const said of [
    "behat.php:3 would have to be run",
    "behat.php:4 would have to be run",
    "behat.php:7: a value is known only when it runs",
    "behat.php:9 has a value that is known only when it runs. Its default was taken",
    'behat.php:10: the value of "files_path"',
    "gone.yml does not exist",
  ]) {
    expect(unread).toContain(said);
  }
  expect([options.baseUri, dropped]).toEqual(["http://localhost:81", ["withFormatter()"]]);
  expect(fs.existsSync(path.join(base, "ran"))).toBe(false);
});

test.each([
  ["return (new Config(;", "behat.php:3 cannot be read as PHP"],
  ["return require 'other.php';", "behat.php:3 returns no Config"],
  ["$f = fn ($f) => $f($f); return $f($f);", "returns no Config"],
  ["", "behat.php returns no Config"],
])("%j gives the defaults, and says so", (code, said) => {
  const { options, unread } = read(php(code));
  expect([options.dialect, unread]).toEqual([["imbo1", "webapi"], expect.stringContaining(said)]);
});

test("each setting is either carried over or named", () => {
  const { options, dropped } = read({
    "behat.yml": String.raw`default:
  formatters: { pretty: true }
  gherkin: { filters: { tags: "@a", name: x } }
  suites:
    default:
      filters: { role: admin }
      contexts:
        - Imbo\BehatApiExtension\Context\ApiContext
        - App\RestApiContext: { client: "@client", dummyDataPath: "%paths.base%/data/", retries: 2 }
  extensions:
    Other\Extension: ~
    Behatch\Extension: { json: { evaluation_mode: php } }
    Imbo\BehatApiExtension:
      apiClient:
        base_uri: http://localhost
        timeout: "2.5"
        verify: false
        allow_redirects: { max: 2 }
        auth: [ada, hunter2]
        headers: { Accept: [a, b], X-Key: "%env(KEY)%" }`,
  });
  expect(options).toEqual({
    baseUri: "http://localhost",
    dialect: ["imbo", "webapi"],
    isolate: false,
    filesPath: "data",
    tags: "@a",
    timeout: 2500,
    tls: { insecure: true },
    headers: { Accept: "a, b" },
  });
  expect(dropped).toEqual([
    "formatters.pretty",
    "gherkin.filters.name",
    "filters.role of a suite",
    "the argument retries of App\\RestApiContext",
    "the extension Other\\Extension",
    "json.evaluation_mode of Behatch\\Extension",
    "apiClient.allow_redirects, apiClient.auth, apiClient.headers.X-Key of Imbo\\BehatApiExtension",
  ]);
});

test.each([
  ["/a/%{id}", "%{id}"],
  ["/a/@id@", "@id@"],
  ["@@random_uuid@@", "@@random_uuid@@"],
  ["/a/<<id>>", "<<id>>"],
  ["${user.id}", "${user.id}"],
  ["/a/%user_id%", "%user_id%"],
  ["/caf%C3%A9%20au%20lait%2C", undefined],
  ["@string@ @*@ @integer@.greaterThan(1)", undefined],
  ["ada@shop.test,bob@shop.test", undefined],
])("%s holds the placeholder %s", (docString, found) => {
  const warning = warnOfPlaceholders([
    { file: "a", line: 1, text: "", step: { docString } } as never,
  ]);
  expect(warning && /such as (.*) in 1 step/.exec(warning)![1]).toBe(found);
});
