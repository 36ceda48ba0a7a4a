/** Outputs that are written more than once (Piat et al. 2009, section 4.4). */
import { plural, show } from "../../base/text.ts";
import { bigSum, type Count, toCount } from "../../math/integer.ts";
import type { Channel } from "../../model/graph.ts";
import { pathTo } from "../../model/hierarchy.ts";
import { OUTSIDE, streamsOf } from "./links.ts";
import type { Nest } from "./resolve.ts";

/** A use of an output interface that is legal, but probably unintended. */
export interface SinkHazard {
  /** `"wasted"`: firings whose only results are overwritten. `"unordered"`: parallel firings write the same place. */
  readonly kind: "wasted" | "unordered";
  /** The path of the output. */
  readonly output: string;
  /** The path of the actor that writes it. */
  readonly actor: string;
  /** The firings that are wasted; or the two, counted from 0, that no dependency orders. */
  readonly firings: Count | readonly [number, number];
}

/** Levels with more firings are not searched for unordered writes. */
const MOST_SEARCHED = 5_000;

/** The firings of one iteration whose tokens are all overwritten, if the actor writes nothing else. */
function wastedFirings(level: Nest, channel: Channel): bigint {
  const { from, to, produce, tokens } = channel;
  const others = level.graph.channels.filter((other) => other.from === from && other !== channel && !other.role);
  if (others.length > 0 || level.delays[level.graph.channels.indexOf(channel)].get !== undefined) return 0n;
  // Initial tokens leave first, so as many of the last ones written stay behind for the next firing.
  const needed = BigInt(level.nodes[to].rate) + BigInt(tokens);
  const perCycle = bigSum(produce.map(BigInt));
  let useful = (needed - 1n) / perCycle * BigInt(produce.length);
  for (let left = (needed - 1n) % perCycle + 1n, phase = produce.length; left > 0n; useful++) {
    left -= BigInt(produce[--phase]);
  }
  return useful < level.firings[from] ? level.firings[from] - useful : 0n;
}

/** Returns a function that gives the firings that wait, within an iteration, for one firing. Keys are "actor firing". */
function followers(level: Nest): (actor: number, firing: number) => Set<string> {
  const edges = streamsOf(level, "consistency()").flatMap(({ channel, runs }) =>
    runs.filter((run) => run.distance === 0 && run.fromFiring !== OUTSIDE && run.toFiring !== OUTSIDE)
      .map((run) => ({ from: `${channel.from} ${run.fromFiring}`, to: `${channel.to} ${run.toFiring}` }))
  );
  const outgoing = Map.groupBy(edges, ({ from }) => from);
  return (actor, firing) => {
    const reached = new Set([`${actor} ${firing}`]);
    for (const node of reached) for (const { to } of outgoing.get(node) ?? []) reached.add(to);
    return reached;
  };
}

/** Two firings that write the same place of the output, where the later one may run first. */
function unorderedPair(level: Nest, { from, to, produce }: Channel): [number, number] | undefined {
  if (bigSum(level.firings) > MOST_SEARCHED) return undefined;
  const size = level.nodes[to].rate;
  const ends = [0];
  for (let k = 0; k < level.firings[from]; k++) ends.push(ends[k] + produce[k % produce.length]);
  const after = followers(level);
  for (let first = 0, next = 0; first + 1 < ends.length; first++) {
    // The firings that overwrite this one's tokens are those that write `size` places further on.
    while (next + 1 < ends.length && ends[next + 1] <= ends[first] + size) next++;
    let waiting: Set<string> | undefined;
    for (let k = next; k + 1 < ends.length && ends[k] < ends[first + 1] + size; k++) {
      if (k === first || ends[k] === ends[k + 1] || ends[first] === ends[first + 1]) continue;
      if (!(waiting ??= after(from, first)).has(`${from} ${k}`)) return [first, k];
    }
  }
}

/** The hazards of one consistent level. */
export function sinkHazards(level: Nest): SinkHazard[] {
  const { graph, nodes, instance } = level;
  return graph.channels.flatMap((channel) => {
    if (nodes[channel.to].type !== "output" || channel.consume[0] === nodes[channel.to].rate) return [];
    if (nodes[channel.from].type !== "actor") return [];
    const [actor, output] = [channel.from, channel.to].map((a) => pathTo(instance.path, graph.actors[a].name));
    const [wasted, pair] = [wastedFirings(level, channel), unorderedPair(level, channel)];
    const hazards: SinkHazard[] = [];
    if (wasted > 0n) hazards.push({ kind: "wasted", output, actor, firings: toCount(wasted) });
    if (pair) hazards.push({ kind: "unordered", output, actor, firings: pair });
    return hazards;
  });
}

/** The hazard as a warning. */
export function describeHazard({ output, actor, firings }: SinkHazard): string {
  return typeof firings === "object"
    ? `Firings ${firings.join(" and ")} of ${show(actor)} write the same place of ${show(output)} and may run in ` +
      "parallel. Code that shares that buffer must order them."
    : `${show(output)} overwrites all that ${show(actor)} writes in its first ${plural(firings, "firing")}.`;
}
