// Follows the sockets, timers and other handles that an app opens, so that none keeps Jest running.
import { AsyncLocalStorage, createHook } from "node:async_hooks";

interface Handle {
  hasRef?(): boolean;
  unref?(): void;
  close?(): void;
}

/** What ends by itself in this time can still finish its work, or fail the run. */
const GRACE_MS = 300;
/** A client that is cut off may wait for a connection to fail, and then plan its next try. */
const QUIET_SWEEPS = 20;
const SERVERS = new Set(["TCPSERVERWRAP", "PIPESERVERWRAP"]);

export class AppHandles {
  private readonly inApp = new AsyncLocalStorage<true>();
  private known: { type: string; handle: WeakRef<Handle> }[] = [];
  private limit = 1000;

  private readonly hook = createHook({
    init: (_id, type, _trigger, resource: Handle) => {
      if (type === "PROMISE" || !resource.unref || !this.inApp.getStore()) return;
      if (this.known.push({ type, handle: new WeakRef(resource) }) < this.limit) return;
      this.known = this.known.filter(({ handle }) => handle.deref());
      this.limit = Math.max(this.limit, 2 * this.known.length);
    },
  });

  /** All that follows from `work` counts as the app's, also its handling of requests. */
  follow<Result>(work: () => Result): Result {
    this.hook.enable();
    return this.inApp.run(true, work);
  }

  /** For an app that has closed. Its other servers close now, so that their ports are free. */
  release({ mayBeStarting }: { mayBeStarting: boolean }): void {
    for (const { type, handle } of this.known) if (SERVERS.has(type)) handle.deref()?.close?.();
    if (mayBeStarting || this.open().length > 0) this.sweepLater(QUIET_SWEEPS);
    else this.stop();
  }

  private open(): { type: string; handle: Handle }[] {
    return this.known.flatMap(({ type, handle: weak }) => {
      const handle = weak.deref() as (Handle & { _destroyed?: boolean }) | undefined;
      return handle && !handle._destroyed && (handle.hasRef?.() ?? true) ? { type, handle } : [];
    });
  }

  private sweepLater(sweepsLeft: number): void {
    const sweep = (): void => {
      const open = this.open();
      this.known = [];
      for (const { type, handle } of open) {
        // A timer would run code whose sandbox is gone.
        if (type === "Timeout") handle.close?.();
        else handle.unref?.();
      }
      if (open.length > 0) this.sweepLater(QUIET_SWEEPS);
      else if (sweepsLeft > 1) this.sweepLater(sweepsLeft - 1);
      else this.stop();
    };
    setTimeout(sweep, GRACE_MS).unref();
  }

  private stop(): void {
    this.hook.disable();
    this.inApp.disable();
  }
}
