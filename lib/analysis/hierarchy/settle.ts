/** Leaves two sorts of initial tokens, "reset" and "private", by handing the others up through new interfaces. */
import { nameSupply } from "../../base/names.ts";
import type { Channel } from "../../model/graph.ts";
import type { Persistence } from "../../model/hierarchy.ts";
import type { Delay } from "../../transform/hierarchy/outline.ts";
import { type Nest, perLevel } from "./resolve.ts";

/** Tokens that the parent passes from one firing of a subgraph to the next, on a self-loop. */
interface Carried {
  readonly input: string;
  readonly output: string;
  readonly channel: Channel;
  readonly persistence: Persistence;
}

interface Settled {
  readonly level: Nest;
  readonly carried: readonly Carried[];
}

const PRIVATE: Delay = { persistence: "private" };

/** `copy`, or `original` if nothing was added to it: the virtual DAG keeps settled levels, and must stay small. */
function shared<T>(original: readonly T[], copy: readonly T[]): readonly T[] {
  return copy.length === original.length ? original : copy.slice();
}

function loopFor(actor: number, name: string, { input, output, channel: { tokens, tokenSize } }: Carried): Channel {
  const ends = { from: actor, to: actor, fromPort: { name: output }, toPort: { name: input } };
  return { name, ...ends, produce: [tokens], consume: [tokens], tokens, ...tokenSize !== undefined && { tokenSize } };
}

/** `once` says that the level runs once per iteration of the top graph, so that its tokens can simply stay. */
function settleLevel(level: Nest, once: boolean, below: (child: Nest, once: boolean) => Settled): Settled {
  const [actors, channels, delays] = [[...level.graph.actors], [...level.graph.channels], [...level.delays]];
  const firings = [...level.firings];
  const freshChannel = nameSupply(channels.map(({ name }) => name));
  const nodes = level.nodes.map((node, a) => {
    if (!node.child) return node;
    const { level: child, carried } = below(node.child, once && firings[a] === 1n);
    for (const loop of carried) {
      channels.push(loopFor(a, freshChannel(`${actors[a].name}/${loop.channel.name}`), loop));
      delays.push({ persistence: loop.persistence });
    }
    return { ...node, child };
  });
  const freshActor = nameSupply(actors.map(({ name }) => name));
  const addInterface = (type: "input" | "output", wish: string, rate: number): number => {
    nodes.push({ type, rate });
    firings.push(1n);
    return actors.push({ name: freshActor(wish), time: [0], role: "interface" }) - 1;
  };
  const carried: Carried[] = [];
  const settled = delays.map((delay, c): Delay => {
    const [channel, { persistence }] = [channels[c], delay];
    if (channel.tokens === 0) return PRIVATE;
    if (persistence === "reset" || persistence === "private") return delay;
    if (persistence === "permanent" ? once : level.instance.path === "") return PRIVATE;
    const set = addInterface("input", `${channel.name}:before`, channel.tokens);
    const get = addInterface("output", `${channel.name}:after`, channel.tokens);
    const outside = persistence === "permanent" ? "permanent" : "reset";
    carried.push({ input: actors[set].name, output: actors[get].name, channel, persistence: outside });
    return { persistence: "reset", set, get };
  });
  const graph = {
    ...level.graph,
    actors: shared(level.graph.actors, actors),
    channels: shared(level.graph.channels, channels),
  };
  return { level: { ...level, graph, nodes, delays: settled, firings: shared(level.firings, firings) }, carried };
}

/** The hierarchy below `top` with the same behaviour. Tokens pass from one firing to the next as one block. */
export function settle(top: Nest): Nest {
  const below = (level: Nest, once: boolean): Settled => once ? single(level) : repeated(level);
  const single = perLevel((level) => settleLevel(level, true, below));
  const repeated = perLevel((level) => settleLevel(level, false, below));
  return single(top).level;
}
