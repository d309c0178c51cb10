import { feature, project } from "../support/project";

test("an ES module's jest-cucumber steps load once, and its helpers are not called", async () => {
  const code = `import { scenarioContext } from "behat-api-jest";
    export const shelfSteps = ({ then }) => {
      then(/^the title is (\\w+)$/, (title) => expect(scenarioContext().scenario.title).toBe(title));
    };
    export default shelfSteps;
    export function helper({ name }) { throw new Error("A helper was called for " + name); }`;
  const source = feature({ right: "Then the title is right", wrong: "Then the title is other" });
  const run = await project({ "a.feature": source, "features/steps/shelf.js": code }).jest();
  expect(run.passed).toEqual(["right"]);
  expect(run.message("wrong")).toMatch(/toBe[^]*features\/steps\/shelf.js:3/);
});
