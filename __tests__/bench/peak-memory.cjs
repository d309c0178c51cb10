// Preloaded into every process of a run. Each adds its peak resident size, in kB.
if (require("node:worker_threads").isMainThread) {
  process.on("exit", () =>
    require("node:fs").appendFileSync(
      process.env.BENCH_MEMORY,
      `${process.resourceUsage().maxRSS}\n`,
    ),
  );
}
