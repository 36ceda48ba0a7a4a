/** What the papers compare with: a FIFO per channel, and the fewest tokens in one shared pool. */
import TinyQueue from "npm:tinyqueue@3.0.0";
import type { Budget } from "../../math/budget.ts";
import { largest, sum } from "../../math/integer.ts";
import type { Channel, GraphModel } from "../../model/graph.ts";
import { isBuffer, portsOf } from "../../model/graph_queries.ts";
import { makeExplicit } from "../../transform/explicit.ts";
import { sizingProblem } from "../buffers/problem.ts";
import { searchFront } from "../buffers/search.ts";
import { roundUp } from "./arena.ts";
import type { BufferDag } from "./objects.ts";

/** Capacities with which `model` runs. */
export interface FifoSizing {
  readonly model: GraphModel;
  readonly capacities: Readonly<Record<string, number>>;
  /** Per channel, the FIFO that stores it. Channels that share one have the same. */
  readonly fifos: readonly number[];
  /** Per channel, how often a broadcast repeats each block of tokens, which is then stored once. */
  readonly repeats: readonly number[];
  readonly bytes: number;
  readonly exact: boolean;
}

/** Connects the readers of each plain broadcast straight to its writer. */
function withoutBroadcasts(model: GraphModel): Pick<FifoSizing, "model" | "fifos"> {
  const [channels, fifos, dropped] = [[...model.channels], [...model.channels.keys()], new Set<number>()];
  const ports = portsOf(model).map(({ inputs, outputs }) => ({ inputs, outputs: [...outputs] }));
  model.actors.forEach(({ kind, time }, actor) => {
    const { inputs: [input, ...more], outputs } = ports[actor];
    if (kind !== "broadcast" || time.length > 1 || input === undefined || more.length > 0) return;
    const feed = channels[input];
    const copies = ({ produce, tokenSize, role, to }: Channel) =>
      produce[0] === feed.consume[0] && tokenSize === feed.tokenSize && role === undefined && to !== feed.from;
    if (!isBuffer(feed) || outputs.length === 0 || !outputs.every((c) => copies(channels[c]))) return;
    for (const c of outputs) {
      const { capacity: _, fromPort: _port, ...reader } = channels[c];
      channels[c] = { ...reader, from: feed.from, produce: feed.produce, tokens: reader.tokens + feed.tokens };
      fifos[c] = fifos[input];
    }
    ports[feed.from].outputs = ports[feed.from].outputs.filter((c) => c !== input).concat(outputs);
    dropped.add(input);
  });
  const kept = <T>(items: T[]) => items.filter((_, c) => !dropped.has(c));
  return { model: { ...model, channels: kept(channels) }, fifos: kept(fifos) };
}

/** How many whole copies of its one input a broadcast puts on each channel; 1 for all other channels. */
function repeatsOf(model: GraphModel): number[] {
  const [{ actors, channels }, ports] = [model, portsOf(model)];
  return channels.map(({ from, produce, tokens, tokenSize }) => {
    const [feed, ...more] = ports[from].inputs.map((c) => channels[c]);
    const plain = actors[from].kind === "broadcast" && produce.length === 1 && tokens === 0 && more.length === 0;
    const copies = plain && feed && feed.tokenSize === tokenSize ? produce[0] / feed.consume[0] : 1;
    return Number.isInteger(copies) && copies > 0 ? copies : 1;
  });
}

/**
 * The smallest FIFOs that do not deadlock (Stuijk et al. 2006), with self-loops and each actor's working memory. With
 * `broadcasts`, the readers of a broadcast share one FIFO (Mamidala et al. 2011), as large as the largest that they
 * need, and repeated tokens are stored once.
 * `undefined` if there is no broadcast to share, or no answer within the budget.
 */
export function fifoSizing(graph: GraphModel, broadcasts: boolean, budget: Budget): FifoSizing | undefined {
  const shape = broadcasts ? withoutBroadcasts(graph) : { model: graph, fifos: [...graph.channels.keys()] };
  const repeats = broadcasts ? repeatsOf(shape.model) : shape.fifos.map(() => 1);
  if (broadcasts && shape.fifos.length === graph.channels.length && largest(repeats, 1) === 1) return undefined;
  // The smallest live buffers do not depend on times, and unit times keep the search from refining the period.
  const actors = shape.model.actors.map((actor) => ({ ...actor, time: actor.time.map(() => 1), concurrency: 1 }));
  const model = { ...shape.model, actors };
  const { points: [point], proven } = searchFront(sizingProblem(model, { unit: "bytes" }, "memoryFootprints()"), {
    maxPoints: 1,
  }, budget);
  if (!point) return undefined;
  const sizes = new Map<number, number>();
  model.channels.forEach((channel, c) => {
    if (channel.role !== undefined) return;
    const capacity = isBuffer(channel) ? point.capacities[channel.name] : channel.tokens + largest(channel.produce);
    const tokens = repeats[c] > 1 ? roundUp(capacity, channel.produce[0]) / repeats[c] : capacity;
    sizes.set(shape.fifos[c], Math.max(sizes.get(shape.fifos[c]) ?? 0, tokens * (channel.tokenSize ?? 1)));
  });
  const bytes = sum([...sizes.values()]) + sum(actors.map(({ memory = 0 }) => memory));
  return { model, fifos: shape.fifos, repeats, capacities: point.capacities, bytes, exact: proven > 0 && !broadcasts };
}

