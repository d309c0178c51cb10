// The rows of docs/performance.md. Each sets one of our projects beside another project.
import * as nest from "./nest.mjs";
import * as typed from "./typed-nest.mjs";
import * as work from "./workloads.mjs";

/** `origin` is that of server.mjs. */
export function rowsFor(origin) {
  const [instant, slow] = [`${origin}/0`, `${origin}/20`];
  const oneScenario = work.ours(instant, { files: 1, perFile: 1 });
  return {
    start: {
      title: "One scenario",
      ours: oneScenario,
      beside: "One empty Jest test",
      other: work.emptyTest(),
    },
    edit: {
      title: "One scenario on a large Nest app, after an edit",
      ours: typed.afterEdit(),
      beside: "With no edit",
      other: typed.warm(),
    },
    cold: {
      title: "The same with an empty cache",
      ours: typed.cold({ isolatedModules: false }),
      beside: "With `isolatedModules`",
      other: typed.cold({ isolatedModules: true }),
    },
    openapi: {
      title: "One scenario under OpenAPI, 1,000 operations in YAML",
      ours: work.underContract(instant, 1000),
      beside: "With no document",
      other: oneScenario,
    },
    instant: {
      title: "1,000 scenarios, instant API, one worker",
      ours: work.ours(instant),
      beside: "cucumber-js",
      other: work.cucumber(instant),
    },
    typescript: {
      title: "The same with a TypeScript step file, `isolate: false`",
      ours: work.oursWithTypeScript(instant, false),
      beside: "cucumber-js and tsx",
      other: work.cucumberWithTypeScript(instant),
    },
    isolate: {
      title: "The same with `isolate: true`",
      ours: work.oursWithTypeScript(instant, true),
      beside: "`isolate: false`",
      other: work.oursWithTypeScript(instant, false),
    },
    parallel: {
      title: "1,000 scenarios, 20 ms API, 2 workers, `concurrency: 20`",
      ours: work.ours(slow, { workers: 2, concurrency: 20 }),
      beside: "cucumber-js `--parallel 8`",
      other: work.cucumber(slow, 8),
    },
    nest: {
      title: "300 scenarios on Nest in process, one worker",
      ours: nest.ours(1),
      beside: "supertest, 2 workers",
      other: nest.supertest(2),
    },
    large: {
      title: "A 50 MB response, searched for 1,000 items",
      ours: work.largeResponse(instant, 100_000),
      beside: "5 MB and 100 items",
      other: work.largeResponse(instant, 10_000),
    },
  };
}
