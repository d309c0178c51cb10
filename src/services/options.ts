// Validates a project's options: the core's, and those of the services.
import { OptionFailure } from "../errors/option-failure";
import { fields, type Rule } from "../options/rules";
import { checkCoreOptions, CORE_RULES } from "../options/validate";
import { SERVICES, type Options } from ".";

export const RULES = SERVICES.reduce<Record<string, Rule>>(
  (all, { rules }) => ({ ...all, ...rules }),
  CORE_RULES,
);

export function validateOptions(value: unknown): Options {
  fields(RULES)(value, "");
  const options = value as Options;
  for (const service of SERVICES) service.check?.(options);
  checkCoreOptions(options);
  return options;
}

/**
 * Our options within Jest's `testEnvironmentOptions`. Misplaced ones would be ignored in silence,
 * so they stop the run.
 */
export function optionsIn(environmentOptions: Record<string, unknown>): Options {
  if ("behatApi" in environmentOptions) return validateOptions(environmentOptions.behatApi ?? {});
  for (const key of Object.keys(environmentOptions)) {
    if (/^beh/i.test(key)) throw new OptionFailure(`"${key}" is unknown. Did you mean "behatApi"?`);
    if (Object.hasOwn(RULES, key))
      throw new OptionFailure(`"${key}" belongs one level down: { behatApi: { ${key}: … } }.`);
  }
  return {};
}