/** The actors of one iteration in an order, with the most bytes that are held at once. */
export interface TokenSchedule {
  readonly sequence: readonly number[];
  readonly bytes: number;
  readonly exact: boolean;
}

interface State {
  readonly fired: Int32Array;
  readonly tokens: Float64Array;
  readonly held: number;
  readonly peak: number;
  readonly depth: number;
  readonly actor: number;
  readonly previous?: State;
}

const TOKEN_SEARCH_WORK = 3e6;

/**
 * The sequential schedule that holds the fewest bytes, counting a firing's inputs, outputs and working memory at once
 * (Geilen et al. 2005). Tokens count as if they could be packed without gaps. A best-first search improves on a greedy
 * schedule for a fixed amount of work. `undefined` if the budget ends before there is any.
 */
export function fewestTokens({ model: graph, firstTask }: BufferDag, budget: Budget): TokenSchedule | undefined {
  const { model, model: { actors, channels } } = makeExplicit(graph);
  const [ports, total] = [portsOf(model), firstTask.at(-1)!];
  const weights = channels.map(({ role, tokenSize = 1 }) => role === undefined ? tokenSize : 0);
  const phase = ({ fired }: State, actor: number) => fired[actor] % actors[actor].time.length;
  const enabled = (state: State) =>
    [...actors.keys()].filter((a) =>
      state.fired[a] < firstTask[a + 1] - firstTask[a] &&
      ports[a].inputs.every((c) => state.tokens[c] >= channels[c].consume[phase(state, a)])
    );
  const made = (state: State, a: number) =>
    sum(ports[a].outputs.map((c) => channels[c].produce[phase(state, a)] * weights[c]));
  const taken = (state: State, a: number) =>
    sum(ports[a].inputs.map((c) => channels[c].consume[phase(state, a)] * weights[c]));
  const after = (state: State, actor: number, fired: Int32Array, tokens: Float64Array): State => {
    const [grown, freed, now] = [state.held + made(state, actor), taken(state, actor), phase(state, actor)];
    for (const c of ports[actor].inputs) tokens[c] -= channels[c].consume[now];
    for (const c of ports[actor].outputs) tokens[c] += channels[c].produce[now];
    fired[actor]++;
    const peak = Math.max(state.peak, grown + (actors[actor].memory ?? 0));
    return { fired, tokens, held: grown - freed, peak, depth: state.depth + 1, actor, previous: state };
  };
  const initial = (): State => {
    const [tokens, held] = [
      Float64Array.from(channels, (c) => c.tokens),
      sum(channels.map((c, i) => c.tokens * weights[i])),
    ];
    return { fired: new Int32Array(actors.length), tokens, held, peak: held, depth: 0, actor: -1 };
  };
  let best = initial();
  while (best.depth < total) {
    if (budget.tick(actors.length)) return undefined;
    const growth = (a: number) => made(best, a) - taken(best, a);
    best = after(best, enabled(best).reduce((a, b) => growth(b) <= growth(a) ? b : a), best.fired, best.tokens);
  }
  const [open, seen] = [new TinyQueue([initial()], (a, b) => a.peak - b.peak || b.depth - a.depth), new Set<string>()];
  let work = TOKEN_SEARCH_WORK;
  while (open.length > 0 && open.peek()!.peak < best.peak && work > 0 && !budget.tick(actors.length)) {
    const state = open.pop()!, key = state.fired.join();
    if (state.depth === total) best = state;
    if (seen.has(key)) continue;
    seen.add(key);
    for (const actor of enabled(state)) {
      if ((work -= 20 + actors.length + channels.length) <= 0) break;
      open.push(after(state, actor, state.fired.slice(), state.tokens.slice()));
    }
  }
  const sequence: number[] = [];
  for (let state = best; state.previous; state = state.previous) sequence.push(state.actor);
  return { sequence: sequence.reverse(), bytes: best.peak, exact: work > 0 && !budget.reason };
}
