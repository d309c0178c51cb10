import {
  statusCode,
  statusInGroup,
  statusIs,
  statusLine,
  wholeStatusLine,
} from "../../../src/assertions/status";
import { expectError, expectFails, expectHolds } from "./helpers";

const notFound = { status: 404, statusText: "Not Found" };

test("a status is compared with a code", () => {
  expectHolds(
    statusIs(notFound, 404),
    "Expected the status not to be 404, but it is 404 Not Found.",
  );
  expectFails(statusIs(notFound, 200), "Expected the status to be 200, but it is 404 Not Found.");
  expect(statusLine({ status: 200, statusText: "" })).toBe("200");
});

test.each([
  ["informational", 100],
  ["success", 299],
  ["redirection", 300],
  ["client error", 499],
  ["server error", 500],
])("%s has %i", (group, status) => {
  expect(statusInGroup({ status, statusText: "" }, group).holds).toBe(true);
  expect(statusInGroup({ status: status + 100, statusText: "" }, group).holds).toBe(false);
});

test("a group is named with its codes, and an unknown one fails", () => {
  expectFails(
    statusInGroup(notFound, "success"),
    "Expected the status to be 2xx (success), but it is 404 Not Found.",
  );
  expectError(
    () => statusInGroup(notFound, "ok"),
    '"ok" is not a status group. The groups are: informational, success, redirection, client error, server error.',
  );
});

test("a code is from 100 to 599", () => {
  expect([statusCode("100"), statusCode(599)]).toEqual([100, 599]);
  for (const code of ["99", "600", "2000", "x200", "2xx", "20x"])
    expectError(
      () => statusCode(code),
      `"${code}" is not a status code: it must be from 100 to 599.`,
    );
});

test("a status line has a code and a space", () => {
  expect(wholeStatusLine("200 OK")).toBe("200 OK");
  for (const line of ["200", "OK", "HTTP/1.1 200 OK"])
    expectError(
      () => wholeStatusLine(line),
      `"${line}" is not a status line: it must be a code, a space and a phrase, as in "200 OK".`,
    );
});
