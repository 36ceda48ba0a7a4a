/** The methods that build and change a graph. */
import * as check from "../../base/check.ts";
import { Ledger } from "../../base/ledger.ts";
import { show } from "../../base/text.ts";
import type { Numeric } from "../../math/rational.ts";
import type { GraphModel } from "../../model/graph.ts";
import { type GraphDraft, graphDrafting } from "../../model/graph_draft.ts";
import {
  type ActorOptions,
  actorSpec,
  capacityLimit,
  type ChannelOptions,
  channelSpec,
  concurrencyLimit,
  type PerPhase,
} from "../../model/graph_options.ts";
import { type GraphClass, graphClass } from "../../model/graph_queries.ts";
import { onProcessorType } from "../../transform/processor_type.ts";
import { presentGraph } from "../../view/present/graph.ts";
import type { Presentation } from "../../view/presentation.ts";
import { Displayable } from "../display/displayable.ts";
import { type ActorInfo, type ChannelInfo, describeActors, describeChannels } from "./info.ts";

type GraphLedger = Ledger<GraphDraft, GraphModel>;

/** The options of `withTimes()`. */
export interface TimesOptions {
  /**
   * The type of processor on which the times hold. As with the option `times`, an actor then runs only on the types
   * that it has a time for. A model with a platform first gives an actor that has none its time on every type there.
   */
  readonly type?: string;
}

/** One value per name, as an object or a `Map`. */
export type ByName<T> = Readonly<Record<string, T>> | ReadonlyMap<string, T>;

/** An actor for {@link GraphBuilder.addActors}: a name, or options with a name. */
export type ActorEntry = string | (ActorOptions & { readonly name: string });

/** A channel for {@link GraphBuilder.addChannels}: options with the names of both ends. */
export type ChannelEntry = ChannelOptions & {
  /** The producer. */
  readonly from: string;
  /** The consumer. */
  readonly to: string;
};

/** Accepts an object that is no array. */
export function fields(value: unknown, where: string, example: string): Record<string, unknown> {
  if (typeof value !== "object" || value === null || Array.isArray(value)) check.reject(value, where, example);
  return value as Record<string, unknown>;
}

/** Accepts anything iterable, as an array. */
export function items(value: unknown, where: string): unknown[] {
  if (typeof value !== "object" || value === null || !(Symbol.iterator in value)) {
    check.reject(value, where, "an array");
  }
  return [...value as Iterable<unknown>];
}

function actorEdit(name: unknown, options: unknown, where: string): (draft: GraphDraft) => void {
  const actor = check.name(name, `${where}: the name`);
  const spec = actorSpec(options, `Actor ${show(actor)}`);
  return (draft) => draft.addActor(actor, spec);
}

function channelEdit(from: unknown, to: unknown, options: unknown, where: string): (draft: GraphDraft) => void {
  const source = check.name(from, `${where}: the producer's name`);
  const target = check.name(to, `${where}: the consumer's name`);
  const spec = channelSpec(options, `Channel from ${show(source)} to ${show(target)}`);
  return (draft) => draft.addChannel(source, target, spec);
}

/** Every method returns a new graph and leaves this one as it is. A chain of n calls takes O(n) time. */
export abstract class GraphBuilder extends Displayable {
  readonly #ledger: GraphLedger;
  #actors: readonly ActorInfo[] | undefined;
  #channels: readonly ChannelInfo[] | undefined;

  /** Wraps a model. Users call `graph()` or `load()` instead. */
  constructor(source: GraphModel | GraphLedger) {
    super();
    this.#ledger = source instanceof Ledger ? source : new Ledger(graphDrafting, source);
  }

  /**
   * The plain data that analyses read.
   * @internal
   */
  get model(): GraphModel {
    return this.#ledger.model;
  }

  /** The graph's name. */
  get name(): string {
    return this.model.name;
  }

  /** The narrowest class that holds the graph: `"hsdf"`, `"sdf"`, `"csdf"` or `"pcg"`. */
  get kind(): GraphClass {
    return graphClass(this.model);
  }

  /** The actors, in the order in which they were added. */
  get actors(): readonly ActorInfo[] {
    return this.#actors ??= describeActors(this.model);
  }

  /** The channels, in the order in which they were added. */
  get channels(): readonly ChannelInfo[] {
    return this.#channels ??= describeChannels(this.model);
  }

  /** Adds an actor. An array as its `time`, or as a rate of one of its channels, gives it that many phases. */
  actor(name: string, options?: ActorOptions): this {
    return this.#edit(actorEdit(name, options, "actor()"));
  }

  /** Adds a channel from one actor to another, or to itself. Both must have been added. */
  channel(from: string, to: string, options?: ChannelOptions): this {
    return this.#edit(channelEdit(from, to, options, "channel()"));
  }

