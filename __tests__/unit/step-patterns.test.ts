import { behatPattern } from "../../src/dsl/patterns";

const pattern = behatPattern("I pick :fruit from :place");

test.each(["a_1", "-1.5,2", "crème", "林檎", "٣"])("%s is an argument without quotes", (word) => {
  expect(pattern.match(`I pick ${word} from "here"`)?.args).toEqual([word, "here"]);
});

test.each(["a-b", "a/b", "a€", "é b"])("%s needs quotes", (word) => {
  expect(pattern.match(`I pick ${word} from "here"`)).toBeUndefined();
});

test.each(["pear", "poiré"])("a lone quote beside %s is only a lenient match", (word) => {
  const text = `I pick "${word} from here`;
  expect(pattern.match(text)).toBeUndefined();
  expect(pattern.matchLoneQuote!(text)?.args).toEqual([word, "here"]);
});
