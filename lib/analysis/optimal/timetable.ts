/** Exact start times for the moves that a search chose. */
import { maxCycleRatio, type OptimalRatio, potential } from "../../math/cycle_ratio.ts";
import { Rational } from "../../math/rational.ts";
import type { Firings } from "./firings.ts";
import { type Eligibility, type Pool, ticksIn } from "./pools.ts";
import type { Move } from "./task.ts";

/** A firing with its processor and its times. */
export interface ScheduledFiring {
  /** The actor's name. */
  readonly actor: string;
  /** Which of the actor's firings it is, from 0. Every phase is a firing. */
  readonly firing: number;
  /** The processor's name. */
  readonly processor: string;
  /** When it takes its processor, its tokens and the space for its output. */
  readonly start: Rational;
  /** When it delivers its output, and frees its processor and the space of its input. */
  readonly end: Rational;
}

/** A schedule that repeats for ever, right from the initial tokens. */
export interface CyclicSchedule {
  /** How many iterations one round holds. */
  readonly iterations: number;
  /** The time from one round to the next. Rounds may overlap. */
  readonly duration: Rational;
  /** The firings of the first round, by rising start. */
  readonly firings: readonly ScheduledFiring[];
  /** For a processor that swaps parts with its equals: the one that takes over its firings in the next round. */
  readonly handover: Readonly<Record<string, string>>;
}

/** Moves that span whole iterations, and are to be repeated. */
export interface Loop {
  readonly pools: readonly Pool[];
  readonly moves: readonly Move[];
  /** Per pool and seat, the seat whose part that processor plays in the next round. */
  readonly handover: readonly (readonly number[])[];
}

/** A loop with the earliest times that its orders allow, in ticks. */
export interface TimedLoop extends Loop {
  readonly iterations: number;
  readonly period: Rational;
  readonly times: OptimalRatio;
}

/** Finds the move that stands for a firing, and the round in which it does. */
function locator({ counts }: Firings, moves: readonly Move[], iterations: number) {
  const own = counts.map((): number[] => []);
  moves.forEach(({ actor }, m) => own[actor].push(m));
  return (actor: number, firing: number) => {
    const [n, length] = [firing - moves[own[actor][0]].firing, iterations * counts[actor]];
    const round = Math.floor(n / length);
    return { move: own[actor][n - round * length], round };
  };
}

function ticksOf({ pools }: Pick<Loop, "pools">, { actor, firing, pool }: Move): bigint {
  return ticksIn(pools[pool], actor, firing);
}

/** The period of a loop of the decoupled `firings`: the cycle ratio of its precedences and processor orders. */
export function timeLoop(firings: Firings, loop: Loop): TimedLoop {
  const { moves, handover } = loop;
  const iterations = moves.length / firings.nodes;
  const locate = locator(firings, moves, iterations);
  const [from, to, weight, height]: [number[], number[], bigint[], bigint[]] = [[], [], [], []];
  const link = (source: number, target: number, rounds: number, afterEnd = true) => {
    from.push(source), to.push(target), height.push(BigInt(rounds));
    weight.push(afterEnd ? ticksOf(loop, moves[source]) : 0n);
  };
  const [first, last] = [0, 1].map(() => handover.map((seats) => seats.map(() => -1)));
  moves.forEach(({ actor, firing, pool, seat }, m) => {
    for (const edge of firings.before(firings.nodeOf(actor, firing))) {
      const awaited = firings.firingOf(edge.from, firings.lapOf(actor, firing) - edge.laps);
      const { move, round } = locate(firings.actor[edge.from], awaited);
      link(move, m, -round, edge.afterEnd);
    }
    if (last[pool][seat] < 0) first[pool][seat] = m;
    else link(last[pool][seat], m, 0);
    last[pool][seat] = m;
  });
  handover.forEach((next, pool) =>
    last[pool].forEach((move, seat) => {
      if (move < 0) return;
      let [heir, rounds] = [next[seat], 1];
      for (; first[pool][heir] < 0; rounds++) heir = next[heir];
      link(move, first[pool][heir], rounds);
    })
  );
  const times = maxCycleRatio({ nodes: moves.length, from, to, weight, height }, { atLeast: Rational.ZERO });
  if (times.kind !== "ratio") throw new Error("The moves of a loop are in order, and so cannot deadlock.");
  return { ...loop, iterations, period: times.ratio.div(iterations), times };
}

/** By how many rounds each strongly connected part trails, so that it starts after 0 and after its inputs. */
function delays(firings: Firings, loop: TimedLoop, startOf: (actor: number, firing: number) => Rational) {
  const { count, component } = firings.parts();
  const [locate, duration] = [locator(firings, loop.moves, loop.iterations), loop.times.ratio];
  const delay = new Array<number>(count).fill(-Infinity);
  if (duration.num === 0n) return firings.counts.map(() => 0);
  const atLeast = (actor: number, time: Rational, firing: number, base: number) => {
    const rounds = Number(time.sub(startOf(actor, firing)).div(duration).ceil());
    delay[component[actor]] = Math.max(delay[component[actor]], base + rounds);
  };
  const earliest = firings.counts.reduce((least, _, a) => Rational.min(least, startOf(a, 0)), startOf(0, 0));
  for (const a of [...firings.counts.keys()].sort((x, y) => component[x] - component[y])) {
    atLeast(a, earliest, 0, 0);
    for (let n = 0; n < loop.iterations * firings.counts[a]; n++) {
      for (const { from, laps } of firings.before(firings.nodeOf(a, n))) {
        const [source, awaited] = [firings.actor[from], firings.firingOf(from, firings.lapOf(a, n) - laps)];
        if (component[source] === component[a]) continue;
        const end = startOf(source, awaited).add(ticksOf(loop, loop.moves[locate(source, awaited).move]));
        atLeast(a, end, n, delay[component[source]]);
      }
    }
  }
  return Array.from(component, (part) => delay[part]);
}

