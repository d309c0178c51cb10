// Preloaded into every process of a run. Each adds its peak resident size in kB, and its CPU time in µs.
if (require("node:worker_threads").isMainThread) {
  process.on("exit", () => {
    const { maxRSS, userCPUTime, systemCPUTime } = process.resourceUsage();
    const line = `${maxRSS} ${userCPUTime + systemCPUTime}\n`;
    require("node:fs").appendFileSync(process.env.BENCH_USAGE, line);
  });
}
