import { exec, feature, project } from "../support/project";

test("the rerun command runs that scenario alone, also if its title is repeated", async () => {
  const fails = "Then the response code is 200";
  const source = `${feature({ "it's $5 (or more)": fails, "it's $5 (or more), too": fails, Twice: fails })}Scenario: Twice\n${fails}`;
  const suite = project({ "my features/a (1).feature": source }).link("jest", ".bin/jest");
  const { tests } = await suite.jest();
  for (const index of [0, 3]) {
    const command = /Rerun: (.*)/.exec(tests[index].failureMessages[0])![1];
    const { stdout } = await exec(
      "sh",
      ["-c", `${command} --json --cacheDirectory ../cache`],
      suite.root,
    );
    const statuses = JSON.parse(stdout).testResults[0].assertionResults.map(
      ({ status }: { status: string }) => status,
    );
    expect(statuses).toEqual(
      tests.map((_, position) => (position === index ? "failed" : "pending")),
    );
  }
});
