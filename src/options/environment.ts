import path from "node:path";

export type Environment = Record<string, string | undefined>;

export function absolutePath(file: string, rootDir: string): string {
  return path.resolve(rootDir, file.replace("<rootDir>", "."));
}

export function optionalPath(file: string | undefined, rootDir: string): string | undefined {
  return file && absolutePath(file, rootDir);
}
