/** How a client goes on after a response with a Location. */
export interface RedirectRule {
  isRedirect(status: number): boolean;
  /** The method of a next request that has no body. Undefined keeps both method and body. */
  bodilessMethod(method: string, status: number): string | undefined;
}

/** The Fetch standard's. */
export const fetchRedirects: RedirectRule = {
  isRedirect: (status) => [301, 302, 303, 307, 308].includes(status),
  bodilessMethod(method, status) {
    if (status === 303) return method === "HEAD" ? method : "GET";
    return status <= 302 && method === "POST" ? "GET" : undefined;
  },
};

/** Guzzle's, which Behat's extensions send with. */
export const guzzleRedirects: RedirectRule = {
  isRedirect: (status) => status >= 300 && status <= 399,
  bodilessMethod(method, status) {
    if (status > 303) return undefined;
    return ["HEAD", "OPTIONS"].includes(method) ? method : "GET";
  },
};
