/** The script of a sweep's worker. It gets a `Briefing`, and then lists of points. */
import type { Dimension } from "../../analysis/sweep/space.ts";
import type { Briefing, Job, Report } from "./pool.ts";

const port = self as unknown as {
  onmessage: (event: MessageEvent) => void;
  postMessage(report: Report): void;
};

// Nothing is imported statically: the library's modules must load in the order that its entry point gives them.
port.onmessage = async ({ data: briefing }: MessageEvent<Briefing>) => {
  try {
    await import(briefing.library);
    const [{ rebuild }, { pack, unpack }, { valuesAt }] = await Promise.all([
      import("./portable.ts"),
      import("./parcel.ts"),
      import("../../analysis/sweep/space.ts"),
    ]);
    const [design, dimensions] = [rebuild(briefing.design), unpack(briefing.dimensions) as Dimension[]];
    port.onmessage = ({ data: jobs }: MessageEvent<Job[]>) => {
      for (const { index, point } of jobs) {
        const attempt = design(valuesAt(dimensions, point));
        if ("missing" in attempt) return port.postMessage({ kind: "missing", name: attempt.missing });
        port.postMessage({ kind: "reading", index, reading: pack(attempt.reading) });
      }
      port.postMessage({ kind: "idle" });
    };
    port.postMessage({ kind: "idle" });
  } catch (error) {
    port.postMessage({ kind: "broken", message: String(error) });
  }
};
