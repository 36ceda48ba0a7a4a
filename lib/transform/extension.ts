/** A graph that grows by actors and channels whose only job is to order firings. */
import { LimitError } from "../base/errors.ts";
import { nameSupply } from "../base/names.ts";
import { show } from "../base/text.ts";
import { checkpoint } from "../math/budget.ts";
import type { Actor, Channel, GraphModel } from "../model/graph.ts";

/** Some or all firings of an actor. */
export interface Party {
  readonly actor: number;
  /** 1 for each phase that takes part, and 0 for the others. Absent if all do. */
  readonly mask?: readonly number[];
}

/** One firing in a sequence that repeats. */
export interface Turn extends Party {
  /** Its position among the party's firings in one repetition. A later repetition adds `count`. */
  readonly index: number;
  /** The party's firings in one repetition. */
  readonly count: number;
}

/** Why an actor or a channel is added. */
export interface Cause {
  /** Its role in the graph. */
  readonly role: string;
  /** The processor, link, bus or memory that it stands for. */
  readonly resource: string;
}

/** The rates at one end of a channel. */
export interface End {
  readonly actor: number;
  readonly rates: readonly number[];
  readonly initial?: readonly number[];
}

/** With the analyses that follow, twice as many would fill the default heap. */
const MOST_CHANNELS = 4_000_000;

/** Mutable. What the graph had keeps its position. */
export class Extension {
  readonly actors: Actor[];
  readonly channels: Channel[];
  /** The cause of each added channel, by name. */
  readonly causes = new Map<string, Cause>();
  readonly #name: string;
  readonly #actorName: (wish: string) => string;
  readonly #channelName: (wish: string) => string;

  constructor({ name, actors, channels }: GraphModel) {
    this.#name = name;
    this.actors = [...actors];
    this.channels = [...channels];
    this.#actorName = nameSupply(actors.map((actor) => actor.name));
    this.#channelName = nameSupply(channels.map((channel) => channel.name));
  }

  /** The graph as it stands. */
  get graph(): GraphModel {
    return { name: this.#name, actors: [...this.actors], channels: [...this.channels] };
  }

  /** Adds an actor, under another name if its own is taken, and returns its position. */
  addActor(actor: Actor): number {
    return this.actors.push({ ...actor, name: this.#actorName(actor.name) }) - 1;
  }

  /** The end at which each firing of `party` moves `rate` tokens. */
  end({ actor, mask }: Party, rate: number): End {
    const { time, initialTime } = this.actors[actor];
    const rates = mask ? mask.map((part) => part * rate) : time.map(() => rate);
    return { actor, rates, initial: initialTime?.map(() => rate) };
  }

  /** Throws unless that many more channels fit. */
  requireRoom(channels: number): void {
    const total = this.channels.length + channels;
    if (total <= MOST_CHANNELS) return;
    throw new LimitError(
      `With its orders and transfers, ${show(this.#name)} has at least ${total} channels, and the limit is ` +
        `${MOST_CHANNELS}. Give orders that change actor less often with order(), or use coarser tokens.`,
    );
  }

  /** Adds a channel. `more` holds further fields of it. */
  connect(from: End, to: End, tokens: number, cause: Cause, more?: Partial<Channel>): void {
    checkpoint();
    this.requireRoom(1);
    const name = this.#channelName(`${this.actors[from.actor].name}>${this.actors[to.actor].name}`);
    this.causes.set(name, cause);
    const { role } = cause;
    const channel = { name, from: from.actor, to: to.actor, produce: from.rates, consume: to.rates, tokens, role };
    const initial = (from.initial || to.initial) &&
      { ...from.initial && { initialProduce: from.initial }, ...to.initial && { initialConsume: to.initial } };
    this.channels.push(initial || more ? { ...channel, ...initial, ...more } : channel);
  }

  /** Keeps the firings of a party from overlapping. */
  serialise(party: Party, cause: Cause): void {
    if (this.actors[party.actor].concurrency === 1) return;
    this.connect(this.end(party, 1), this.end(party, 1), 1, cause);
  }

  /** Adds a timeless actor that fires once `first` has ended, and lets each of `later` start. */
  gate(name: string, first: Turn, later: readonly Turn[], cause: Cause): void {
    const gate = { actor: this.addActor({ name, time: [0], role: cause.role }) };
    this.connect(this.end(first, 1), this.end(gate, first.count), first.count - 1 - first.index, cause);
    for (const turn of later) this.connect(this.end(gate, turn.count), this.end(turn, 1), turn.index, cause);
  }

  /** Makes `second` wait for the end of `first`. An actor that fires once per repetition serves as the gate. */
  precede(name: string, first: Turn, second: Turn, cause: Cause): void {
    if (first.count > 1 && second.count > 1) return this.gate(name, first, [second], cause);
    const tokens = first.count === 1 ? second.index : first.count * (second.index + 1) - 1 - first.index;
    this.connect(this.end(first, second.count), this.end(second, first.count), tokens, cause);
  }
}
