import { fileAndLine, type Whereabouts } from "./place";

/** Warns of legacy behaviour that changes a request, unless the user has chosen a dialect. */
export function warnOfLegacyBehaviour(where: Whereabouts, behaviour: string): void {
  if (where.suite.settings.dialect !== undefined) return;
  where.suite.warnOnce(
    "dialect",
    `${fileAndLine(where)}: ${behaviour}, as in Behat.\n` +
      'For a new suite, set dialect: "strict" in testEnvironmentOptions.behatApi: each request is then what its own steps say. ' +
      'To keep Behat\'s rules without this warning, set dialect: ["imbo1", "webapi"].',
  );
}
