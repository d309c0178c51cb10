import { randomBytes } from "node:crypto";
import type {
  GherkinDocument,
  Pickle,
  PickleStep,
  Rule,
  Step as StepNode,
} from "@cucumber/messages";
import { relativePath } from "../files/paths";
import { readTextUpTo } from "../files/read";
import { loadExamplesFiles, withDistinctTitles, type FileRow } from "./examples-file";
import { sectionsOf, valuesOf } from "./nodes";
import { parseGherkin } from "./parse";
import { compilePickles } from "./pickles";

const MAX_BYTES = 10_000_000;

/** A step's text, with its doc string or table. */
export interface StepText {
  text: string;
  docString?: string;
  /** The word after the doc string's opening `"""`. */
  mediaType?: string;
  table?: string[][];
  /** The line of each row, if the table stands in a file. */
  tableLines?: number[];
}

export interface Step extends StepText {
  id: string;
  keyword: string;
  line: number;
  isBackground: boolean;
  /** The line of the doc string's opening fence. */
  docStringLine?: number;
  /** The doc string before an example row's cells were pasted into it. */
  outlineDocString?: string;
}

export interface Example {
  headerLine: number;
  /** The header, and the row's own cells. */
  table: string[][];
  fromFile?: FileRow;
}

/** Of two columns with one name, the last counts. */
export function cellsOf({
  table: [header = [], row = []],
  fromFile,
}: Example): Map<string, string> {
  const cells = new Map(header.map((name, column) => [name, row[column] ?? ""]));
  for (const name of fromFile?.lacking ?? []) cells.delete(name);
  return cells;
}

/** A scenario, or one example row of an outline. */
export interface Scenario {
  title: string;
  isTitleFromRow: boolean;
  /** For an example row, the row's line. The rows of a data file share the line of `Examples:`. */
  line: number;
  example?: Example;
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

interface WrittenStep {
  written: StepNode;
  isBackground: boolean;
}

/** What a pickle's ids stand for. */
interface Nodes {
  steps: Map<string, WrittenStep>;
  scenarios: Map<string, { name: string; rule?: Rule }>;
  examples: Map<string, Example>;
}

/** Ids that stay unique when the messages of several runs are merged. */
export function idGenerator(): () => string {
  const prefix = randomBytes(8).toString("hex");
  let next = 0;
  return () => `${prefix}-${next++}`;
}

function indexNodes(document: GherkinDocument, fileRows: Map<string, FileRow>): Nodes {
  const nodes: Nodes = { steps: new Map(), scenarios: new Map(), examples: new Map() };
  for (const { section, rule } of sectionsOf(document)) {
    const isBackground = !("examples" in section);
    for (const written of section.steps) nodes.steps.set(written.id, { written, isBackground });
    if (isBackground) continue;

    nodes.scenarios.set(section.id, { name: section.name, rule });
    for (const { tableHeader, tableBody } of section.examples) {
      if (!tableHeader) continue;
      const header = valuesOf(tableHeader);
      for (const row of tableBody) {
        nodes.examples.set(row.id, {
          headerLine: tableHeader.location.line,
          table: [header, valuesOf(row)],
          fromFile: fileRows.get(row.id),
        });
      }
    }
  }
  return nodes;
}

function stepFrom(
  { id, text, argument, astNodeIds: [nodeId = ""] }: PickleStep,
  nodes: Nodes,
): Step {
  const { written, isBackground } = nodes.steps.get(nodeId) as WrittenStep;
  const { docString, dataTable } = argument ?? {};
  return {
    id,
    keyword: written.keyword,
    text: text.trim(),
    docString: docString?.content,
    mediaType: docString?.mediaType,
    table: dataTable?.rows.map(valuesOf),
    tableLines: written.dataTable?.rows.map(({ location }) => location.line),
    isBackground,
    line: written.location.line,
    docStringLine: written.docString?.location.line,
    outlineDocString: written.docString?.content,
  };
}

function scenarioFrom(pickle: Pickle, nodes: Nodes): Scenario {
  const [scenarioId = "", rowId = ""] = pickle.astNodeIds;
  const written = nodes.scenarios.get(scenarioId);
  const line = pickle.location?.line ?? 0;
  return {
    title: pickle.name || `line ${line}`,
    isTitleFromRow: pickle.name !== written?.name,
    line,
    example: nodes.examples.get(rowId),
    rule: written?.rule,
    tags: pickle.tags.map(({ name }) => name),
    steps: pickle.steps.map((step) => stepFrom(step, nodes)),
    pickle,
  };
}

export function featureFrom(source: string, file: string, rootDir: string): Feature {
  const uri = relativePath(rootDir, file);
  const newId = idGenerator();
  const document = { ...parseGherkin(source, file, newId), uri };
  const fileRows = loadExamplesFiles(document, file, newId);
  const nodes = indexNodes(document, fileRows);
  const pickles = withDistinctTitles(compilePickles(document, uri, newId), fileRows);
  const scenarios = pickles.map((pickle) => scenarioFrom(pickle, nodes));
  return { file, name: document.feature?.name ?? "", source, document, scenarios };
}

/** Reports name the file by its path below `rootDir`. */
export function readFeature(file: string, rootDir: string): Feature {
  return featureFrom(readTextUpTo(MAX_BYTES, file, "a feature file"), file, rootDir);
}
