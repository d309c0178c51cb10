import { PassThrough } from "node:stream";
import { EventStream } from "../../src/http/event-stream";

async function read(chunks: (string | Buffer)[], maxBytes = 1000) {
  const body = new PassThrough();
  const stream = new EventStream(body, maxBytes);
  for (const chunk of chunks) {
    body.write(chunk);
    await new Promise(setImmediate);
  }
  return stream;
}

test.each(["\n", "\r\n", "\r"])(
  "lines that end in %j are read, however they are split",
  async (end) => {
    const lines = [
      "\uFEFFdata: é",
      "data:b",
      "",
      ": note",
      "odd: 1",
      "event: sold",
      "data",
      "",
      "",
    ];
    const bytes = Buffer.from(lines.join(end));
    for (const chunks of [[bytes], Array.from(bytes, (byte) => Buffer.from([byte]))]) {
      expect((await read(chunks)).items).toEqual([
        { name: "message", data: "é\nb" },
        { name: "sold", data: "" },
      ]);
    }
  },
);

test("an event without its blank line has not come", async () => {
  expect((await read(["data: a\n"])).items).toEqual([]);
});

test("a search that fails goes past nothing", async () => {
  const stream = await read(["data: a\n\ndata: b\n\n"]);
  const find = (wanted: string) => stream.next(({ data }) => data === wanted, 1);
  const found = [await find("c"), await find("b"), await find("a")];
  expect(found.map((event) => event?.data)).toEqual([undefined, "b", undefined]);
});

test.each([
  ["many events", Array(200).fill("data: abc\n\n"), 100],
  ["one endless line", ["data: ", ...Array(200).fill("x".repeat(10))], 0],
  ["one endless event", Array(200).fill("data: 0123456789\n"), 0],
])("%s: no more than the limit is kept", async (_name, chunks, kept) => {
  const stream = await read(chunks);
  expect([stream.items.length, stream.ending]).toEqual([
    kept,
    expect.stringContaining("more than 1 kB"),
  ]);
});

test("comments that keep a stream alive do not count towards the limit", async () => {
  const stream = await read([...Array(500).fill(": ping\n\n"), "data: a\n\n"]);
  expect([stream.items.length, stream.ending]).toEqual([1, undefined]);
});
