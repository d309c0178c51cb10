import { doc, exec, feature, project } from "../support/project";
import { serve } from "../support/servers";

test("the curl line repeats the request", async () => {
  const { baseUri, requests } = await serve();
  const tricky = '@it\'s "$HOME" `id` 100% \\n é';
  const sending = {
    "query and headers": `Given I set header "X-Test" with value "{{ tricky }}"\nAnd I set header "X-Empty" with value ""\nWhen I send a DELETE request to "/a?q={{ tricky }}&b[]='1'"`,
    "one line": `When I send a POST request to "/" with body:${doc(tricky)}`,
    "several lines": `When I request "/" using HTTP PUT with body:${doc(`-${tricky}\n\tnext`)}`,
    "a final line break": `When I request "/" using HTTP GET with body:${doc(`${tricky}\n`)}`,
    "a file": 'When I send "it\'s; a.bin" to "/" using HTTP POST',
    "a form":
      'When I send a POST request to "/" with parameters:\n| key | value |\n| a | {{ tricky }} |',
    multipart:
      'When I send a POST request to "/" with parameters:\n| key | value |\n| a | {{ tricky }} |\n| f | @it\'s; a.bin |',
    head: 'When I send a HEAD request to "/"',
  };
  const source = feature(
    Object.fromEntries(
      Object.entries(sending).map(([title, text]) => [
        title,
        `${text}\nThen the response code is 500`,
      ]),
    ),
  );
  const suite = project(
    { "a.feature": source, "it's; a.bin": Buffer.from([0, 255, 10]) },
    { baseUri, variables: { tricky } },
  );
  const run = await suite.jest();
  const commands = run.stderr.match(/^ {4}(printf .* \| )?curl .*/gm) ?? [];
  const essence = () =>
    requests.splice(0).map(({ method, url, body, headers }) => {
      const boundary = /boundary=(.*)/.exec(headers["content-type"] ?? "")?.[1] ?? "none";
      return [
        method,
        url,
        headers["x-test"],
        headers["x-empty"],
        headers["content-type"],
        body.toString("latin1"),
      ].map((part) => part?.toString().replaceAll(boundary, "BOUNDARY"));
    });
  const sent = essence();
  for (const command of commands) await exec("sh", ["-c", command], suite.root, { no_proxy: "*" });
  expect(commands).toHaveLength(8);
  expect(essence()).toEqual(sent);
});
