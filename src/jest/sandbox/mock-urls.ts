// The first set-up file of a project with mocks, as any later one may load code that reads them.
import { loadOutside } from "../../sandbox";

loadOutside<typeof import("../worker/mocks")>("./jest/worker/mocks").setMockVariables(globalThis);
