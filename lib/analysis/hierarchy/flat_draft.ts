/** The flat graph while it is being put together, and its last touches. */
import { nameSupply } from "../../base/names.ts";
import { show } from "../../base/text.ts";
import { weakComponents } from "../../math/digraph.ts";
import type { Actor, Channel, GraphModel } from "../../model/graph.ts";
import { topology } from "../../model/graph_queries.ts";
import { requireIteration } from "../consistency/balance.ts";
import { tokenCount } from "./level.ts";

/** Mutable. It makes names unique, and remembers how often each actor should fire. */
export class FlatDraft {
  readonly #actors: (Actor | undefined)[] = [];
  readonly #firings: bigint[] = [];
  readonly #channels: (Channel | undefined)[] = [];
  readonly #witnesses = new Map<number, number>();
  readonly #actorName = nameSupply();
  readonly #channelName = nameSupply();

  /** Adds an actor that fires `firings` times per iteration, and returns its position. */
  add(actor: Actor, firings: bigint): number {
    this.#firings.push(firings);
    return this.#actors.push({ ...actor, name: this.#actorName(actor.name) }) - 1;
  }

  /** The name that the actor got. */
  nameOf(actor: number): string {
    return this.#actors[actor]!.name;
  }

  /** Adds a channel. */
  connect(channel: Channel): void {
    this.#channels.push({ ...channel, name: this.#channelName(channel.name) });
    const witness = this.#witnesses.get(channel.to);
    if (witness === undefined) return;
    const { name, from, produce, consume, tokens } = channel;
    this.connect({ name: `${name}:seen`, from, to: witness, produce, consume, tokens, role: "order" });
  }

  /** Adds a channel without data, on which each firing of the rarer actor stands for its share of the other's. */
  order(from: number, to: number, tokens = 0n): void {
    const name = `${this.nameOf(from)}->${this.nameOf(to)}`;
    const count = (value: bigint) => tokenCount(value, () => `Channel ${show(name)}`);
    const rates = (own: number, other: number) =>
      this.#actors[own]!.time.map(() => count(this.#firings[other] / this.#firings[own] || 1n));
    const [produce, consume] = [rates(from, to), rates(to, from)];
    this.connect({ name, from, to, produce, consume, tokens: count(tokens), role: "order" });
  }

  /** An actor without time that fires whenever `actor` starts. Ask for it before `actor` gets its inputs. */
  witness(actor: number): number {
    const witness = this.add({ name: `${this.nameOf(actor)}:started`, time: [0], role: "order" }, this.#firings[actor]);
    this.#witnesses.set(actor, witness);
    return witness;
  }

  /** Joins the two channels of each interface that only passes tokens on: of `all`, or of those that never hold any back. */
  dropWires(all: boolean): void {
    const inputs = this.#actors.map((): number[] => []);
    const outputs = this.#actors.map((): number[] => []);
    this.#channels.forEach((channel, c) => {
      outputs[channel!.from].push(c);
      inputs[channel!.to].push(c);
    });
    this.#actors.forEach((actor, a) => {
      if (actor!.role !== "interface" || inputs[a].length !== 1 || outputs[a].length !== 1) return;
      const [[before], [after]] = [inputs[a], outputs[a]];
      const joined = before === after ? undefined : spliced(this.#channels[before]!, this.#channels[after]!, all);
      if (!joined) return;
      this.#channels[before] = joined;
      this.#channels[after] = this.#actors[a] = undefined;
      inputs[joined.to][inputs[joined.to].indexOf(after)] = before;
    });
  }

  /** The graph as it stands. */
  freeze(name: string): GraphModel {
    let count = 0;
    const position = this.#actors.map((actor) => actor ? count++ : -1);
    const channels = this.#channels.filter((channel) => channel !== undefined)
      .map((channel) => ({ ...channel, from: position[channel.from], to: position[channel.to] }));
    return { name, actors: this.#actors.filter((actor) => actor !== undefined), channels };
  }

  /**
   * The graph with the intended iteration. Parts that only a subgraph's border tied together would have a shorter one
   * of their own, so an actor without time or inputs feeds each of them.
   */
  freezeWithIteration(name: string): GraphModel {
    const model = this.freeze(name);
    const kept = this.#actors.flatMap((actor, a) => actor ? [a] : []);
    const { firings } = requireIteration(model, "flatten()");
    const { component } = weakComponents(topology(model));
    const short = new Map<number, number>();
    kept.forEach((actor, a) => {
      const rarest = short.get(component[a]);
      if (firings[a] === this.#firings[actor]) return;
      if (rarest === undefined || this.#firings[actor] < this.#firings[rarest]) short.set(component[a], actor);
    });
    if (short.size === 0) return model;
    const clock = this.add({ name: "iteration", time: [0], role: "order" }, 1n);
    for (const actor of short.values()) this.order(clock, actor);
    return this.freeze(name);
  }
}

function spliced(before: Channel, after: Channel, always: boolean): Channel | undefined {
  const [rate] = before.consume;
  const limited = [before, after].some(({ capacity, role }) => capacity !== undefined || role !== undefined);
  const tokens = before.tokens + after.tokens;
  if (after.produce[0] !== rate || limited || !Number.isSafeInteger(tokens)) return undefined;
  const inBlocks = (counts: readonly number[]) => counts.every((count) => count % rate === 0);
  const neutral = inBlocks([...before.produce, before.tokens]) || inBlocks([...after.consume, after.tokens]);
  if (!always && !neutral) return undefined;
  const { toPort: _toPort, ...kept } = before;
  const tokenSize = before.tokenSize ?? after.tokenSize;
  return {
    ...kept,
    name: after.name.length < before.name.length ? after.name : before.name,
    to: after.to,
    consume: after.consume,
    tokens,
    ...tokenSize !== undefined && { tokenSize },
    ...after.toPort && { toPort: after.toPort },
  };
}
