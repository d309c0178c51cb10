/**
 * Runs jobs ahead of their turn. Jest calls a file's tests one by one; the first call starts the
 * jobs that follow it too, `limit` at a time, up to the next job that must run alone. Each test
 * then waits for its own result.
 */
export class Pool<Job, Result> {
  private readonly results = new Map<Job, Promise<Result>>();
  private readonly started = new Set<Job>();
  private running: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly jobs: Job[],
    private readonly limit: number,
    private readonly runsAlone: (job: Job) => boolean,
    private readonly run: (job: Job) => Promise<Result>,
  ) {}

  /** A second call runs the job again, as `jest.retryTimes` needs. */
  resultOf(job: Job): Promise<Result> {
    if (this.limit === 1) return this.run(job);
    if (!this.results.has(job)) this.start(this.batchFrom(job));
    const result = this.results.get(job) as Promise<Result>;
    this.results.delete(job);
    return result;
  }

  async idle(): Promise<void> {
    await this.running;
  }

  private batchFrom(first: Job): Job[] {
    if (this.runsAlone(first) || this.started.has(first)) return [first];
    const index = this.jobs.indexOf(first);
    const following = index < 0 ? [] : this.jobs.slice(index + 1);
    const end = following.findIndex((job) => this.runsAlone(job) || this.started.has(job));
    return [first, ...(end < 0 ? following : following.slice(0, end))];
  }

  private start(batch: Job[]): void {
    const tasks = batch.map((job) => {
      let begin = (): void => undefined;
      const result = new Promise<void>((resolve) => (begin = resolve)).then(() => this.run(job));
      this.results.set(job, result);
      this.started.add(job);
      return async (): Promise<void> => {
        begin();
        // The test that waits for this result hears of its failure.
        await result.catch(() => undefined);
      };
    });
    const queue = tasks.values();
    const lane = async (): Promise<void> => {
      for (const task of queue) await task();
    };
    this.running = this.running.then(() =>
      Promise.all(Array.from({ length: Math.min(this.limit, batch.length) }, lane)),
    );
  }
}
