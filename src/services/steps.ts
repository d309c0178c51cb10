// All built-in steps: the core's, and then those of the services.
import "../steps";
import { SERVICES } from ".";

for (const service of SERVICES) service.loadSteps?.();

export { definedSteps as builtInSteps } from "../steps/define";
