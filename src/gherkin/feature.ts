import { randomBytes } from "node:crypto";
import fs from "node:fs";
import type {
  FeatureChild,
  GherkinDocument,
  Pickle,
  Rule,
  Step as StepNode,
} from "@cucumber/messages";
import { Failure } from "../errors/failure";
import { displayPath, relativePath } from "../files/paths";
import { readText } from "../files/read";
import { byteSize } from "../text/words";
import { parseGherkin } from "./parse";
import { compilePickles } from "./pickles";

const MAX_BYTES = 10_000_000;

/** A sentence with what stands under it. */
export interface StepText {
  text: string;
  docString?: string;
  table?: string[][];
}

export interface Step extends StepText {
  id: string;
  keyword: string;
  line: number;
  isBackground: boolean;
  /** The line of the doc string's opening fence. */
  docStringLine?: number;
}

/** A scenario, or one example row of an outline. */
export interface Scenario {
  title: string;
  isTitleFromRow: boolean;
  /** For an example row, the row's line. */
  line: number;
  /** For an example row, its table's header and its own cells. */
  example?: { headerLine: number; table: string[][] };
  rule?: Pick<Rule, "id" | "name">;
  tags: string[];
  steps: Step[];
  pickle: Pickle;
}

export interface Feature {
  file: string;
  name: string;
  source: string;
  document: GherkinDocument;
  scenarios: Scenario[];
}

/** Ids that stay unique when the messages of several runs are merged. */
export function idGenerator(): () => string {
  const prefix = randomBytes(8).toString("hex");
  let next = 0;
  return () => `${prefix}-${next++}`;
}

const valuesOf = ({ cells }: { cells: readonly { value: string }[] }): string[] =>
  cells.map(({ value }) => value);

function indexNodes(children: readonly FeatureChild[]) {
  const steps = new Map<string, StepNode>();
  const backgroundSteps = new Set<string>();
  const outlines = new Map<string, { name: string; rule?: Rule }>();
  const examples = new Map<string, Scenario["example"]>();
  const visit = ({ rule, background, scenario }: FeatureChild, parent?: Rule): void => {
    rule?.children.forEach((child) => visit(child, rule));
    (background ?? scenario)?.steps.forEach((step) => steps.set(step.id, step));
    background?.steps.forEach((step) => backgroundSteps.add(step.id));
    if (scenario) outlines.set(scenario.id, { name: scenario.name, rule: parent });
    for (const { tableHeader: header, tableBody } of scenario?.examples ?? []) {
      for (const row of tableBody)
        examples.set(
          row.id,
          header && { headerLine: header.location.line, table: [valuesOf(header), valuesOf(row)] },
        );
    }
  };
  children.forEach((child) => visit(child));
  return { steps, backgroundSteps, outlines, examples };
}

export function featureFrom(source: string, file: string, rootDir: string): Feature {
  const uri = relativePath(rootDir, file);
  const newId = idGenerator();
  const document = { ...parseGherkin(source, file, newId), uri };
  const nodes = indexNodes(document.feature?.children ?? []);
  const scenarios = compilePickles(document, uri, newId).map((pickle): Scenario => {
    const [scenarioId = "", rowId = ""] = pickle.astNodeIds;
    const line = pickle.location?.line ?? 0;
    const steps = pickle.steps.map(({ id, text, argument, astNodeIds: [nodeId = ""] }): Step => {
      const { keyword, location, docString } = nodes.steps.get(nodeId) as StepNode;
      const table = argument?.dataTable?.rows.map(valuesOf);
      const position = { line: location.line, docStringLine: docString?.location.line };
      return {
        id,
        keyword,
        text: text.trim(),
        docString: argument?.docString?.content,
        table,
        isBackground: nodes.backgroundSteps.has(nodeId),
        ...position,
      };
    });
    const written = nodes.outlines.get(scenarioId);
    const place = {
      line,
      example: nodes.examples.get(rowId),
      rule: written?.rule,
      isTitleFromRow: pickle.name !== written?.name,
    };
    return {
      title: pickle.name || `line ${line}`,
      ...place,
      tags: pickle.tags.map(({ name }) => name),
      steps,
      pickle,
    };
  });
  return { file, name: document.feature?.name ?? "", source, document, scenarios };
}

/** Reports name the file by its path below `rootDir`. */
export function readFeature(file: string, rootDir: string): Feature {
  const size = fs.statSync(file, { throwIfNoEntry: false })?.size ?? 0;
  if (size > MAX_BYTES) {
    throw new Failure(
      `${displayPath(file)} has ${byteSize(size)}, and the limit for a feature file is ${byteSize(MAX_BYTES)}. Split it.`,
    );
  }
  return featureFrom(readText(file), file, rootDir);
}
