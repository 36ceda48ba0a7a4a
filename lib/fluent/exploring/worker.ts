/** The script of a sweep's worker. It gets a `Briefing`, and then lists of points. */
import type { Dimension } from "../../analysis/sweep/space.ts";
import { nodeVm } from "../../base/node.ts";
import type { Batch, Briefing, Job, Report } from "./pool.ts";

const port = self as unknown as {
  onmessage: (event: MessageEvent) => void;
  postMessage(report: Report): void;
};

const context = nodeVm().createContext({});
const LONGEST_TIMEOUT_MS = 2 ** 31 - 1;

/** Deno's `terminate()` leaves a busy worker running, so the worker must cut its own work short. */
function within(seconds: number, work: () => void): void {
  const timeout = Math.ceil(seconds * 1000) + 1;
  if (timeout > LONGEST_TIMEOUT_MS) return work();
  try {
    nodeVm().runInContext("work()", Object.assign(context, { work }), { timeout });
  } catch (error) {
    if (Object(error).code !== "ERR_SCRIPT_EXECUTION_TIMEOUT") throw error;
  }
}

// The library is not imported statically: its modules must load in the order that its entry point gives them.
port.onmessage = async ({ data: briefing }: MessageEvent<Briefing>) => {
  try {
    await import(briefing.library);
    const [{ rebuild }, { pack, unpack }, { valuesAt }] = await Promise.all([
      import("./portable.ts"),
      import("./parcel.ts"),
      import("../../analysis/sweep/space.ts"),
    ]);
    const [design, dimensions] = [rebuild(briefing.design), unpack(briefing.dimensions) as Dimension[]];
    const run = (jobs: readonly Job[]): void => {
      for (const { index, point } of jobs) {
        const attempt = design(valuesAt(dimensions, point));
        if ("missing" in attempt) return port.postMessage({ kind: "missing", name: attempt.missing });
        port.postMessage({ kind: "reading", index, reading: pack(attempt.reading) });
      }
      port.postMessage({ kind: "idle" });
    };
    port.onmessage = ({ data }: MessageEvent<Batch>) => within(data.seconds, () => run(data.jobs));
    port.postMessage({ kind: "idle" });
  } catch (error) {
    port.postMessage({ kind: "broken", message: String(error) });
  }
};
