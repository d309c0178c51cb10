// Where a project writes its steps, read without running anything.
import { readText } from "../files/read";
import { readFeature } from "../gherkin/feature";
import type { Settings } from "../options/settings";
import { memoize } from "../util/memoize";

const COMMENT = /^\s*(?:\/\/|\/?\*).*/gm;

export interface ProjectFiles {
  settings: Settings;
  featureFiles: string[];
  stepFiles: string[];
  stepFeatures: string[];
}

/** A file that cannot be read fails by itself, and says why. */
export function unlessBroken<Item>(read: () => Item[]): Item[] {
  try {
    return read();
  } catch {
    return [];
  }
}

export class ProjectText {
  /** With those among the step files. */
  readonly featureFiles: string[];
  /** All the step files that are code, without their comment lines. */
  readonly code: string;
  /** The steps in the `users` option. */
  readonly loginSteps: string[];
  private readonly steps = new Map<string, string[]>();

  constructor(readonly files: ProjectFiles) {
    const { featureFiles, stepFeatures, stepFiles, settings } = files;
    this.featureFiles = [...new Set([...featureFiles, ...stepFeatures])];
    this.code = stepFiles
      .map((file) => this.sourceOf(file))
      .join("\n")
      .replace(COMMENT, "");
    this.loginSteps = [...settings.users.values()].flatMap(({ steps = [] }) => steps);
  }

  sourceOf(file: string): string {
    return unlessBroken(() => [readText(file)]).join("");
  }

  /** The text of each distinct step in a feature file. */
  stepsIn(file: string): string[] {
    return memoize(this.steps, file, () => {
      const scenarios = unlessBroken(
        () => readFeature(file, this.files.settings.rootDir).scenarios,
      );
      return [...new Set(scenarios.flatMap(({ steps }) => steps.map(({ text }) => text)))];
    });
  }
}
