import { exposesKeys, refuseMiswrittenKeys } from "../assertions/exposed-keys";
import { Failure } from "../errors/failure";
import { textArgument, type Matcher } from "./call";

export const toExposeKeys: Matcher = ({ received }, keys) => {
  const { name, value } = received.asJson();
  if (!Array.isArray(keys))
    throw new Failure('The keys must be a list, as in toExposeKeys(["password", "salt"]).');
  const names = keys.map((key) => textArgument(key, "A key"));
  refuseMiswrittenKeys(value, names);
  return exposesKeys(value, names, name);
};
