// The check behind `should have received … with form data:`.
import { DocStringFailure } from "../../errors/doc-string-failure";
import type { Field } from "../../http/form";
import { mediaTypeOf } from "../../http/headers";
import type { HttpRequest } from "../../http/messages";
import { percentDecode } from "../../http/url";
import { listSome, quote } from "../../text/words";
import { formOfCall } from "./call-body";

/**
 * `%` escapes are decoded, but `+` is a plus. Otherwise `To=+4712` would pass for an API that
 * forgot to encode it, and so sent a space.
 */
export function expectedFields(docString: string): Field[] {
  const decode = (text: string): string => percentDecode(text).toString();
  const fields = docString.split("\n").flatMap((line, index): Field[] => {
    if (line.trim() === "") return [];
    const [name = "", value] = line.trim().split(/=(.*)/s);
    if (value === undefined)
      throw new DocStringFailure("Each line of form data is name=value.", index + 1);
    return [[decode(name), decode(value)]];
  });
  if (fields.length > 0) return fields;
  throw new DocStringFailure("The doc string names no field, so it would check nothing.", 1);
}

/** What the call's form lacks. A line that is written twice needs two such fields. */
export function missingInForm(request: HttpRequest, expected: Field[]): string | undefined {
  const form = formOfCall(request);
  if (!form)
    return `Its Content-Type is ${mediaTypeOf(request.headers) || "missing"}, and no form.`;
  const unmatched = [...form];
  const problems = expected.flatMap(([name, value]) => {
    const index = unmatched.findIndex((field) => field[0] === name && field[1] === value);
    if (index >= 0) {
      unmatched.splice(index, 1);
      return [];
    }
    const values = form.filter((field) => field[0] === name).map((field) => quote(field[1]));
    return values.length > 0
      ? `${name}: expected ${quote(value)}, received ${listSome(values, 5, 130)}`
      : `${name}: missing. The form has ${listSome(form.map((field) => field[0])) || "no fields"}`;
  });
  return problems.length > 0 ? problems.join("\n") : undefined;
}
