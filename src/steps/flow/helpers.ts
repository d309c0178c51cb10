import { stepsFor, withRows } from "../define";
import { runScenario } from "./run-helper";

const { Given } = stepsFor("flow");

Given(
  "I run the scenario :title(:)",
  {
    origin: "behat-api-jest",
    table: "pairs",
    description:
      "Runs that scenario's steps, without its Background, in this one. A table of names and values sets variables first.",
    recommended: true,
    keywords: ["helper", "reuse", "call", "include", "setup", "fixture"],
    example: withRows('I run the scenario "Create a book"', ["title", "Flatland"]),
  },
  runScenario,
);

Given(
  "I run the scenario :title from :file(:)",
  {
    origin: "behat-api-jest",
    table: "pairs",
    description: "The same, with a scenario of another feature file, relative to this one.",
    keywords: ["helper", "reuse", "call", "include", "setup", "fixture"],
    example: 'I run the scenario "Create a book" from "helpers/books.feature"',
  },
  runScenario,
);
