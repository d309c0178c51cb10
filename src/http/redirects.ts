/** How a client goes on after a response with a Location. */
export interface RedirectRule {
  limit: number;
  /** Whether a redirect beyond the limit fails the request. If not, it is the response. */
  failsBeyondLimit: boolean;
  isRedirect(status: number): boolean;
  /** The method of a next request that has no body. Undefined keeps both method and body. */
  bodilessMethod(method: string, status: number): string | undefined;
  /** The headers that are dropped with the body. */
  bodyHeaders: string[];
}

const FRAMING = ["content-length", "transfer-encoding"];

/** The Fetch standard's. */
export const fetchRedirects: RedirectRule = {
  limit: 20,
  failsBeyondLimit: true,
  isRedirect: (status) => [301, 302, 303, 307, 308].includes(status),
  bodilessMethod(method, status) {
    if (status === 303) return ["GET", "HEAD"].includes(method) ? undefined : "GET";
    return status <= 302 && method === "POST" ? "GET" : undefined;
  },
  bodyHeaders: [
    ...FRAMING,
    "content-type",
    "content-encoding",
    "content-language",
    "content-location",
  ],
};

/** Guzzle's, which Behat's extensions send with. */
export const guzzleRedirects: RedirectRule = {
  limit: 5,
  failsBeyondLimit: false,
  isRedirect: (status) => status >= 300 && status <= 399,
  bodilessMethod(method, status) {
    if (status > 303) return undefined;
    return ["HEAD", "OPTIONS"].includes(method) ? method : "GET";
  },
  bodyHeaders: FRAMING,
};
