/** Evaluating the points of a sweep in workers. */
import type { Reading } from "../../analysis/sweep/readings.ts";
import type { Coordinates, Space } from "../../analysis/sweep/space.ts";
import type { Budget } from "../../math/budget.ts";
import { pack, type Parcel, unpack } from "./parcel.ts";
import { library, type PortableDesign, remedyFor } from "./portable.ts";

/** The first message to a worker. */
export interface Briefing {
  readonly library: string;
  readonly design: PortableDesign;
  readonly dimensions: Parcel;
}

/** A point for a worker. */
export interface Job {
  readonly index: number;
  readonly point: Coordinates;
}

/** Every later message to a worker. */
export interface Batch {
  readonly jobs: readonly Job[];
  /** What is left of the sweep's time. */
  readonly seconds: number;
}

/** A message from a worker. */
export type Report =
  | { readonly kind: "idle" }
  | { readonly kind: "reading"; readonly index: number; readonly reading: Parcel }
  | { readonly kind: "missing"; readonly name: string }
  | { readonly kind: "broken"; readonly message: string };

/** The work for a pool. */
export interface PoolTask {
  readonly design: PortableDesign;
  readonly space: Space;
  /** The points to evaluate, in the order in which to start them. */
  readonly indices: readonly number[];
  readonly workers: number;
  /** Takes a reading. If it returns a text, that is why the workers must stop. */
  readonly accept: (index: number, reading: Reading) => string | undefined;
}

// Never called: naming the script makes `deno pack` compile it.
const _compile = () => import("./worker.ts");

/** Long enough to hide the cost of a message, and short enough for the workers to end together. */
const BATCH_MS = 40;
const WATCH_MS = 50;

/** Why no worker can start, if that is known without trying. Asking first avoids a permission prompt. */
export function workerObstacle(): string | undefined {
  if (!library.url.startsWith("file:")) return undefined;
  const { state } = Deno.permissions.querySync({ name: "read", path: new URL(".", library.url) });
  return state === "granted" ? undefined : "workers may not read the library. Run Deno with --allow-read.";
}

/** Gives a worker its next points, in batches that grow while they are quick. */
function feeder({ space, indices, workers }: PoolTask, budget: Budget): (worker: Worker) => void {
  const last = new Map<Worker, { size: number; sent: number }>();
  let next = 0;
  return (worker) => {
    const [before, sent] = [last.get(worker), performance.now()];
    const wish = before ? before.size * Math.min(2, BATCH_MS / (sent - before.sent)) : 1;
    const size = Math.max(1, Math.floor(Math.min(wish, (indices.length - next) / (2 * workers))));
    const jobs = indices.slice(next, next += size).map((index): Job => ({ index, point: space.points[index] }));
    last.set(worker, { size, sent });
    if (jobs.length > 0) worker.postMessage({ jobs, seconds: budget.remaining } satisfies Batch);
  };
}

/** Runs until all points are read or the budget is spent. If the workers cannot go on, it gives the reason. */
export async function runPool(task: PoolTask, budget: Budget): Promise<string | undefined> {
  const { promise, resolve, reject } = Promise.withResolvers<string | undefined>();
  const briefing: Briefing = { library: library.url, design: task.design, dimensions: pack(task.space.dimensions) };
  const [feed, workers]: [(worker: Worker) => void, Worker[]] = [feeder(task, budget), []];
  let [left, ended] = [task.indices.length, false];
  const end = (obstacle?: string): void => {
    ended = true;
    resolve(obstacle);
  };
  const receive = (worker: Worker, report: Report): void => {
    if (report.kind === "idle") return feed(worker);
    if (report.kind === "broken") return end(`a worker could not rebuild the design function (${report.message}).`);
    if (report.kind === "missing") {
      return end(`the design function uses ${report.name}, which workers cannot see. ${remedyFor(report.name)}`);
    }
    const obstacle = task.accept(report.index, unpack(report.reading) as Reading);
    if (obstacle || --left === 0) end(obstacle);
  };
  const start = (): Worker => {
    const worker = new Worker(import.meta.resolve("./worker.ts"), { type: "module" });
    worker.onmessage = ({ data }) => {
      try {
        if (!ended) receive(worker, data);
      } catch (error) {
        reject(error);
      }
    };
    worker.onerror = (event) => {
      event.preventDefault();
      end(`a worker stopped (${event.message}).`);
    };
    worker.postMessage(briefing);
    return worker;
  };
  const watch = setInterval(() => budget.spent() && end(), WATCH_MS);
  try {
    while (workers.length < task.workers) workers.push(start());
  } catch (error) {
    end(`a worker could not start (${error}).`);
  }
  try {
    return await promise;
  } finally {
    clearInterval(watch);
    for (const worker of workers) worker.terminate();
  }
}
