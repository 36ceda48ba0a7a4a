/** Firings above the occupancy of each pool, coloured by iteration. */
import type { ResourceFiring, ResourceSchedule } from "../../analysis/resources/closing.ts";
import type { Net } from "../../analysis/resources/net.ts";
import type { Pool } from "../../model/resources.ts";
import { type Figure, type GanttBar, ganttFigure, type GanttSpec, type StepCurve } from "../figures.ts";

/** Pools get a lane per unit while they have this many units in all, and a curve otherwise. */
const MOST_UNITS = 16;
/** A cycle is drawn again only within this many firings. */
const MOST_FIRINGS = 40_000;
/** Later iterations take these colours again. */
const COLOURS = 4;

interface Drawn {
  readonly actor: string;
  readonly start: number;
  readonly end: number;
  /** From 0. */
  readonly iteration: number;
}

interface Change {
  readonly firing: Drawn;
  readonly time: number;
  /** Positive for a claim. */
  readonly amount: number;
}

function numbered({ model, repetitions }: Net, firings: readonly Omit<Drawn, "iteration">[]): Drawn[] {
  const tally = new Map(model.graph.actors.map(({ name }, a) => [name, { fired: 0, each: repetitions[a] }]));
  return firings.toSorted((a, b) => a.start - b.start).map((firing) => {
    const own = tally.get(firing.actor)!;
    return { ...firing, iteration: Math.floor(own.fired++ / own.each) };
  });
}

/** At one time, the releases of firings that started earlier come first. */
function changesOf({ claim, release }: Pool, firings: readonly Drawn[]): Change[] {
  return firings.flatMap((firing) => [
    { firing, time: firing.start, amount: claim.get(firing.actor) ?? 0 },
    { firing, time: firing.end, amount: -(release.get(firing.actor) ?? 0) },
  ]).filter(({ amount }) => amount !== 0).sort((a, b) => a.time - b.time);
}

function curveOf({ name, capacity, occupied }: Pool, changes: readonly Change[]): StepCurve {
  const levels = new Map([[0, occupied]]);
  let level = occupied;
  for (const { time, amount } of changes) levels.set(time, level += amount);
  return { name, times: [...levels.keys()], values: [...levels.values()], capacity };
}

/** A claim takes the lowest free units. A firing frees its own if it only holds them, and otherwise the oldest. */
function unitBars(
  pool: Pool,
  changes: readonly Change[],
  until: number,
  groupOf: (firing: Drawn) => string,
): GanttBar[] {
  const bars: GanttBar[] = [];
  let held: { unit: number; firing?: Drawn }[] = Array.from({ length: pool.occupied }, (_, unit) => ({ unit }));
  const finish = ({ unit, firing }: typeof held[number], end: number) => {
    const owner = firing ? { group: groupOf(firing), label: firing.actor } : { group: "in use at first" };
    bars.push({ lane: `${pool.name} ${unit + 1}`, start: firing?.start ?? 0, end, ...owner });
  };
  for (const { firing, time, amount } of changes) {
    for (let unit = 0, left = amount; left > 0; unit++) {
      if (held.some((other) => other.unit === unit)) continue;
      held.push({ unit, firing });
      left--;
    }
    if (amount > 0) continue;
    const holds = pool.claim.get(firing.actor) === -amount;
    const freed = held.toSorted((a, b) => holds ? Number(b.firing === firing) - Number(a.firing === firing) : 0)
      .slice(0, -amount);
    freed.forEach((entry) => finish(entry, time));
    held = held.filter((entry) => !freed.includes(entry));
  }
  held.forEach((entry) => finish(entry, until));
  return bars;
}

function chart(
  net: Net,
  title: string,
  plain: readonly Omit<Drawn, "iteration">[],
  more: Partial<GanttSpec> = {},
): Figure {
  const firings = numbered(net, plain);
  const until = firings.reduce((last, { end }) => Math.max(last, end), 0);
  const many = firings.some(({ iteration }) => iteration >= COLOURS);
  const colour = (n: number) => many ? `iterations ${n + 1}, ${n + 1 + COLOURS}, …` : `iteration ${n + 1}`;
  const groupOf = ({ iteration }: Drawn) => colour(iteration % COLOURS);
  let bars = firings.map((f): GanttBar => ({ lane: f.actor, start: f.start, end: f.end, group: groupOf(f) }));
  const [lanes, curves]: [string[], StepCurve[]] = [net.model.graph.actors.map(({ name }) => name), []];
  let room = MOST_UNITS;
  for (const pool of net.model.pools) {
    const changes = changesOf(pool, firings);
    const units = pool.capacity ?? Infinity;
    if (units > room) {
      curves.push(curveOf(pool, changes));
      continue;
    }
    room -= units;
    for (let unit = 1; unit <= units; unit++) lanes.push(`${pool.name} ${unit}`);
    bars = bars.concat(unitBars(pool, changes, until, groupOf));
  }
  const curveTitle = "Pool occupancy (units in use)";
  return ganttFigure({ title, lanes, bars, curves, curveTitle, colors: { "in use at first": "grey" }, ...more });
}

function plainFiring({ actor, start, end }: ResourceFiring, delay = 0): Omit<Drawn, "iteration"> {
  return { actor, start: Number(start) + delay, end: Number(end) + delay };
}

/** Firings that happen once. */
export function firingsFigure(net: Net, title: string, firings: readonly ResourceFiring[]): Figure {
  return chart(net, title, firings.map((firing) => plainFiring(firing)));
}

/** The schedule until its repeats overlap as they will for ever, with the last of them shaded. */
export function scheduleFigure(net: Net, title: string, { prefix, cycle, duration }: ResourceSchedule): Figure {
  const first = cycle.reduce((least, { start }) => Math.min(least, Number(start)), Infinity);
  const last = cycle.reduce((most, { end }) => Math.max(most, Number(end)), 0);
  const step = Number(duration);
  const wanted = step > 0 ? Math.max(3, Math.ceil((last - first) / step) + 1) : 1;
  const repeats = Math.max(1, Math.min(wanted, Math.floor(MOST_FIRINGS / (cycle.length || 1))));
  const repeated = Array.from(
    { length: repeats },
    (_, n) => cycle.map((firing) => plainFiring(firing, duration.mul(n).valueOf())),
  );
  const firings = prefix.map((firing) => plainFiring(firing)).concat(repeated.flat());
  if (step === 0) return chart(net, title, firings);
  const end = first + repeats * step;
  return chart(net, title, firings.filter(({ start }) => start < end), {
    spans: repeats === wanted ? [{ start: end - step, end, label: `repeats every ${duration}` }] : [],
    domain: [0, end],
  });
}
