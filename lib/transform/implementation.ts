/**
 * Other buffer semantics as graphs under the default one (Mirzazad et al.).
 *
 * Each actor becomes a ring of steps that one token walks round, so it never overlaps itself. The application's actors
 * and channels keep their positions and names, and only they count as buffers.
 */
import { ModelError } from "../base/errors.ts";
import { nameSupply } from "../base/names.ts";
import { show } from "../base/text.ts";
import { checkpoint } from "../math/budget.ts";
import { largest } from "../math/integer.ts";
import type { Actor, Channel, GraphModel } from "../model/graph.ts";
import { type ActorPorts, isBuffer, isSwitchedOff, portsOf, requireClass } from "../model/graph_queries.ts";
import type { Time } from "../model/time.ts";

/** When a firing needs and frees the space of its channels. */
export const BUFFER_SEMANTICS = ["claim-at-start", "stall-at-finish", "token-by-token"] as const;
/**
 * When a firing needs and frees the space of its channels.
 *
 * - `"claim-at-start"`: it starts once its outputs have room, and frees the space of its inputs when it ends.
 * - `"stall-at-finish"`: it frees its inputs when it starts, and after computing waits until all outputs have room.
 * - `"token-by-token"`: it reads each input in port order, computes, and writes each output, blocking on every token.
 */
export type BufferSemantics = typeof BUFFER_SEMANTICS[number];

/** A semantics that needs a transformation, with the times that one token takes to read and to write. */
export interface Blocking {
  readonly buffers: Exclude<BufferSemantics, "claim-at-start">;
  readonly readTime?: Time;
  readonly writeTime?: Time;
}

/** One part of a firing. */
export interface Step {
  readonly kind: "read" | "compute" | "write";
  /** The actor that does it. */
  readonly actor: number;
  /** The one channel that it reads or writes, if it does so token by token. */
  readonly channel?: number;
  /** In that case, its firings in each phase. */
  readonly tokens?: readonly number[];
}

/** A transformed graph, and what its parts stand for. */
export interface Implementation {
  readonly model: GraphModel;
  /** For each actor of `model`, the application's actor that it is a part of. */
  readonly owner: readonly number[];
  /** For each of the application's actors, the steps of a firing in order. */
  readonly steps: readonly (readonly Step[])[];
}

/** The rates at both ends of an added channel; 1 in every phase by default. */
type Rates = Partial<Pick<Channel, "produce" | "consume">>;

/** A transformed graph under construction. */
class Rings {
  readonly actors: Actor[];
  readonly channels: Channel[];
  readonly owner: number[];
  readonly #actorName: (wish: string) => string;
  readonly #channelName: (wish: string) => string;

  constructor(model: GraphModel, readonly bounded: boolean) {
    this.actors = model.actors.map((actor) => ({ ...actor, concurrency: 1 }));
    // A self-loop is the actor's state, which stays in its own memory.
    this.channels = model.channels.map((channel) => {
      const { capacity: _capacity, ...state } = channel;
      return channel.from === channel.to ? state : channel;
    });
    this.owner = [...model.actors.keys()];
    this.#actorName = nameSupply(model.actors.map(({ name }) => name));
    this.#channelName = nameSupply(model.channels.map(({ name }) => name));
  }

