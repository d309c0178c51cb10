export interface ServerOptions {
  /** Starts the API before the run and stops it afterwards. */
  server?: {
    /** A shell command, run in `rootDir` with the port to listen on in `PORT`. */
    command: string;
    /** More environment variables for the command. */
    env?: Record<string, string>;
    /** The API is up once this path answers below 500. Default: once the port takes connections. */
    readyPath?: string;
    /** Milliseconds to wait for that. Default: 60000. */
    timeout?: number;
    /**
     * One process for each Jest worker, with its own `PORT` and `JEST_WORKER_ID`. Default: false.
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
