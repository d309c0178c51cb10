import { afterAll, expect } from "@jest/globals";
import { registerMatchers } from "../matchers/register";
import { closeConnections, loadOutside } from "../sandbox";

const endUpkeep = loadOutside<typeof import("./upkeep")>("./jest/upkeep").tendWorker();

registerMatchers(expect);

afterAll(() => {
  endUpkeep();
  closeConnections();
});