  /** Adds a part of actor `a`. Without a `time` it takes none, and has the phases of `a`. */
  part(a: number, label: string, role: string, time?: Time): number {
    const { name, time: phases, initialTime } = this.actors[a];
    const timing = time !== undefined
      ? { time: [time] }
      : { time: phases.map(() => 0), ...initialTime && { initialTime: initialTime.map(() => 0) } };
    this.owner.push(a);
    return this.actors.push({ name: this.#actorName(`${name}:${label}`), ...timing, concurrency: 1, role }) - 1;
  }

  /** Adds a channel within a ring. A `primed` one holds what its producer's first firing makes. */
  link(from: number, to: number, role: string, rates: Rates = {}, primed = false): void {
    checkpoint();
    const [source, target] = [this.actors[from], this.actors[to]];
    const { produce = source.time.map(() => 1), consume = target.time.map(() => 1) } = rates;
    this.channels.push({
      name: this.#channelName(`${source.name}->${target.name}`),
      from,
      to,
      produce,
      consume,
      tokens: primed ? produce[0] : 0,
      ...this.bounded && { capacity: largest(consume, largest(produce)) },
      ...source.initialTime && { initialProduce: source.initialTime.map(() => 1) },
      ...target.initialTime && { initialConsume: target.initialTime.map(() => 1) },
      role,
    });
  }

  /** Changes a channel of the application. */
  rewire(channel: number, changes: Partial<Channel>): void {
    this.channels[channel] = { ...this.channels[channel], ...changes };
  }
}

/** An instant actor takes all inputs before the computation, and another puts all outputs after it. */
function stallingRing(rings: Rings, a: number, { inputs, outputs }: ActorPorts): Step[] {
  const take = inputs.length > 0 ? rings.part(a, "take", "reader") : a;
  const put = outputs.length > 0 ? rings.part(a, "put", "writer") : a;
  for (const c of inputs) rings.rewire(c, { to: take });
  for (const c of outputs) rings.rewire(c, { from: put });
  if (take !== a) rings.link(take, a, "sync");
  if (put !== a) rings.link(a, put, "sync");
  rings.link(put, take, "sync", {}, true);
  const steps: Step[] = [{ kind: "read", actor: take }, { kind: "compute", actor: a }, { kind: "write", actor: put }];
  return steps.filter(({ kind, actor }) => kind === "compute" || actor !== a);
}

/** A reader per input and a writer per output, each of which moves one token per firing. */
function portSteps(rings: Rings, a: number, ports: ActorPorts, { readTime = 0, writeTime = 0 }: Blocking): Step[] {
  const reads = ports.inputs.map((channel): Step => {
    const { name, consume: tokens } = rings.channels[channel];
    const actor = rings.part(a, `read ${name}`, "reader", readTime);
    rings.rewire(channel, { to: actor, consume: [1] });
    rings.link(actor, a, "local array", { consume: tokens });
    return { kind: "read", actor, channel, tokens };
  });
  const writes = ports.outputs.map((channel): Step => {
    const { name, produce: tokens } = rings.channels[channel];
    const actor = rings.part(a, `write ${name}`, "writer", writeTime);
    rings.rewire(channel, { from: actor, produce: [1] });
    rings.link(a, actor, "local array", { produce: tokens });
    return { kind: "write", actor, channel, tokens };
  });
  return [...reads, { kind: "compute", actor: a }, ...writes];
}

/**
 * Sync actors put the steps in order, and the last of them starts the next firing. The first awaits the actor's `turns`
 * on its processor, and the last passes them on.
 */
function synchronise(rings: Rings, a: number, steps: readonly Step[], turns: ActorPorts): void {
  // One sync actor closes the ring of an SDF actor. With phases, its rates would be those of two different firings.
  const phased = rings.actors[a].time.length > 1 || turns.inputs.length + turns.outputs.length > 0;
  const first = rings.part(a, "sync", "sync");
  const last = phased ? rings.part(a, "sync", "sync") : first;
  if (phased) rings.link(last, first, "sync", {}, true);
  for (const c of turns.inputs) rings.rewire(c, { to: first });
  for (const c of turns.outputs) rings.rewire(c, { from: last });
  let before = first;
  steps.forEach(({ actor, tokens }, i) => {
    const [opens, next] = [i === 0 && !phased, steps[i + 1]];
    if (!tokens) {
      if (i === 0) rings.link(first, a, "sync", {}, opens);
      if (!next) rings.link(a, last, "sync");
      return;
    }
    // Next to the computation, the local array keeps the order.
    const after = !next ? last : next.tokens ? rings.part(a, "sync", "sync") : a;
    if (i > 0 && !steps[i - 1].tokens) before = a;
    if (before !== a) rings.link(before, actor, "sync", { produce: tokens }, opens);
    if (after !== a) rings.link(actor, after, "sync", { consume: tokens });
    if (tokens.includes(0)) rings.link(before, after, "sync");
    before = after;
  });
}

/** Throws unless single tokens can be read and written. The actor that keeps an order may have initial phases. */
function requireSingleTokens(model: GraphModel, where: string): void {
  const remedy = '"stall-at-finish" takes it.';
  const actors = model.actors.map((actor) => actor.role === "order" ? { ...actor, initialTime: undefined } : actor);
  requireClass({ ...model, actors }, "csdf", where, remedy);
  const transfer = actors.find(({ role }) => role === "transfer");
  if (transfer) throw new ModelError(`${where} has no transfers over links, such as ${show(transfer.name)}. ${remedy}`);
}

/**
 * The graph whose behaviour under the default semantics is that of `model` under `blocking`. With `bounded`, the added
 * channels get the capacities that the paper gives them, which the rings make redundant.
 */
export function implement(model: GraphModel, blocking: Blocking, where: string, bounded = false): Implementation {
  const stalls = blocking.buffers === "stall-at-finish";
  if (!stalls) requireSingleTokens(model, `${where} with buffers: "token-by-token"`);
  checkpoint(model.actors.length);
  const rings = new Rings(model, bounded);
  const isFifo = (c: number) => isBuffer(model.channels[c]) && (stalls || !isSwitchedOff(model.channels[c]));
  // In a scheduled graph, a firing holds its processor from its first read to its last write.
  const spansFiring = (c: number) => {
    const { from, to, role } = model.channels[c];
    return from !== to && (role === "order" || role === "transfer");
  };
  const steps = portsOf(model).map(({ inputs, outputs }, a): Step[] => {
    const only = (kept: (c: number) => boolean) => ({ inputs: inputs.filter(kept), outputs: outputs.filter(kept) });
    const ports = only(isFifo);
    if (ports.inputs.length + ports.outputs.length === 0) return [{ kind: "compute", actor: a }];
    if (stalls) return stallingRing(rings, a, only((c) => isFifo(c) || spansFiring(c)));
    const own = portSteps(rings, a, ports, blocking);
    synchronise(rings, a, own, only(spansFiring));
    return own;
  });
  return { model: { name: model.name, actors: rings.actors, channels: rings.channels }, owner: rings.owner, steps };
}
