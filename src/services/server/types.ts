export interface ServerOptions {
  /**
   * Starts the API before the run, and stops it afterwards.
   * @example { command: "php -S 127.0.0.1:$PORT -t public", readyPath: "/health" }
   */
  server?: {
    /** A shell command, run in `rootDir` with the port to listen on in `PORT`. */
    command: string;
    /** More environment variables for the command. */
    env?: Record<string, string>;
    /**
     * The API is up once this path gives a status below 500. Without it, the API is up once its
     * port takes connections.
     */
    readyPath?: string;
    /**
     * Milliseconds to wait for the API to come up.
     * @default 60000
     */
    timeout?: number;
    /**
     * Starts one process for each Jest worker, with its own `PORT` and `JEST_WORKER_ID`.
     * @default false
     */
    perWorker?: boolean;
  };
}

/** The option, with its defaults. */
export type ServerSettings = NonNullable<ServerOptions["server"]> & {
  timeout: number;
  perWorker: boolean;
};

export interface ServerAddress {
  /** Left out where the options give it. */
  baseUri?: string;
  log: string;
}
