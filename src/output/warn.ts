export function warn(message: string): void {
  process.stderr.write(`behat-api-jest: ${message}\n`);
}
