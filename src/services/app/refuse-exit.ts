import { Failure } from "../../errors/failure";

function failureOf(call: string): Failure {
  const isNest = new Error().stack?.includes("@nestjs");
  const advice = isNest ? " With abortOnError: false, NestFactory.create throws that error." : "";
  return new Failure(`It called process.${call}, and may have printed why.${advice}`);
}

/**
 * Many apps end the process when they cannot start, and would take Jest with them. While `start`
 * runs, that fails it instead. `process` is the sandbox's own copy.
 */
export async function refusingExit(
  process: NodeJS.Process,
  start: () => Promise<void>,
): Promise<void> {
  const { exit, abort } = process;
  // The app may catch what is thrown at it.
  const exited = new Promise<never>((_resolve, reject) => {
    const refuse = (call: string): never => {
      const failure = failureOf(call);
      reject(failure);
      throw failure;
    };
    process.exit = (code) => refuse(`exit(${code ?? ""})`);
    process.abort = () => refuse("abort()");
  });
  try {
    await Promise.race([exited, start()]);
  } finally {
    Object.assign(process, { exit, abort });
  }
}
