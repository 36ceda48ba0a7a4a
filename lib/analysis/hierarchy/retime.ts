/** Retiming: subgraphs run as far as they can without input, and hand their output up (Deroui 2019, section 4.5.2). */
import { bucket, buckets } from "../../math/digraph.ts";
import { sum } from "../../math/integer.ts";
import { tokenCount } from "./level.ts";
import { type Nest, perLevel } from "./resolve.ts";

interface Retimed {
  readonly level: Nest;
  /** How often each output has fired. */
  readonly delivered: ReadonlyMap<string, bigint>;
}

/** The actors that may not run ahead: those without inputs, and those whose state a marking cannot record. */
function heldBack({ graph, nodes, delays }: Nest): boolean[] {
  const fed = new Set(graph.channels.filter(({ from, to }) => from !== to).map(({ to }) => to));
  const held = graph.actors.map(({ time }, a) =>
    !fed.has(a) || time.length > 1 || nodes[a].configures === true || !["actor", "output"].includes(nodes[a].type)
  );
  graph.channels.forEach(({ from, to, capacity }, c) => {
    if (capacity !== undefined || delays[c].persistence !== "private") held[from] = held[to] = true;
  });
  return held;
}

/** How often each actor fires until all are stuck. A cycle that no held actor feeds would never stop, so it is held. */
function runAhead(level: Nest, tokens: readonly bigint[]): bigint[] {
  const { actors, channels } = level.graph;
  const outputs = buckets(actors.length, channels.map(({ from }) => from));
  const fired = heldBack(level).map((held) => held ? 0n : undefined as bigint | undefined);
  const spread = (sources: number[]): void => {
    for (let a = sources.pop(); a !== undefined; a = sources.pop()) {
      for (const c of bucket(outputs, a)) {
        const { to, produce, consume } = channels[c];
        const [most, known] = [(tokens[c] + fired[a]! * BigInt(produce[0])) / BigInt(sum(consume)), fired[to]];
        if (known !== undefined && known <= most) continue;
        fired[to] = most;
        sources.push(to);
      }
    }
  };
  spread(actors.flatMap((_, a) => fired[a] === 0n ? [a] : []));
  const endless = actors.flatMap((_, a) => fired[a] === undefined ? [a] : []);
  for (const a of endless) fired[a] = 0n;
  spread(endless);
  return fired as bigint[];
}

/** The subgraphs whose tokens must stay inside, because something waits for or holds back their firing as a whole. */
function tiedDown({ graph, nodes, delays }: Nest): Set<number> {
  const tied = new Set(graph.actors.flatMap(({ concurrency }, a) => concurrency || nodes[a].configures ? [a] : []));
  graph.channels.forEach(({ from, to, capacity, role }, c) => {
    if (capacity !== undefined || role !== undefined) tied.add(from).add(to);
    if (delays[c].persistence !== "private" || nodes[to].type === "set") tied.add(from);
  });
  return tied;
}

/** The live hierarchy below `top` with a new marking and the same relaxed period. The top graph only gains tokens. */
export function retime(top: Nest): Nest {
  const retimeLevel = (level: Nest, runs: boolean): Retimed => {
    const { graph, firings } = level;
    const tied = tiedDown(level);
    const inner = level.nodes.map(({ child }, a) => child && !tied.has(a) ? below(child) : undefined);
    const tokens = graph.channels.map(({ from, fromPort, produce, tokens }) =>
      BigInt(tokens) + (inner[from]?.delivered.get(fromPort?.name ?? "") ?? 0n) * firings[from] * BigInt(produce[0])
    );
    const fired = runs ? runAhead(level, tokens) : firings.map(() => 0n);
    const channels = graph.channels.map((channel, c) => {
      const { name, from, to, produce, consume } = channel;
      const left = tokens[c] + fired[from] * BigInt(produce[0]) - fired[to] * BigInt(consume[0]);
      return { ...channel, tokens: tokenCount(left, () => level.instance.place("Channel", name)) };
    });
    const nodes = level.nodes.map((node, a) => ({ ...node, child: inner[a]?.level ?? node.child }));
    const delivered = new Map(graph.actors.map(({ name }, a) => [name, fired[a]]));
    return { level: { ...level, graph: { ...graph, channels }, nodes }, delivered };
  };
  const below: (level: Nest) => Retimed = perLevel((level) => retimeLevel(level, true));
  return retimeLevel(top, false).level;
}
