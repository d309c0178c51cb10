// Compiled, never run.
import {
  After,
  AfterStep,
  Before,
  BeforeRequest,
  createApi,
  defineParameterType,
  defineTransform,
  Given,
  mock,
  scenarioContext,
  Then,
  type Options,
} from "behat-api-jest";

declare module "behat-api-jest" {
  interface State {
    orderId: number;
  }
  interface App {
    get(name: string): number;
  }
  interface ParameterTypes {
    day: Date;
  }
}

type Same<A, B> =
  (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare function is<Expected>(): <Actual>(
  value: Actual,
  ...proof: Same<Actual, Expected> extends true ? [] : [never]
) => void;

Before(({ app }) => is<number>()(app.get("port")));
Given("I am :name from :place:", (_, ...args) => is<[string, string]>()(args));
Given("at 10:30, \\:not one, there are item(s):", (_, ...args) => is<[]>()(args));
Given("{int} {float} {string} {word} {biginteger} {}", (_, ...args) =>
  is<[number, number, string, string, bigint, string]>()(args),
);
Given("a \\{brace} and {int} at :noon", (_, ...args) => is<[number]>()(args));
Given(/^(\d+)$/, (_, ...args) => is<string[]>()(args));
Given("I open :link", { kinds: { link: "url" } }, (_, link) => is<string>()(link));
Given("I visit :link", (_, link) => is<string>()(link), {
  description: "Visits it.",
  kinds: ["url"],
});

// @ts-expect-error the pattern has one argument
Given("I am :name", (_, name: string, other: string) => [name, other]);
// @ts-expect-error {int} is a number
Given("{int} cukes", (_, count: string) => count);
// @ts-expect-error a placeholder is a string
Given(":count cukes", (_, count: number) => count);

Then("the context is typed", async ({ api, response, table, docString, state, variables }) => {
  is<Record<string, string>[]>()(table.hashes());
  is<string>()(docString);
  is<number>()(state.orderId);
  is<unknown>()(response.json());
  is<{ id: number }>()(response.json<{ id: number }>());
  is<number>()(variables.get<number>("page", 1));
  is<number>()((await api.post("/", { json: {}, query: { page: [1, 2] } })).status);
  // @ts-expect-error the state has no such field
  is<number>()(state.orderID);
  // @ts-expect-error no schema has been generated
  response.as("User");
  // @ts-expect-error the option is called json
  await api.post("/", { data: {} });
});

Before("@admin", ({ request }) => request.setHeader("X-Role", "admin"));
After(({ scenario }) => is<boolean>()(scenario.failed));
BeforeRequest(({ request }) => request.setHeader("X-Signature", request.method + request.url));

// @ts-expect-error there is no such dialect
createApi({ dialect: "guzzle" } satisfies Options);

defineParameterType({ name: "day", regexp: /\S+/, transformer: (text) => new Date(text) });
// @ts-expect-error a day is a Date
defineParameterType({ name: "day", regexp: /\S+/, transformer: (text) => text });
Given("{int} on {day} in {undeclared}", (_, ...args) => is<[number, Date, unknown]>()(args));

defineTransform(/%\{(\w+)\}/, ({ variables }, name) => variables.get<string>(name));
// @ts-expect-error a transform gives a string
defineTransform(/now/, () => new Date());
AfterStep("@traced", ({ attach }, { text, failed }) => attach(`${text} ${failed}`));
is<number>()(scenarioContext().state.orderId);

mock("rates").answer("GET", "/rates/*", { json: { rate: 11 } });
is<{ id: number }[]>()(mock("rates").calls.map((call) => call.json<{ id: number }>()));
