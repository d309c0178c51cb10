import { CookieLog, Cookies } from "../../src/http/cookies";
import { HeaderList } from "../../src/http/headers";
import { HttpResponse } from "../../src/http/messages";

const request = { method: "GET", url: "http://api.test/", headers: new HeaderList() };

const setting = (line: string) =>
  new HttpResponse({
    status: 200,
    statusText: "OK",
    headers: HeaderList.from({ "Set-Cookie": line }),
    bytes: Buffer.alloc(0),
    durationMs: 0,
    request,
  });

function jarWith(...responses: HttpResponse[]) {
  const jar = new Cookies();
  for (const response of responses) jar.keepFrom(response);
  return () => jar.addTo(request).headers.get("cookie");
}

beforeEach(() => jest.useFakeTimers());
afterEach(() => jest.useRealTimers());

test("using a cookie does not renew its Max-Age", () => {
  const sent = jarWith(setting("sid=1; Max-Age=2"));
  jest.advanceTimersByTime(1999);
  expect(sent()).toBe("sid=1");
  jest.advanceTimersByTime(1);
  expect(sent()).toBeUndefined();
});

test("Max-Age counts from the response, also if that is kept later", () => {
  const login = setting("sid=1; Max-Age=2");
  jest.advanceTimersByTime(2000);
  const log = new CookieLog();
  log.note(login);
  expect(jarWith(login)()).toBeUndefined();
  expect(log.live()).toEqual([]);
});

test("setting a cookie again renews it", () => {
  const first = setting("sid=1; Max-Age=2");
  jest.advanceTimersByTime(1500);
  const sent = jarWith(first, setting("sid=2; Max-Age=2"));
  jest.advanceTimersByTime(1500);
  expect(sent()).toBe("sid=2");
});

test.each([
  ["Max-Age=0", undefined],
  ["Max-Age=-1", undefined],
  ["Max-Age=99999999999999999999", "sid=2"],
  ["Max-Age=9; Expires=Thu, 01 Jan 1970 00:00:00 GMT", "sid=2"],
  ["Expires=Thu, 01 Jan 1970 00:00:00 GMT", undefined],
])("after %s the Cookie header is %s", (attributes, header) => {
  expect(jarWith(setting("sid=1"), setting(`sid=2; ${attributes}`))()).toBe(header);
});
