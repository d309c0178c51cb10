import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { setTimeout as pause } from "node:timers/promises";

const GRACE_MS = 3000;

interface Entry {
  pid: number;
  parent: number;
  group: number;
}

/** Rows of pid, state, parent and group. Slim Linux images have no `ps`. */
function processRows(): string[] {
  if (process.platform !== "linux")
    return spawnSync("ps", ["-A", "-o", "pid=,stat=,ppid=,pgid="], {
      encoding: "utf8",
    }).stdout.split("\n");
  return fs
    .readdirSync("/proc")
    .filter((name) => /^\d+$/.test(name))
    .map((pid) => {
      try {
        return fs.readFileSync(`/proc/${pid}/stat`, "utf8").replace(/\(.*\)/s, "");
      } catch {
        return "";
      }
    });
}

function livingProcesses(): Entry[] {
  const rows = processRows().map((row) => row.trim().split(/\s+/));
  return rows
    .filter(([, state]) => state && !state.startsWith("Z"))
    .map(([pid, , parent, group]) => ({
      pid: Number(pid),
      parent: Number(parent),
      group: Number(group),
    }));
}

/** A process that leads its own group, and all that it has started, also in other groups. */
export class ProcessTree {
  private readonly groups: Set<number>;

  constructor(private readonly leader: number) {
    this.groups = new Set([leader]);
  }

  /** Also notes the groups that members have opened, which stay known once their parent is gone. */
  members(): number[] {
    if (process.platform === "win32") return [];
    const all = livingProcesses();
    for (const group of this.groups)
      if (!all.some((entry) => entry.group === group)) this.groups.delete(group);
    for (const group of this.groups) {
      const pids = new Set(all.filter((entry) => entry.group === group).map(({ pid }) => pid));
      for (const child of all.filter(({ parent }) => pids.has(parent)))
        this.groups.add(child.group);
    }
    return all.filter(({ group }) => this.groups.has(group)).map(({ pid }) => pid);
  }

  private signal(signal: NodeJS.Signals): void {
    this.members();
    for (const group of this.groups) {
      try {
        process.kill(-group, signal);
      } catch {
        // It has ended by itself.
      }
    }
  }

  private async waitForEnd(): Promise<void> {
    const deadline = Date.now() + GRACE_MS;
    while (this.members().length > 0 && Date.now() < deadline) await pause(10);
  }

  async stop(hasLeaderExited: boolean): Promise<void> {
    if (process.platform === "win32") {
      // Windows soon gives a free id to another process, which is not ours to end.
      if (hasLeaderExited) return;
      spawnSync("taskkill", ["/pid", String(this.leader), "/T", "/F"], { windowsHide: true });
      return;
    }
    for (const signal of ["SIGTERM", "SIGKILL"] as const) {
      this.signal(signal);
      await this.waitForEnd();
    }
  }
}
