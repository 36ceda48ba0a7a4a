/** A graph as it runs on its processors: with their times, and with what each firing holds. */
import { LimitError, ModelError } from "../base/errors.ts";
import { listOf, plural, show } from "../base/text.ts";
import { checkpoint } from "../math/budget.ts";
import { gcd } from "../math/integer.ts";
import type { Actor, Channel, GraphModel } from "../model/graph.ts";
import { timeOn } from "../model/graph_queries.ts";
import type { MappingModel } from "../model/mapping.ts";
import { requireEligible } from "../model/mapping_draft.ts";
import { actorGroups } from "../model/mapping_groups.ts";
import { partsOf, type Processor, refuseClusters } from "../model/platform.ts";
import { actorOnType } from "./processor_type.ts";

/** A graph whose firings hold processors, links and buses. The application's actors and channels keep their positions. */
export interface BoundGraph {
  readonly graph: GraphModel;
  /** Per actor, the resources that its firings hold in turn: one entry for all its phases, or one for each. */
  readonly holds: readonly (readonly (readonly string[])[])[];
}

const MOST_PHASES = 1_000_000;

/** The least common multiple of two numbers of phases. */
export function commonPhases(a: number, b: number, where: string): number {
  const phases = a / gcd(a, b) * b;
  if (phases <= MOST_PHASES) return phases;
  throw new LimitError(`${where} repeats only after over ${MOST_PHASES} firings. Choose other numbers of replicas.`);
}

/** Per actor, the processors that its firings take in turn. Throws if an actor has none, or cannot run there. */
export function processorTurns(mapping: MappingModel, where: string): Processor[][] {
  const { graph: { actors }, platform, places, replicas, together } = mapping;
  const processors = new Map(partsOf(platform, "processor").map((processor) => [processor.name, processor]));
  const place = actors.map(({ name }) => places.get(name));
  for (const group of together.length > 0 ? actorGroups(mapping, where) : []) {
    for (const a of group.actors) place[a] = group.place;
    const spread = group.actors.length > 1 && group.actors.map((a) => actors[a].name).find((a) => replicas?.has(a));
    if (spread) throw new ModelError(`${where}: actor ${show(spread)} is both replicated and co-located. Drop one.`);
  }
  const open = actors.filter(({ name }, a) => !replicas?.has(name) && !processors.has(place[a] ?? ""));
  if (open.length > 0) {
    refuseClusters(platform, where);
    const names = `${plural(open.length, "actor").replace(/^\d+ /, "")} ${listOf(open.map(({ name }) => show(name)))}`;
    throw new ModelError(
      `${where}: ${names} ${open.length > 1 ? "are" : "is"} not mapped to a processor. ` +
        "Use assign() or order(), or let complete() decide.",
    );
  }
  return actors.map((actor, a) => {
    const turns = (replicas?.get(actor.name) ?? [place[a]!]).map((name) => processors.get(name)!);
    for (const processor of turns) requireEligible(actor, processor, where);
    return turns;
  });
}

/** An actor with a phase for each turn of each replica, or else one that never overlaps itself. */
function onProcessors(actor: Actor, turns: readonly Processor[], where: string): Actor {
  if (turns.length === 1 && !actor.times) return actor.concurrency === 1 ? actor : { ...actor, concurrency: 1 };
  const { times: _times, ...typed } = actorOnType(actor, turns[0].type);
  if (turns.length === 1) return { ...typed, concurrency: 1 };
  const { bestTime: _bestTime, ...plain } = typed;
  const length = commonPhases(actor.time.length, turns.length, `${where}: actor ${show(actor.name)}`);
  const time = Array.from({ length }, (_, n) => timeOn(actor, turns[n % turns.length].type)![n % actor.time.length]);
  return { ...plain, time };
}

function stretched(channel: Channel, actors: readonly Actor[]): Channel {
  const [source, target] = [actors[channel.from].time, actors[channel.to].time];
  const { produce, consume, threshold } = channel;
  if (source.length === produce.length && target.length === consume.length) return channel;
  return {
    ...channel,
    produce: source.map((_, n) => produce[n % produce.length]),
    consume: target.map((_, n) => consume[n % consume.length]),
    ...threshold && { threshold: target.map((_, n) => threshold[n % threshold.length]) },
  };
}

/**
 * Gives every actor the times of its processor. The replicas of an actor become its phases, so they share its channels,
 * and its firings still start in order.
 */
export function bind(mapping: MappingModel, where: string): BoundGraph {
  const turns = processorTurns(mapping, where);
  checkpoint(turns.length);
  const actors = mapping.graph.actors.map((actor, a) => onProcessors(actor, turns[a], where));
  const channels = mapping.graph.channels.map((channel) => stretched(channel, actors));
  const holds = turns.map((own, a) =>
    own.length === 1 ? [[own[0].name]] : actors[a].time.map((_, n) => [own[n % own.length].name])
  );
  return { graph: { name: mapping.graph.name, actors, channels }, holds };
}
