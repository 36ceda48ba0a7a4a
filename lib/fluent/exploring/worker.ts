/** The script of a sweep's worker. It gets a `Briefing`, and then reads points until none is left. */
import type { Dimension } from "../../analysis/sweep/space.ts";
import type { Briefing, Report } from "./pool.ts";
import { Queue } from "./queue.ts";
import { within } from "./within.ts";

const port = self as unknown as {
  onmessage: (event: MessageEvent) => void;
  postMessage(report: Report): void;
};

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
    const queue = new Queue(briefing.queue);
    // Deno's `terminate()` leaves a busy worker running, so the worker must cut its own work short.
    within((briefing.deadline - Date.now()) / 1000, () => {
      for (let job; (job = queue.take("first"));) {
        const attempt = design(valuesAt(dimensions, job.point));
        // A timeout that strikes while a module loads arrives as an error of the point, and ends nothing.
        if (Date.now() > briefing.deadline) return;
        if ("missing" in attempt) return port.postMessage({ kind: "missing", name: attempt.missing });
        port.postMessage({ kind: "reading", index: job.index, reading: pack(attempt.reading) });
        queue.report();
      }
    });
  } catch (error) {
    port.postMessage({ kind: "broken", message: String(error) });
  }
};
