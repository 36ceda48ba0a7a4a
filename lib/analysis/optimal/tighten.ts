/** Earlier deadlines, from the work that must still share the processors after a firing (Langevin and Cerny 1996). */
import type { Task } from "./task.ts";

/** Tightening is quadratic, so larger tasks go without. */
const MOST_NODES = 400;

/** For each node, the first lap in which it waits for a given node's start, and for its end. */
interface Followers {
  readonly ofStart: Float64Array;
  readonly ofEnd: Float64Array;
}

const known = new WeakMap<Task, Followers[]>();

function followersOf({ firings }: Task, node: number): Followers {
  const next = new Map<number, number>();
  for (const { to, laps, afterEnd } of firings.after(node)) {
    if (afterEnd) next.set(to, Math.min(laps, next.get(to) ?? Infinity));
  }
  const [ofStart, ofEnd] = [new Map([[node, 0]]), next].map((sources) =>
    firings.distances(sources, "from", ({ laps }) => laps)
  );
  return { ofStart, ofEnd };
}

/** The last moment from which the firings from `firstLap` on can all keep their deadlines, going by work alone. */
function lastChance({ least, slots }: Task, firstLap: Float64Array, startBy: Float64Array, period: number): number {
  const jobs: { due: number; time: number }[] = [];
  firstLap.forEach((lap, node) => {
    if (lap === Infinity) return;
    const due = startBy[node] + least[node] + lap * period;
    jobs.push({ due, time: least[node] });
    if (period > 0) jobs.push({ due: due + period, time: least[node] });
  });
  let [work, latest] = [0, Infinity];
  for (const { due, time } of jobs.sort((x, y) => x.due - y.due)) {
    latest = Math.min(latest, due - Math.ceil((work += time) / slots));
  }
  return latest;
}

/** Lowers the deadlines of `nodes` in turn, which come latest first. The start of the node `kept` stays as it is. */
export function tighten(
  task: Task,
  nodes: Iterable<number>,
  deadlines: { startBy: Float64Array; endBy: Float64Array },
  period: number,
  kept = -1,
): void {
  const [{ firings, least }, { startBy, endBy }] = [task, deadlines];
  if (firings.nodes > MOST_NODES) return;
  if (!known.has(task)) known.set(task, Array.from(least, (_, node) => followersOf(task, node)));
  for (const node of nodes) {
    const { ofStart, ofEnd } = known.get(task)![node];
    let [start, end] = [ofStart, ofEnd].map((firstLap) => lastChance(task, firstLap, startBy, period));
    for (const { to, laps, afterEnd } of firings.after(node)) {
      if (afterEnd) end = Math.min(end, startBy[to] + laps * period);
      else start = Math.min(start, startBy[to] + laps * period);
    }
    endBy[node] = Math.min(endBy[node], end);
    if (node !== kept) startBy[node] = Math.min(startBy[node], start, endBy[node] - least[node]);
  }
}
