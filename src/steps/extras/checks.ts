import { BODY } from "../../assertions/body";
import { SUPERSET_RULES } from "../../assertions/compare/contains";
import { exposesKeys } from "../../assertions/exposed-keys";
import { everySelectedNode, nodeLooselyEquals, nodeText } from "../../assertions/nodes";
import { textMatches } from "../../assertions/text";
import { not } from "../../assertions/verdict";
import { bodyContains, containsAsImbo6 } from "../../context/contains";
import { vocabulary, withText } from "../vocabulary";

const { Check } = vocabulary("Extras");

Check(
  "the response should not expose :keys",
  {
    description: "None of the comma-separated keys is in the JSON body, at any depth.",
    example: 'the response should not expose "password, salt"',
  },
  ({ state, response, json }, written) => {
    const keys = written.match(/[^,\s]([^,]*[^,\s])?/g) ?? [];
    const exposure = exposesKeys(json, keys, BODY);
    if (exposure.holds) state.suite.secrets.noteForbidden(keys, response);
    return not(exposure);
  },
);

Check(
  "the response body does not contain JSON:",
  {
    description:
      "The opposite of `the response body contains JSON:`. A body that is not JSON fails.",
    example: withText("the response body does not contain JSON:", '{"role": "admin"}'),
  },
  (context) => not(containsAsImbo6(context)),
);

Check(
  "the JSON should be a superset of:",
  {
    description:
      "The doc string is a subset at every depth. Lists compare by position, and types are strict.",
    example: withText("the JSON should be a superset of:", '{"lines": [{"sku": "k1"}]}'),
  },
  (context) => bodyContains(context, SUPERSET_RULES),
);

Check(
  "every JSON node :path should be equal to :text",
  {
    description: "The JSONPath selects something, and each node loosely equals the text.",
    example: 'every JSON node "$.lines[*].state" should be equal to "open"',
  },
  ({ json }, path, text) => everySelectedNode(json, path, (node) => nodeLooselyEquals(node, text)),
);

Check(
  "every JSON node :path should match :pattern",
  {
    description: "The same, with a PCRE pattern.",
    example: 'every JSON node "$..sku" should match "/^k\\d+$/"',
  },
  ({ json }, path, pattern) =>
    everySelectedNode(json, path, (node) => textMatches(nodeText(node), pattern)),
);
