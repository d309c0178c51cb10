// How steps and the user's code reach a suite's database. It loads in every run.
import { FinalFailure } from "../../errors/final-failure";
import type { Suite } from "../../suite/suite";
import type { OpenDatabase } from "./open";

export const findDatabase = ({ services }: Suite): OpenDatabase | undefined =>
  services.get<OpenDatabase>("database");

export function requireDatabase(suite: Suite): OpenDatabase {
  const open = findDatabase(suite);
  if (open) return open;
  throw new FinalFailure(
    'This needs the "database" option, which is not set. Add it, as in database: "postgres://shop@localhost/shop".',
  );
}
