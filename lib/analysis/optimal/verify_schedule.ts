/** Replays schedules against tokens, eligibility and overlap. It shares no code with the search. */
import { confirm } from "../../base/errors.ts";
import { show } from "../../base/text.ts";
import { sum } from "../../math/integer.ts";
import { Rational } from "../../math/rational.ts";
import type { Actor, Channel } from "../../model/graph.ts";
import { timeOn } from "../../model/graph_queries.ts";
import type { MappingModel } from "../../model/mapping.ts";
import { actorGroups } from "../../model/mapping_groups.ts";
import { partsOf, type Processor } from "../../model/platform.ts";
import { makeExplicit } from "../../transform/explicit.ts";
import { requireIteration } from "../consistency/balance.ts";
import type { CyclicSchedule, ScheduledFiring } from "./timetable.ts";

type Run = readonly ScheduledFiring[];

/** Per actor, the processors that its type, pins and co-location leave it. */
export function usableProcessors(mapping: MappingModel): Processor[][] {
  const { graph: { actors }, platform, replicas } = mapping;
  const [usable, all]: [Processor[][], Processor[]] = [[], partsOf(platform, "processor")];
  for (const { actors: members, place } of actorGroups(mapping, "verify()")) {
    let left = all.filter(({ name }) => place === undefined || name === place);
    for (const a of members) {
      const turns = replicas?.get(actors[a].name);
      left = left.filter(({ name, type }) => timeOn(actors[a], type) && (!turns || turns.includes(name)));
    }
    for (const a of members) usable[a] = left;
  }
  return usable;
}

/** The firings of each actor, which must be its first `counts[a]`, starting in order. */
function byActor({ graph }: MappingModel, firings: Run, counts: readonly number[]): Run[] {
  const own = new Map(graph.actors.map(({ name }) => [name, [] as ScheduledFiring[]]));
  for (const firing of firings) {
    confirm(own.has(firing.actor), () => `the schedule names the unknown actor ${show(firing.actor)}.`);
    own.get(firing.actor)!.push(firing);
  }
  return [...own].map(([name, run], a) => {
    run.sort((x, y) => x.firing - y.firing);
    const whole = run.length === counts[a] && run.every(({ firing }, n) => firing === n);
    confirm(whole, () => `${show(name)} does not have exactly its first ${counts[a]} firings.`);
    confirm(run.every(({ start }, n) => start.ge(run[n - 1]?.start ?? 0)), () => `${show(name)} starts out of order.`);
    return run;
  });
}

/** `orbit` gives all the processors that ever take a firing which the schedule gives to one. */
function verifyPlaces(mapping: MappingModel, runs: readonly Run[], orbit: (processor: string) => readonly string[]) {
  const usable = usableProcessors(mapping);
  const check = (actor: Actor, a: number, { firing, processor, start, end }: ScheduledFiring) => {
    for (const name of orbit(processor)) {
      const taken = usable[a].find((candidate) => candidate.name === name);
      confirm(taken !== undefined, () => `${show(actor.name)} may not run on ${show(name)}.`);
      const time = timeOn(actor, taken.type)![firing % actor.time.length];
      confirm(end.sub(start).eq(time), () => `firing ${firing} of ${show(actor.name)} does not take its time.`);
    }
  };
  mapping.graph.actors.forEach((actor, a) => runs[a].forEach((firing) => check(actor, a, firing)));
  for (const { actors } of actorGroups(mapping, "verify()")) {
    if (actors.length < 2) continue;
    const used = new Set(actors.flatMap((a) => runs[a].flatMap(({ processor }) => orbit(processor))));
    confirm(
      used.size < 2,
      () => `${show(mapping.graph.actors[actors[0]].name)} is co-located, but not on one processor.`,
    );
  }
}

/** Tokens leave in the order of the firings that make them. `lead` is added to the consumer's times. */
function verifyTokens(channel: Channel, producer: Run, consumer: Run, initial: bigint, lead: Rational): void {
  let [tokens, made, arrived] = [initial, 0, Rational.ZERO];
  for (const { actor, firing, start } of consumer) {
    const lacks = () => `firing ${firing} of ${show(actor)} starts without its tokens on ${show(channel.name)}.`;
    tokens -= BigInt(channel.consume[firing % channel.consume.length]);
    for (; tokens < 0n; made++) {
      confirm(made < producer.length, lacks);
      const rate = channel.produce[made % channel.produce.length];
      if (rate > 0) arrived = Rational.max(arrived, producer[made].end);
      tokens += BigInt(rate);
    }
    confirm(start.add(lead).ge(arrived), lacks);
  }
}

