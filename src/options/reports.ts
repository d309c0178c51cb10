import { optionalPath } from "./environment";
import { fields, text, type Rule } from "./rules";

export interface ReportOptions {
  /** Files to write when the run ends. */
  reports?: { html?: string; junit?: string; messages?: string };
}

export const REPORT_RULES: Record<keyof ReportOptions, Rule> = {
  reports: fields({ html: text, junit: text, messages: text }),
};

export function reportSettings({ reports }: ReportOptions, rootDir: string) {
  return {
    reports: reports && {
      html: optionalPath(reports.html, rootDir),
      junit: optionalPath(reports.junit, rootDir),
      messages: optionalPath(reports.messages, rootDir),
    },
  };
}
