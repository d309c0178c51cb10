import fs from "node:fs";
import path from "node:path";
import { globSync } from "tinyglobby";
import { PAGES, read } from "../support/doc-pages";
import { engine } from "../support/engine";
import { ROOT } from "../support/project";

test("every option is documented", () => {
  const names = Object.keys(
    engine<typeof import("../../src/services/options")>("services/options").RULES,
  );
  expect([
    names.length > 0,
    names.filter((name) => !read("docs/options.md").includes(`\`${name}\``)),
  ]).toEqual([true, []]);
});

test("every link leads somewhere", () => {
  const anchors = (page: string) =>
    [...read(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
  const broken = PAGES.flatMap((page) =>
    [...read(page).matchAll(/\]\(([^)#]*)#?([^)]*)\)/g)].filter(([, file, anchor]) => {
      const target = file ? path.join(path.dirname(page), file) : page;
      return (
        !fs.existsSync(path.join(ROOT, target)) || (anchor && !anchors(target).includes(anchor))
      );
    }),
  );
  expect(broken.map(([link]) => link)).toEqual([]);
});

test("each message that the troubleshooting page quotes is one of ours", () => {
  const source = globSync("src/**/*.ts", { cwd: ROOT }).map(read).join("\n").replaceAll("\\'", "'");
  const quotes = read("docs/troubleshooting.md").match(/(?<=^> ).*/gm)!;
  expect(quotes.filter((quote) => !source.includes(quote))).toEqual([]);
});
