/** Replays a trace against the mapping itself, so that nothing rests on how its orders were put into a graph. */
import { confirm } from "../../base/errors.ts";
import { show } from "../../base/text.ts";
import { bigSum } from "../../math/integer.ts";
import { Rational } from "../../math/rational.ts";
import { partsOf } from "../../model/platform.ts";
import type { Sequence } from "../../transform/orders.ts";
import { execute, type Trace } from "../simulation/trace.ts";
import { verifyTrace } from "../simulation/verify.ts";
import { verifyThroughput } from "../throughput/verify.ts";
import { heldBy, reasonsOf, tenanciesOf, type Tenancy } from "./activity.ts";
import { type ContentionData, lossBetween, type MappedThroughput } from "./period.ts";
import type { Scheduled } from "./scheduled.ts";

/** A period is replayed for three passes of the orders, or for this many firings. */
const MOST_REPLAYED = 200_000;

/** Every firing runs where the mapping says, in the time of that processor's type. */
function verifyPlaces(scheduled: Scheduled, { starts, ends, scale }: Trace): void {
  const { graph, platform, places, replicas } = scheduled.design.mapping;
  const types = new Map(partsOf(platform, "processor").map(({ name, type }) => [name, type]));
  graph.actors.forEach(({ name, time, times, initialTime = [] }, a) => {
    const turns = replicas?.get(name) ?? [places.get(name)];
    const ticks = new Map<unknown, bigint>();
    for (let n = 0; n < starts[a].length; n++) {
      const [processor] = heldBy(scheduled, a, n);
      confirm(processor === (turns[n % turns.length] ?? processor), () => `${show(name)} runs on the wrong processor.`);
      const type = types.get(processor);
      const typed = times && type !== undefined ? times.find((entry) => entry.type === type)?.time : time;
      const due = initialTime[n] ?? typed?.[(n - initialTime.length) % time.length];
      confirm(due !== undefined, () => `${show(name)} cannot run on ${show(processor)}.`);
      if (!ticks.has(due)) ticks.set(due, Rational.from(due).mul(scale).num);
      confirm(
        BigInt(ends[a][n]) - BigInt(starts[a][n]) === ticks.get(due),
        () => `${show(name)} takes the wrong time.`,
      );
    }
  });
}

/** Steps a program counter through one order: each firing starts after the one before it has ended. */
function verifyOrder(
  scheduled: Scheduled,
  { starts, ends }: Trace,
  { resource, parties, prefix, loop }: Sequence,
): void {
  const queues = new Map(parties.map(({ actor }) => {
    const firings = Array.from(starts[actor].keys()).filter((n) => heldBy(scheduled, actor, n).includes(resource));
    return [actor, firings.reverse()];
  }));
  let free: number | bigint = 0;
  for (let step = 0;; step++) {
    const { party: { actor }, count } = prefix[step] ?? loop[(step - prefix.length) % loop.length];
    for (let done = 0; done < count; done++) {
      const firing = queues.get(actor)!.pop();
      if (firing === undefined) {
        return confirm(
          [...queues.values()].every(({ length }) => length === 0),
          `${show(resource)} skips a turn of its order.`,
        );
      }
      confirm(
        starts[actor][firing] >= free,
        () => `${show(resource)} starts a firing before the one ahead of it has ended.`,
      );
      free = ends[actor][firing];
    }
  }
}

/** No two tokens hold one byte at the same time. */
function verifyAddresses(tenancies: Tenancy[]): void {
  tenancies.sort((a, b) => Number(a.start > b.start) - Number(a.start < b.start));
  // Blocks of the largest token size let each new token meet only its neighbours.
  const block = tenancies.reduce((most, { buffer }) => Math.max(most, buffer.tokenSize), 1);
  const held = new Map<string, Tenancy[]>();
  for (const tenancy of tenancies) {
    const { buffer: { memory, name, tokenSize }, address, start, end } = tenancy;
    if (tokenSize === 0 || end == start) continue;
    for (
      const at of new Set([address, address + tokenSize - 1].map((byte) => `${Math.floor(byte / block)} ${memory}`))
    ) {
      const alive = (held.get(at) ?? []).filter((other) => other.end === undefined || other.end > start);
      const victim = alive.find((other) =>
        other.address < address + tokenSize && address < other.address + other.buffer.tokenSize
      );
      confirm(!victim, () => `${show(name)} overwrites an unread token of ${show(victim!.buffer.name)}.`);
      held.set(at, [...alive, tenancy]);
    }
  }
}

/** Throws unless the trace keeps to tokens, capacities, processors, orders and addresses, and no firing waits for nothing. */
export function verifyRun(scheduled: Scheduled, whole: Trace): void {
  const { graph } = scheduled.design;
  const trace = {
    ...whole,
    starts: whole.starts.slice(0, graph.actors.length),
    ends: whole.ends.slice(0, graph.actors.length),
  };
  verifyTrace(graph, trace, false);
  verifyPlaces(scheduled, trace);
  for (const sequence of scheduled.enforced) verifyOrder(scheduled, trace, sequence);
  if (scheduled.hazards) verifyAddresses(tenanciesOf(scheduled, trace));
  reasonsOf(scheduled, trace).forEach((reasons, a) => {
    const idle = reasons.findIndex((reason, n) => !reason && trace.starts[a][n] > 0);
    confirm(idle < 0, () => `firing ${idle} of ${show(graph.actors[a].name)} could start earlier.`);
  });
}

/** Executes the beginning of the scheduled graph, and checks that it is the mapping's own execution. */
export function verifyEncoding(scheduled: Scheduled): void {
  const { graph, firings } = scheduled;
  const passes = Math.min(3, MOST_REPLAYED / Number(bigSum(firings)));
  const allowed = firings.map((count, a) =>
    (graph.actors[a].initialTime?.length ?? 0) + Math.ceil(Math.min(MOST_REPLAYED, Number(count) * passes))
  );
  verifyRun(scheduled, execute(graph, allowed).trace);
}

/** Throws unless the period is that of the scheduled graph, and that graph runs as the mapping does. */
export function verifyMappedThroughput({ run, data, proof, translation }: MappedThroughput): void {
  verifyThroughput(translation?.inner.model ?? run.graph, proof);
  for (const key of ["period", "lowerBound", "upperBound"] as const) {
    const [claimed, proven] = [data[key], proof[key]];
    confirm(
      claimed && proven ? claimed.mul(run.iterations).eq(proven) : claimed === proven,
      `the ${key} is not the one proven.`,
    );
  }
  if (!run.scheduled) return;
  for (const { resource } of run.scheduled.enforced) {
    confirm(!data.period || data.period.ge(data.loads[resource]), `the period is below the load of ${show(resource)}.`);
  }
  verifyEncoding(run.scheduled);
}

/** Throws unless every stage has its proven period, and none is faster than the one before it. */
export function verifyContention(
  { stages, loss, complete }: ContentionData,
  answers: readonly MappedThroughput[],
): void {
  stages.forEach(({ stage, period }, i) => {
    if (answers[i] !== answers[i - 1]) verifyMappedThroughput(answers[i]);
    confirm(String(period) === String(answers[i].data.period), `the stage "${stage}" has another period.`);
    const before = stages[i - 1]?.period;
    confirm(!complete || i === 0 || !period || !!before?.le(period), `the stage "${stage}" speeds the design up.`);
  });
  confirm(!complete || String(loss) === String(lossBetween(stages[1].period, stages[3].period)), "the loss is wrong.");
}
