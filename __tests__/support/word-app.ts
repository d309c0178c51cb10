// An app that responds with the word of one of its modules, and steps that ask for it.
import { doc } from "./project";

export const strict = { dialect: "strict", isolate: undefined };
export const GET = (url: string, word: string) =>
  `When I send a GET request to "${url}"\nThen the JSON node "word" should be equal to "${word}"`;
export const ECHO = `When I send a POST request to "/echo" with JSON body:${doc('{"word": "hi"}')}Then the JSON node "word" should be equal to "hi"`;

const WORD_APP = `const word = require("./word");
  require("node:fs").appendFileSync("loads", "x");
  module.exports = () => Object.assign((request, response) => {
    if (request.url.endsWith("/boom")) throw new Error("no such table");
    response.setHeader("Content-Type", "application/json").end(JSON.stringify({ word: word(), url: request.url }));
  }, { mark: "made" });`;
export const WORD = { "app.js": WORD_APP, "word.js": 'module.exports = () => "real";' };
