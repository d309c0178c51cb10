import { optionalPath } from "./environment";
import { fields, text, type Rule } from "./rules";

export interface ReportOptions {
  /**
   * Files to write when the run ends.
   * @example { html: "reports/api.html", junit: "reports/junit.xml" }
   */
  reports?: {
    /** Cucumber's self-contained page. */
    html?: string;
    /** JUnit XML. */
    junit?: string;
    /** Cucumber's NDJSON, which `behat-api-jest report` merges. */
    messages?: string;
    /** A page of what was tested, or its data if the name ends in `.json`. */
    coverage?: string;
  };
}

export const REPORT_RULES: Record<keyof ReportOptions, Rule> = {
  reports: fields({ html: text, junit: text, messages: text, coverage: text }),
};

export function reportSettings({ reports }: ReportOptions, rootDir: string) {
  return {
    /** Whether some report shows each scenario's steps and exchanges. */
    reportsScenarios: Boolean(reports?.html ?? reports?.junit ?? reports?.messages),
    reports: reports && {
      html: optionalPath(reports.html, rootDir),
      junit: optionalPath(reports.junit, rootDir),
      messages: optionalPath(reports.messages, rootDir),
      coverage: optionalPath(reports.coverage, rootDir),
    },
  };
}
