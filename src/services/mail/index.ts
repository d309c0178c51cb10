// The `mail` option: a loopback SMTP server that keeps what the API sends.
import { fields, port } from "../../options/rules";
import { lazy } from "../../util/memoize";
import type { ConfiguredService, Service } from "../service";
import { serviceVariables, variablesRule } from "../variables";
import type { MailAddress } from "./start";
import type { MailOptions } from "./types";

export type { MailOptions };

const starting = lazy(() => require("./start") as typeof import("./start"));
const opening = lazy(() => require("./mailbox") as typeof import("./mailbox"));

export const mail: Service<MailOptions> = {
  name: "mail",
  rules: { mail: fields({ env: variablesRule, port }) },
  loadSteps: () => void require("./steps"),

  configure({ mail: option }): ConfiguredService<MailAddress> | undefined {
    if (!option) return undefined;
    const isFixed = option.port !== undefined;
    return {
      servesPlainTests: true,
      exclusive: {
        reason: "the mail server could not tell which scenario an email belongs to",
        fixedBy: '"mail.port"',
        isFixed,
      },
      start: (run) => starting().startMail(option, run),
      environment: ({ host, port, url }) =>
        serviceVariables("mail", option.env ?? "SMTP_URL", { host, port: String(port), url }),
      open: (address, suite) => address && new (opening().Mailbox)(address, isFixed, suite),
    };
  },
};
