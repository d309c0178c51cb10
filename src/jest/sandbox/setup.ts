import { afterAll, expect } from "@jest/globals";
import { registerMatchers } from "../../matchers/register";
import { closeConnections, loadOutside } from "../../sandbox";

const endUpkeep =
  loadOutside<typeof import("../worker/upkeep")>("./jest/worker/upkeep").prepareWorker();

registerMatchers(expect);

afterAll(() => {
  endUpkeep();
  closeConnections();
});