/** The seat of the processor that plays the part of `seat` in a round, which may be negative. */
function seatInRound(next: readonly number[], seat: number, round: number): number {
  const orbit = [seat];
  while (next[orbit.at(-1)!] !== seat) orbit.push(next[orbit.at(-1)!]);
  return orbit[(-round % orbit.length + orbit.length) % orbit.length];
}

function byStart(firings: ScheduledFiring[]): ScheduledFiring[] {
  return firings.sort((x, y) => x.start.compare(y.start) || x.end.compare(y.end));
}

/** Writes a loop out from the initial tokens, under all precedences of `firings`. */
export function cyclicSchedule(setting: Eligibility, firings: Firings, loop: TimedLoop): CyclicSchedule {
  const [{ graph, processors, scale }, { pools, moves, handover, iterations, times }] = [setting, loop];
  const locate = locator(firings, moves, iterations);
  const startOf = (actor: number, firing: number) => {
    const { move, round } = locate(actor, firing);
    return potential(times, move).add(times.ratio.mul(round));
  };
  const delay = delays(firings, loop, startOf);
  const delayed = (actor: number, firing: number) => startOf(actor, firing).add(times.ratio.mul(delay[actor]));
  const zero = delay.reduce((least, _, a) => Rational.min(least, delayed(a, 0)), delayed(0, 0));
  const nameOf = (pool: number, seat: number) => processors[pools[pool].processors[seat]].name;
  const scheduled = graph.actors.flatMap(({ name }, a) =>
    Array.from({ length: iterations * firings.counts[a] }, (_, firing) => {
      const [{ move, round }, start] = [locate(a, firing), delayed(a, firing).sub(zero)];
      const { pool, seat } = moves[move];
      const processor = nameOf(pool, seatInRound(handover[pool], seat, round + delay[a]));
      const end = start.add(ticksOf(loop, moves[move]));
      return { actor: name, firing, processor, start: start.div(scale), end: end.div(scale) };
    })
  );
  const swaps = handover.flatMap((next, pool) => next.map((heir, seat) => [nameOf(pool, heir), nameOf(pool, seat)]));
  return {
    iterations,
    duration: times.ratio.div(scale),
    firings: byStart(scheduled),
    handover: Object.fromEntries(swaps.filter(([one, other]) => one !== other)),
  };
}

/** The earliest start and end of each move of one lap, in ticks. */
export function timeMoves(firings: Firings, pools: readonly Pool[], moves: readonly Move[]) {
  const [start, end] = [0, 1].map(() => new Array<bigint>(firings.nodes).fill(0n));
  const free = pools.map(({ processors }) => processors.map(() => 0n));
  let makespan = 0n;
  for (const move of moves) {
    const node = firings.nodeOf(move.actor, move.firing);
    start[node] = firings.before(node).map(({ from, afterEnd }) => (afterEnd ? end : start)[from])
      .reduce((latest, time) => time > latest ? time : latest, free[move.pool][move.seat]);
    free[move.pool][move.seat] = end[node] = start[node] + ticksOf({ pools }, move);
    if (end[node] > makespan) makespan = end[node];
  }
  return { start, end, makespan };
}

/** Writes the moves of one lap out. */
export function finiteSchedule(setting: Eligibility, firings: Firings, { pools, moves }: Omit<Loop, "handover">) {
  const { start, end } = timeMoves(firings, pools, moves);
  return byStart(moves.map(({ actor, firing, pool, seat }) => ({
    actor: setting.graph.actors[actor].name,
    firing,
    processor: setting.processors[pools[pool].processors[seat]].name,
    start: Rational.of(start[firings.nodeOf(actor, firing)], setting.scale),
    end: Rational.of(end[firings.nodeOf(actor, firing)], setting.scale),
  })));
}

/** Returns a function from a firing of the first round to its counterpart in a later round. */
export function repeater({ firings, duration, handover }: CyclicSchedule) {
  const [heirs, counts] = [new Map(Object.entries(handover)), new Map<string, number>()];
  for (const { actor } of firings) counts.set(actor, (counts.get(actor) ?? 0) + 1);
  const orbits = new Map([...heirs.keys()].map((first) => {
    const orbit = [first];
    while (heirs.get(orbit.at(-1)!) !== first) orbit.push(heirs.get(orbit.at(-1)!)!);
    return [first, orbit];
  }));
  return ({ actor, firing, processor, start, end }: ScheduledFiring, round: number): ScheduledFiring => {
    const [orbit, delay] = [orbits.get(processor) ?? [processor], duration.mul(round)];
    const times = { start: start.add(delay), end: end.add(delay) };
    return { actor, firing: firing + round * counts.get(actor)!, processor: orbit[round % orbit.length], ...times };
  };
}

/** The firings of the first rounds of a schedule, by rising start. */
export function unrolled(schedule: CyclicSchedule, rounds: number): ScheduledFiring[] {
  const [inRound, { firings }] = [repeater(schedule), schedule];
  return byStart(
    Array.from(
      { length: rounds * firings.length },
      (_, i) => inRound(firings[i % firings.length], Math.floor(i / firings.length)),
    ),
  );
}