  /** Adds many actors, as in `addActors(["a", { name: "b", time: 3 }])`. */
  addActors(actors: Iterable<ActorEntry>): this {
    return this.#editAll(
      items(actors, "addActors(): the actors").map((entry, i) => {
        const where = `addActors(): entry ${i}`;
        if (typeof entry === "string") return actorEdit(entry, undefined, where);
        const { name, ...options } = fields(entry, where, 'a name, or an object such as { name: "a", time: 2 }');
        return actorEdit(name, options, where);
      }),
    );
  }

  /** Adds many channels, as in `addChannels([{ from: "a", to: "b", produce: 2 }])`. */
  addChannels(channels: Iterable<ChannelEntry>): this {
    return this.#editAll(
      items(channels, "addChannels(): the channels").map((entry, i) => {
        const where = `addChannels(): entry ${i}`;
        const { from, to, ...options } = fields(entry, where, 'an object such as { from: "a", to: "b" }');
        return channelEdit(from, to, options, where);
      }),
    );
  }

  /** Makes an actor read and write the named channels first, in that order. By default it uses them as they were added. */
  portOrder(actor: string, channels: readonly string[]): this {
    const where = `portOrder(${show(check.name(actor, "portOrder(): the actor's name"))})`;
    const order = check.list(check.name)(channels, `${where}: channels`);
    return this.#edit((draft) => draft.orderPorts(actor, order, where));
  }

  /** The same graph under another name. */
  withName(name: string): this {
    check.name(name, "withName(): the name");
    return this.#edit((draft) => draft.name = name);
  }

  /** Replaces the given options of an actor, and keeps its others. */
  withActor(name: string, changes: ActorOptions): this {
    const spec = actorSpec(changes, `withActor(${show(check.name(name, "withActor(): the name"))})`);
    return this.#edit((draft) => draft.changeActor(name, spec, "withActor()"));
  }

  /** Replaces the given options of a channel, and keeps its others. */
  withChannel(name: string, changes: Omit<ChannelOptions, "name">): this {
    const spec = channelSpec(changes, `withChannel(${show(check.name(name, "withChannel(): the name"))})`);
    return this.#edit((draft) => draft.changeChannel(name, spec, "withChannel()"));
  }

  /** Sets the execution times of the named actors, on every type of processor that they run on, or on `type` alone. */
  withTimes(times: ByName<PerPhase<Numeric>>, options?: TimesOptions): this {
    const specs = check.byName((time, where) => actorSpec({ time: time ?? null }, where))(times, "withTimes(): times");
    const { type } = check.options(options, "withTimes()", { type: check.name });
    return this.#edit((draft) =>
      specs.forEach(({ time }, name) =>
        type === undefined ? draft.retime(name, time!, "withTimes()") : draft.retimeOn(type, name, time!, "withTimes()")
      )
    );
  }

  /** Sets the initial tokens of the named channels. */
  withTokens(tokens: ByName<number>): this {
    const counts = check.byName(check.natural)(tokens, "withTokens(): tokens");
    return this.#edit((draft) => counts.forEach((n, name) => draft.changeChannel(name, { tokens: n }, "withTokens()")));
  }

  /** Bounds the named channels, in tokens and including their initial ones. `Infinity` lifts a bound. */
  withCapacities(capacities: ByName<number>): this {
    const where = "withCapacities(): capacities";
    if (typeof Object(capacities).capacities === "object") {
      check.reject(capacities, where, "a number per channel", "Give its .capacities.");
    }
    const bounds = check.byName(capacityLimit)(capacities, where);
    return this.#edit((draft) =>
      bounds.forEach((capacity, name) => draft.changeChannel(name, { capacity }, "withCapacities()"))
    );
  }

  /** Lets at most `limit` firings of each actor overlap, in place of their own limits. Self-loops still apply. */
  withConcurrency(limit: number): this {
    const checked = concurrencyLimit(limit, "withConcurrency(): the limit");
    return this.#edit((draft) => draft.limitAll(checked));
  }

  /** Gives every actor that has `times` its time on processors of `type`. */
  withProcessorType(type: string): this {
    return this.derive(onProcessorType(this.model, check.name(type, "withProcessorType(): the type")));
  }

  /** A graph that holds `source`. */
  protected derive(source: GraphModel | GraphLedger): this {
    return new (this.constructor as new (source: GraphModel | GraphLedger) => this)(source);
  }

  /** The drawing of the graph. */
  protected present(): Presentation {
    return presentGraph(this.model);
  }

  #edit(edit: (draft: GraphDraft) => void): this {
    return this.derive(this.#ledger.edited(edit));
  }

  #editAll(edits: readonly ((draft: GraphDraft) => void)[]): this {
    return this.#edit((draft) => edits.forEach((edit) => edit(draft)));
  }
}
