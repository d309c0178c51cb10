// The variables that lead the API to a service.
import { engine } from "../../support/engine";

const { serviceVariables, variablesRule } =
  engine<typeof import("../../../src/services/variables")>("services/variables");
const { VariableGuard } =
  engine<typeof import("../../../src/services/variable-guard")>("services/variable-guard");

describe("an env option", () => {
  const NAME = "must be the name of a variable, or a map of such names to templates";

  test.each(["DATABASE_URL", "db.url", { A: "{{ mail.host }}", B: "" }])("%j is valid", (env) => {
    expect(() => variablesRule(env, "mail.env")).not.toThrow();
  });

  test.each([
    ...["", "A B", "A=1", "{{A", "a/b"].map((env) => [env, `"mail.env" ${NAME}`]),
    [5, "but it is of the type number"],
    [{}, '"mail.env" names no variable.'],
    [{ "A B": "x" }, `"mail.env.A B" ${NAME}`],
    [{ A: 1 }, '"mail.env.A" must be a string'],
  ])("%j is an error", (env, message) => {
    expect(() => variablesRule(env, "mail.env")).toThrow(message);
  });

  test("a URL in its place is not printed", () => {
    expect(() => variablesRule("smtp://a:hush@b", "mail.env")).toThrow(/another string\.$/);
  });

  const PARTS = { url: "smtp://127.0.0.1:25", host: "127.0.0.1", password: 'a"&b' };

  test("a name gets the URL", () => {
    expect(serviceVariables("mail", "SMTP", PARTS)).toEqual({ SMTP: PARTS.url });
  });

  test("a map gets its templates filled, with nothing escaped", () => {
    const env = { HOST: "{{ mail.host }}", DSN: "pw={{ mail.password }}", TLS: "off" };
    expect(serviceVariables("mail", env, PARTS)).toEqual({
      HOST: "127.0.0.1",
      DSN: 'pw=a"&b',
      TLS: "off",
    });
  });

  test.each(["{{ mail.hots }}", "{{ mial.host }}"])("%s is an error", (template) => {
    expect(() => serviceVariables("mail", { HOST: template }, PARTS)).toThrow(
      '"mail.env.HOST" cannot be used.',
    );
  });
});

describe("an app that changes such a variable", () => {
  const URL = "http://127.0.0.1:4000/rates";

  async function failuresAfter(given: string, now: string | undefined) {
    const guard = new VariableGuard({ A: given }, { env: { A: now } });
    return (await guard.begin().end({} as never))!.failures;
  }

  test.each([
    [URL, undefined],
    [URL, `${URL}/v2?key=1`],
    [URL, "http://localhost:4000/rates//"],
    ["127.0.0.1", "localhost"],
  ])("from %s to %s still reaches the service", async (given, now) => {
    expect(await failuresAfter(given, now)).toEqual([]);
  });

  test.each([
    [URL, `${URL}2`],
    [URL, "http://127.0.0.1:40000/rates"],
    [URL, "http://rates.test:4000/rates"],
    [URL, ""],
    ["25", "2525"],
  ])("from %s to %j fails", async (given, now) => {
    expect(String(await failuresAfter(given, now))).toContain("The variable A leads the app");
  });

  test("is stopped at that line while it starts", async () => {
    const process = { env: { A: URL } };
    const start = async () => void (process.env.A = "elsewhere");
    await expect(new VariableGuard({ A: URL }, process).around(start)).rejects.toThrow("override");
    expect(process.env.A).toBe(URL);
  });

  test("fails its start if it replaces all of process.env", async () => {
    const process = { env: { A: URL } };
    const start = async () => void (process.env = { A: "elsewhere" });
    await expect(new VariableGuard({ A: URL }, process).around(start)).rejects.toThrow("override");
  });

  test("does not start if a set-up file has changed it", async () => {
    const start = jest.fn();
    const guard = new VariableGuard({ A: URL }, { env: { A: "elsewhere" } });
    await guard.around(start).catch(() => undefined);
    expect(start).not.toHaveBeenCalled();
  });

  test("has the real process.env after its start, and a kept one no longer throws", async () => {
    const env = { A: URL };
    const process = { env };
    let kept = env;
    await new VariableGuard({ A: URL }, process).around(async () => void (kept = process.env));
    kept.A = "elsewhere";
    expect(process.env).toBe(env);
    expect(env.A).toBe("elsewhere");
  });
});
