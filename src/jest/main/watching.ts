import type { Config } from "@jest/types";

export const isWatching = ({ watch, watchAll }: Config.GlobalConfig): boolean => watch || watchAll;
