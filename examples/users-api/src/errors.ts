import type { ErrorRequestHandler, RequestHandler } from "express";

export class HttpError extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

/** For the methods that a path does not have. */
export function allowOnly(...methods: string[]): RequestHandler {
  return (request, response) => {
    response.set("Allow", methods.join(", "));
    throw new HttpError(405, `${request.method} is not allowed here.`);
  };
}

/** Express's body parser also gives its errors a status. */
export const answerWithError: ErrorRequestHandler = (
  error: Error & { status?: number },
  _request,
  response,
  _next,
) => {
  const { status = 500, message } = error;
  const isUnexpected = status >= 500 && !(error instanceof HttpError);
  if (isUnexpected) console.error(error);
  response.status(status).json({ message: isUnexpected ? "Something went wrong." : message });
};
