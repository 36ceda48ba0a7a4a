/** Evaluating the points of a sweep in workers. */
import type { Reading } from "../../analysis/sweep/readings.ts";
import type { Space } from "../../analysis/sweep/space.ts";
import { postponingLoads } from "../../base/lazily.ts";
import type { Budget } from "../../math/budget.ts";
import { pack, type Parcel, unpack } from "./parcel.ts";
import { library, type PortableDesign, remedyFor } from "./portable.ts";
import { Queue } from "./queue.ts";
import { within } from "./within.ts";

/** The one message to a worker. */
export interface Briefing {
  readonly library: string;
  readonly design: PortableDesign;
  readonly dimensions: Parcel;
  readonly queue: Int32Array;
  /** When the sweep's time is up, as `Date.now()` counts. */
  readonly deadline: number;
}

/** A message from a worker. */
export type Report =
  | { readonly kind: "reading"; readonly index: number; readonly reading: Parcel }
  | { readonly kind: "missing"; readonly name: string }
  | { readonly kind: "broken"; readonly message: string };

/** The work for a pool. */
export interface PoolTask {
  readonly design: PortableDesign;
  readonly space: Space;
  /** The points to evaluate, in the order in which the workers start them. */
  readonly indices: readonly number[];
  readonly workers: number;
  /** Takes a reading. If it returns a text, that is why the workers must stop. */
  readonly accept: (index: number, reading: Reading) => string | undefined;
  /** How this thread reads points too, from the last one backwards. `read` may be broken off, and `keep` never is. */
  readonly helper?: { read(index: number): Reading; keep(index: number, reading: Reading): void };
}

// Never called: naming the script makes `deno pack` compile it.
const _compile = () => import("./worker.ts");

/** This thread reads points for about so long before it takes the workers' readings. */
const TURN_MS = 40;
const WATCH_MS = 50;

/** Why no worker can start, if that is known without trying. Asking first avoids a permission prompt. */
export function workerObstacle(): string | undefined {
  if (!library.url.startsWith("file:")) return undefined;
  const { state } = Deno.permissions.querySync({ name: "read", path: new URL(".", library.url) });
  return state === "granted" ? undefined : "workers may not read the library. Run Deno with --allow-read.";
}

/** Reads points on this thread for one turn, which is empty if none is left. */
function takeTurn(queue: Queue, read: (index: number) => Reading, budget: Budget): [number, Reading][] {
  const [readings, until]: [[number, Reading][], number] = [[], performance.now() + TURN_MS];
  let job = queue.take("last");
  const readOn = (isVoid: () => boolean): void => {
    for (; job; job = performance.now() < until ? queue.take("last") : undefined) {
      const reading = read(job.index);
      if (isVoid()) return;
      readings.push([job.index, reading]);
    }
  };
  // Jupyter cannot interrupt a cell that has awaited, so the time limit must end even an endless point.
  const readInTime = (isVoid: () => boolean): void => within(budget.remaining, () => readOn(isVoid));
  for (let repeat = job !== undefined; repeat;) repeat = postponingLoads(readInTime) && !budget.spent();
  return readings;
}

/** Runs until all points are read or the budget is spent. If the workers cannot go on, it gives the reason. */
export async function runPool(task: PoolTask, budget: Budget): Promise<string | undefined> {
  const { promise, resolve, reject } = Promise.withResolvers<string | undefined>();
  const queue = Queue.of(task.indices, task.space.points);
  const briefing: Briefing = {
    library: library.url,
    design: task.design,
    dimensions: pack(task.space.dimensions),
    queue: queue.cells,
    deadline: Date.now() + budget.remaining * 1000,
  };
  const workers: Worker[] = [];
  let [left, received, ended] = [task.indices.length, 0, false];
  const end = (obstacle?: string): void => {
    ended = true;
    queue.close();
    resolve(obstacle);
  };
  const step = (work: () => void): void => {
    try {
      if (!ended) work();
    } catch (error) {
      reject(error);
      end();
    }
  };
  const receive = (report: Report): void => {
    if (report.kind === "broken") return end(`a worker could not rebuild the design function (${report.message}).`);
    if (report.kind === "missing") {
      return end(`the design function uses ${report.name}, which workers cannot see. ${remedyFor(report.name)}`);
    }
    received++;
    const obstacle = task.accept(report.index, unpack(report.reading) as Reading);
    if (obstacle || --left === 0) end(obstacle);
  };
  const start = (): Worker => {
    const worker = new Worker(import.meta.resolve("./worker.ts"), { type: "module" });
    worker.onmessage = ({ data }) => step(() => receive(data));
    worker.onerror = (event) => {
      event.preventDefault();
      end(`a worker stopped (${event.message}).`);
    };
    worker.postMessage(briefing);
    return worker;
  };
  // Readings that wait are taken first, so that neither the time limit nor a long point of this thread loses them.
  const attend = (): void => {
    let pause = 0;
    if (received >= queue.reported) {
      if (budget.spent()) return end();
      const readings = task.helper ? takeTurn(queue, task.helper.read, budget) : [];
      for (const [index, reading] of readings) task.helper?.keep(index, reading);
      if ((left -= readings.length) === 0) return end();
      if (readings.length === 0) pause = WATCH_MS;
    } else if (budget.spent()) queue.close();
    timer = setTimeout(() => step(attend), pause);
  };
  let timer = setTimeout(() => step(attend));
  try {
    while (workers.length < task.workers) workers.push(start());
  } catch (error) {
    end(`a worker could not start (${error}).`);
  }
  try {
    return await promise;
  } finally {
    clearTimeout(timer);
    for (const worker of workers) worker.terminate();
  }
}
