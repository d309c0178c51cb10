// A started server, as a worker sees it: its address, and its output for failures.
import type { OpenService } from "../../suite/open-service";
import type { Suite } from "../../suite/suite";
import { exitReport, followOutput } from "./log";
import type { ServerAddress } from "./types";

export function openServer({ baseUri, log }: ServerAddress, { secrets }: Suite): OpenService {
  return {
    api: { baseUri, exitReport: () => exitReport(log) },
    begin() {
      const readOutput = followOutput(log);
      return {
        async end({ sawServerError }) {
          const output = sawServerError ? await readOutput() : undefined;
          // A secret with spaces in it is hidden only once it has been learned.
          if (output) secrets.noteText(output);
          return { log: output };
        },
      };
    },
  };
}
