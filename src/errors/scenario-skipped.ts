/** What `skip()` throws to end a scenario. It is no failure. */
export class ScenarioSkipped extends Error {
  constructor(readonly reason: string) {
    super("skip() ends a scenario from a step or a Before hook, and it is too late for that here.");
  }
}
