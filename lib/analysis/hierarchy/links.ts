/** Which firing hands which tokens to which, within one iteration of a settled level. */
import { LimitError } from "../../base/errors.ts";
import { bigSum, sum } from "../../math/integer.ts";
import type { Channel, GraphModel } from "../../model/graph.ts";
import { makeExplicit } from "../../transform/explicit.ts";
import type { Delay } from "../../transform/hierarchy/outline.ts";
import type { Level } from "./level.ts";
import type { Nest } from "./resolve.ts";

/** In place of a firing: the initial or the final tokens of a channel that is reset. */
export const OUTSIDE = -1;

/** Consecutive tokens that go from one firing to one other. */
export interface Run {
  readonly fromFiring: number;
  readonly toFiring: number;
  readonly tokens: number;
  /** How many iterations of the top graph later they are read. */
  readonly distance: number;
}

/** A channel with its runs, in the order in which they are written. */
export interface Stream {
  readonly channel: Channel;
  readonly delay: Delay;
  readonly runs: readonly Run[];
  /** The user's channel whose tokens or space it carries, if there is one. */
  readonly origin?: string;
}

/** The most firings that one iteration of one level may have, where they are listed. */
export const MOST_FIRINGS = 1_000_000;

/** The tokens that `channel` carries in one iteration of its level. */
export function volume(level: Level<unknown>, { from, produce }: Channel): bigint {
  return level.firings[from] / BigInt(produce.length) * BigInt(sum(produce));
}

/** Unlike the token ranges of a flat graph, the runs of a channel that is reset do not wrap into the next iteration. */
function runsOf(level: Nest, channel: Channel, reset: boolean): Run[] {
  const { produce, consume, tokens } = channel;
  const [writers, readers] = [Number(level.firings[channel.from]), Number(level.firings[channel.to])];
  const total = volume(level, channel);
  const laps = reset ? 0 : Number(BigInt(tokens) / total);
  const runs: Run[] = [];
  // The initial tokens are written before the first firing. If they are reset, the last ones are read after the last.
  let [writer, unwritten] = [OUTSIDE, reset ? tokens : Number(BigInt(tokens) % total)];
  let [reader, unread] = [0, consume[0]];
  while (writer < writers) {
    const moved = Math.min(unwritten, unread);
    const late = reader >= readers;
    if (moved > 0 && (reset || writer !== OUTSIDE)) {
      const toFiring = late && reset ? OUTSIDE : reader % readers;
      runs.push({ fromFiring: writer, toFiring, tokens: moved, distance: laps + Number(late && !reset) });
    }
    unwritten -= moved;
    unread -= moved;
    if (unwritten === 0) unwritten = produce[++writer % produce.length];
    else if (++reader >= readers && reset) unread = tokens;
    else unread = consume[reader % consume.length];
  }
  return runs;
}

/** Throws if one iteration of the level alone is too long to list. */
function requireListable(level: Nest, where: string): void {
  if (bigSum(level.firings) <= MOST_FIRINGS) return;
  const busiest = level.firings.reduce((best, count, a) => count > level.firings[best] ? a : best, 0);
  throw new LimitError(
    `${where}: ${level.instance.place("actor", level.graph.actors[busiest].name)} fires ${level.firings[busiest]} ` +
      `times per iteration of its graph, and one graph may have ${MOST_FIRINGS} firings. Lower the rates, or move ` +
      "part of the repetition into a subgraph.",
  );
}

/** Every channel cut into runs. Capacities and concurrency limits are channels too, with private tokens. */
export function streamsOf(level: Nest, where: string): Stream[] {
  requireListable(level, where);
  const { model, origins } = makeExplicit(level.graph);
  const written = new Set(level.instance.definition.channels.map(({ name }) => name));
  return model.channels.map((channel, c) => {
    const name = "channel" in origins[c] ? level.graph.channels[origins[c].channel].name : "";
    const origin = written.has(name) ? name : undefined;
    const delay = level.delays[c] ?? { persistence: "private" };
    return { channel, delay, origin, runs: runsOf(level, channel, delay.persistence === "reset") };
  });
}

/** An actor whose firings start in order, or a subgraph's input that does. */
export interface Queue {
  readonly actor: number;
  readonly port: string | undefined;
}

/** Phases start in order and their tokens keep it. Between actors of one phase, the tokens alone ensure that. */
export function queuesOf(
  { actors }: GraphModel,
  streams: readonly Stream[],
  isSubgraph: (actor: number) => boolean,
): Queue[] {
  const queues = new Map<string, Queue>();
  const add = (actor: number, port?: string) => queues.set(JSON.stringify([actor, port]), { actor, port });
  actors.forEach(({ time }, a) => time.length > 1 && add(a));
  for (const { channel: { from, to, toPort } } of streams) {
    if (actors[from].time.length > 1) add(to, isSubgraph(to) ? toPort?.name : undefined);
  }
  return [...queues.values()];
}