/** Throws if two stretches on a processor overlap. With a `circle`, they repeat after that time. */
function verifyDisjoint(stretches: Run, circle: (processor: string) => Rational | undefined): void {
  for (const [name, own] of Map.groupBy(stretches, ({ processor }) => processor)) {
    own.sort((x, y) => x.start.compare(y.start) || x.end.compare(y.end));
    const wrapped = circle(name)?.add(own[0].start);
    own.forEach(({ actor, end }, i) => {
      const next = own[i + 1]?.start ?? wrapped;
      confirm(!next || end.le(next), () => `${show(actor)} overlaps another firing on ${show(name)}.`);
    });
  }
}

/** Throws unless the firings are the first `counts[a]` of each actor, and can run as stated. */
export function verifyFirings(mapping: MappingModel, firings: Run, counts: readonly number[]): void {
  const runs = byActor(mapping, firings, counts);
  verifyPlaces(mapping, runs, (processor) => [processor]);
  for (const channel of makeExplicit(mapping.graph).model.channels) {
    verifyTokens(channel, runs[channel.from], runs[channel.to], BigInt(channel.tokens), Rational.ZERO);
  }
  verifyDisjoint(firings, () => undefined);
}

function orbitsOf({ handover }: CyclicSchedule): (processor: string) => string[] {
  const [heirs, orbits] = [new Map(Object.entries(handover)), new Map<string, string[]>()];
  const permutes = new Set(heirs.values()).size === heirs.size && [...heirs.values()].every((heir) => heirs.has(heir));
  confirm(permutes, "the handover is not a permutation.");
  return (processor) => {
    if (orbits.has(processor)) return orbits.get(processor)!;
    const orbit = [processor];
    for (let next = heirs.get(processor) ?? processor; next !== processor; next = heirs.get(next)!) orbit.push(next);
    for (const member of orbit) orbits.set(member, orbit);
    return orbit;
  };
}

/** Throws unless the schedule can repeat for ever. */
export function verifyCyclic(mapping: MappingModel, schedule: CyclicSchedule): void {
  const { firings, iterations, duration } = schedule;
  const iteration = requireIteration(mapping.graph, "verify()");
  confirm(Number.isInteger(iterations) && iterations > 0 && duration.ge(0), "a round holds no iteration.");
  const runs = byActor(mapping, firings, iteration.firings.map((count) => Number(count) * iterations));
  const orbit = orbitsOf(schedule);
  verifyPlaces(mapping, runs, orbit);
  confirm(runs.every((run) => run.at(-1)!.start.le(run[0].start.add(duration))), "two rounds start out of order.");
  const twice = runs.map((run) =>
    run.concat(run.map((one) => ({ ...one, start: one.start.add(duration), end: one.end.add(duration) })))
  );
  for (const channel of makeExplicit(mapping.graph).model.channels) {
    // Whole rounds of initial tokens only put the consumer that many rounds ahead. The second round is then typical.
    const perRound = iteration.cycles[channel.from] * BigInt(iterations) * BigInt(sum(channel.produce));
    if (perRound === 0n) continue;
    const tokens = BigInt(channel.tokens);
    verifyTokens(channel, twice[channel.from], twice[channel.to], tokens % perRound, duration.mul(tokens / perRound));
  }
  if (duration.eq(0)) return confirm(firings.every(({ start, end }) => start.eq(end)), "a round takes time.");
  // All that the first processor of an orbit ever does, folded onto the time after which it plays its own part again.
  const circle = (processor: string) => duration.mul(orbit(processor).length);
  const folded = firings.map((one) => {
    const [members, length] = [orbit(one.processor), circle(one.processor)];
    const shifted = one.start.sub(duration.mul(members.indexOf(one.processor)));
    const start = shifted.sub(length.mul(shifted.div(length).floor()));
    return { ...one, processor: members[0], start, end: start.add(one.end.sub(one.start)) };
  });
  verifyDisjoint(folded, circle);
}
