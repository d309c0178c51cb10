// For tests whose result depends on Jest's version. They run in process, unless the matrix has
// named a Jest to start.
import * as inChild from "./project";
import * as inProcess from "./run";

export { doc, feature, steps } from "./project";
export const { project } = process.env.TEST_JEST_HOME ? inChild : inProcess;
