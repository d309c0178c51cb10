import { feature, project, steps } from "../support/project";
import * as inProcess from "../support/run";
import { json, serve } from "../support/servers";

/** /meet answers only once `party` requests wait, so passing proves that they were in flight together. */
async function meetingPlace(party: number) {
  const state = { inFlight: 0, most: 0, alone: [] as boolean[] };
  const waiting: (() => void)[] = [];
  const server = await serve(({ url, headers }, response) => {
    state.most = Math.max(state.most, ++state.inFlight);
    const answer = () => {
      if (url === "/serial") state.alone.push(state.inFlight === 1);
      state.inFlight--;
      json(response, { url, cookie: headers.cookie ?? null }, 200, {
        "Set-Cookie": `from=c${url.replace(/\D/g, "")}; Path=/`,
      });
    };
    if (!url.startsWith("/meet")) setTimeout(answer, 100);
    else if (waiting.push(answer) === party)
      waiting
        .splice(0)
        .reverse()
        .forEach((each) => each());
  });
  return { ...server, state };
}

const files = (url: string) =>
  Object.fromEntries(
    [1, 2, 3, 4].map((n) => [`${n}.feature`, feature({ [`S${n}`]: `When I request "${url}"` })]),
  );

test("feature files do not overlap under -w 4", async () => {
  const { baseUri, state } = await meetingPlace(1);
  await project(files("/slow"), { baseUri }).passes(4, ["-w", "4"]);
  expect(state.most).toBe(1);
});

test("with parallel, they do", async () => {
  const { baseUri } = await meetingPlace(2);
  await project(files("/meet"), { baseUri, parallel: true }).passes(4, ["-w", "2"]);
});

test("concurrency runs a file's scenarios at once, each with its own context, and @serial alone", async () => {
  const { baseUri, state, urls } = await meetingPlace(8);
  const own = (
    n: number,
  ) => `Given a variable "n" with value "${n}"\nWhen I request "/meet/{{ n }}"\nThen print response\nAnd it matches its snapshot
    When I request "/next"\nThen the JSON node "cookie" should be equal to "from=c${n}"`;
  const group = (from: number) =>
    Object.fromEntries(
      Array.from({ length: 8 }, (_, index) => [`S${from + index}`, own(from + index)]),
    );
  const scenarios = {
    ...group(10),
    "@serial alone": 'When I request "/serial"',
    ...group(20),
    fails: "Then the response code is 200",
  };
  const snapshot = steps(
    'Then("it matches its snapshot", ({ response }) => expect(response.json().url).toMatchSnapshot());',
  );
  const suite = inProcess.project(
    {
      "a.feature": feature({ ...scenarios, unwanted: 'When I request "/never"' }),
      "features/steps/a.js": snapshot,
    },
    { baseUri, concurrency: 8, cookies: true },
  );
  const run = await suite.jest(["-t", "S\\d|alone|fails"]);

  expect(run.tests.map(({ title }) => title)).toEqual([
    ...Object.keys(scenarios).map((title) => title.replace("@serial ", "")),
    "unwanted",
  ]);
  expect([run.failed, state.most, state.alone]).toEqual([["fails"], 8, [true]]);
  expect(urls()).not.toContain("/never");
  const printed = run.output.match(/(?<="url":"\/meet\/)\d+/g);
  expect(printed).toEqual(printed?.toSorted());
  expect(printed).toHaveLength(16);
  expect(
    suite.read("__snapshots__/a.feature.snap").match(/`F S(\d+) 1`\] = `"\/meet\/\1"`/g),
  ).toHaveLength(16);
});

test("jest.retryTimes runs a scenario again with a fresh context", async () => {
  let calls = 0;
  const { baseUri } = await serve((_seen, response) => json(response, {}, ++calls < 3 ? 500 : 200));
  const source = feature({ S: 'When I request "/"\nThen the response code is 200' });
  await inProcess
    .project(
      { "a.feature": source, "features/steps/a.js": "jest.retryTimes(2);" },
      { baseUri, concurrency: 2 },
    )
    .passes(1);
  expect(calls).toBe(3);
});
