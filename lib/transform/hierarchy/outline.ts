/** One graph of a hierarchy with its expressions evaluated, as an ordinary graph whose interfaces are actors. */
import { LimitError, ModelError, SluiceError } from "../../base/errors.ts";
import { indexByName, nameSupply } from "../../base/names.ts";
import { show } from "../../base/text.ts";
import { sum } from "../../math/integer.ts";
import { Rational } from "../../math/rational.ts";
import { type Amount, evaluate, evaluateCount, explain, type Lookup } from "../../model/expression_value.ts";
import type { GraphModel, Port } from "../../model/graph.ts";
import { GraphDraft } from "../../model/graph_draft.ts";
import type { ActorSpec, ChannelSpec } from "../../model/graph_options.ts";
import type { NestedActor, NestedChannel, Persistence, Phased, Timing } from "../../model/hierarchy.ts";
import { actorsByName } from "../../model/hierarchy_rules.ts";
import { timesAfter } from "../../model/hierarchy_times.ts";
import { type Time, toTime } from "../../model/time.ts";
import { actorOnType } from "../processor_type.ts";
import type { Instance } from "./instance.ts";

/**
 * What an actor of an outline stands for. All but "actor" take no time and fire once per iteration.
 *
 * "replay" repeats the output of a configuration actor (rule R4). "set" collects the initial tokens of a channel from
 * its setter, and "get" hands the final ones to its getter.
 */
export type NodeType = "actor" | "input" | "output" | "replay" | "set" | "get";

/** What the outline knows about one of its actors. */
export interface OutlineNode<Child = Instance> {
  readonly type: NodeType;
  /** For all but "actor": the tokens that it holds. */
  readonly rate: number;
  /** Set on a configuration actor. */
  readonly configures?: boolean;
  /** Set on the use of a subgraph. */
  readonly child?: Child;
}

/** What becomes of a channel's tokens. `set` and `get` are positions of actors. */
export interface Delay {
  readonly persistence: Persistence;
  readonly set?: number;
  readonly get?: number;
}

/** An evaluated graph. Channels that are switched off, and actors that have only such channels, are left out. */
export interface Outline {
  readonly graph: GraphModel;
  /** One per actor of `graph`. */
  readonly nodes: readonly OutlineNode[];
  /** One per channel of `graph`. */
  readonly delays: readonly Delay[];
  /** The actors that were left out. */
  readonly idle: readonly string[];
}

const MOST_PHASES = 1_000_000;

function overPhases<T>(value: Phased, scope: Lookup, where: () => string, read: (a: Amount, s: Lookup) => T): T | T[] {
  if (typeof value !== "object") return read(value, scope);
  if (!("each" in value)) return value.map((entry) => read(entry, scope));
  const length = evaluateCount(value.phases, scope, () => `${where()}: the number of phases`);
  if (length === 0) throw new ModelError(`${where()} has no phases. Make ${explain(value.phases, scope)} positive.`);
  if (length > MOST_PHASES) throw new LimitError(`${where()} has ${length} phases. Keep them to ${MOST_PHASES}.`);
  return Array.from({ length }, (_, i) => read(value.each, (name) => name === "i" ? Rational.of(i) : scope(name)));
}

/** The rate `value` of `actor`, one number or one per phase. */
export function ratesOf(instance: Instance, actor: NestedActor, value: Phased, channel: string): number | number[] {
  const where = () => `${instance.place("Actor", actor.name)}: on channel ${show(channel)}, the rate`;
  return overPhases(value, instance.scopeOf(actor), where, (rate, scope) => evaluateCount(rate, scope, where));
}

function actorSpecOf(instance: Instance, actor: NestedActor, timings: readonly Timing[]): ActorSpec {
  const concurrency = actor.concurrency ?? (actor.subgraph ? undefined : instance.definition.concurrency);
  if (actor.subgraph) return { time: 0, concurrency };
  const scope = instance.scopeOf(actor);
  const where = (what: string) => () => `${instance.place("Actor", actor.name)}: the ${what}`;
  const timeOf = (value: Phased): Time | Time[] =>
    overPhases(value, scope, where("time"), (time, names) => {
      const exact = Rational.from(evaluate(time, names, where("time")));
      if (exact.num >= 0n) return toTime(exact);
      throw new ModelError(`${where("time")()} ${explain(time, names)} is ${exact}. Keep it at 0 or more.`);
    });
  const { time, times } = timesAfter(actor, timings);
  const { bestTime, memory, kind, role } = actor;
  return {
    time: time === undefined ? undefined : timeOf(time),
    times: new Map([...times].map(([type, typed]) => [type, timeOf(typed)])),
    bestTime: bestTime === undefined ? undefined : timeOf(bestTime),
    memory: memory === undefined ? undefined : evaluateCount(memory, scope, where("memory")),
    concurrency,
    kind,
    role,
  };
}

interface Link {
  readonly from: string;
  readonly to: string;
  readonly spec: ChannelSpec;
  readonly delay?: { readonly persistence: Persistence; readonly set?: string; readonly get?: string };
}

class Outliner {
  readonly #instance: Instance;
  readonly #nodes = new Map<string, OutlineNode>();
  readonly #links: Link[] = [];
  /** For each actor with a data channel, whether one is switched on. */
  readonly #busy = new Map<string, boolean>();
  readonly #freshNode: (wish: string) => string;
  readonly #freshChannel: (wish: string) => string;

  constructor(instance: Instance) {
    const { interfaces, actors, channels, parameters } = instance.definition;
    this.#instance = instance;
    const setters = new Set(parameters.map(({ setBy }) => setBy));
    for (const { name, direction, rate } of interfaces) {
      const type = direction === "input" ? "input" : "output";
      this.#nodes.set(name, { type, rate: instance.interfaceRate(name, rate) });
    }
    for (const actor of actors) {
      const child = actor.subgraph && instance.child(actor, actor.subgraph);
      this.#nodes.set(actor.name, { type: "actor", rate: 0, configures: setters.has(actor.name), child });
    }
    this.#freshNode = nameSupply(this.#nodes.keys());
    this.#freshChannel = nameSupply(channels.map(({ name }) => name));
    for (const channel of channels) this.#addChannel(channel);
  }

  finish(): Outline {
    const { definition, path, processorType } = this.#instance;
    const isIdle = (name: string): boolean => {
      const { type, rate, configures } = this.#nodes.get(name)!;
      return type === "actor" ? this.#busy.get(name) === false && !configures : rate === 0;
    };
    const timings = Map.groupBy(this.#instance.timings, (timing) => timing.path);
    const kept = [...this.#nodes].filter(([name]) => !isIdle(name));
    const specs = kept.map(([name]) => {
      const actor = actorsByName(definition).get(name);
      return actor ? actorSpecOf(this.#instance, actor, timings.get(name) ?? []) : { time: 0, role: "interface" };
    });
    const links = this.#links.filter(({ from, to }) => !isIdle(from) && !isIdle(to));
    const graph = inPlace(path, () => {
      const draft = new GraphDraft(path || definition.name);
      kept.forEach(([name], a) => draft.addActor(name, specs[a]));
      for (const { from, to, spec } of links) draft.addChannel(from, to, spec);
      const built = draft.freeze();
      return { ...built, actors: built.actors.map((actor) => actorOnType(actor, processorType)) };
    });
    const index = indexByName(graph.actors);
    const delays = links.map(({ delay }) => ({
      persistence: delay?.persistence ?? "private",
      set: index.get(delay?.set ?? ""),
      get: index.get(delay?.get ?? ""),
    }));
    const idle = definition.actors.map(({ name }) => name).filter(isIdle);
    return { graph, nodes: kept.map(([, node]) => node), delays, idle };
  }

  /** The rate of `name` on `channel`. An interface fixes it, on either of its sides. */
  #rate(
    name: string,
    given: Phased | undefined,
    port: Port | undefined,
    channel: string,
    usual = 1,
  ): number | number[] {
    const { type, rate, child } = this.#nodes.get(name)!;
    const actor = actorsByName(this.#instance.definition).get(name) ?? { name };
    const stated = given === undefined ? undefined : ratesOf(this.#instance, actor, given, channel);
    const inner = child?.definition.interfaces.find((candidate) => candidate.name === port?.name);
    const fixed = type !== "actor" ? rate : inner && child!.interfaceRate(inner.name, inner.rate);
    if (stated === undefined) return fixed ?? usual;
    if (fixed === undefined ? !(child && Array.isArray(stated)) : stated === fixed) return stated;
    throw new ModelError(
      `${this.#instance.place(child ? "Subgraph" : "Interface", name)} moves ${fixed ?? "one number of"} tokens ` +
        `per firing on channel ${show(channel)}, not ${show(stated)}. Leave that rate out: the interface gives it.`,
    );
  }

  #addChannel(channel: NestedChannel): void {
    const { name, from, to, fromPort, toPort, role, setter, getter } = channel;
    const instance = this.#instance;
    const count = (value: Amount | undefined, what: string) =>
      value === undefined
        ? undefined
        : evaluateCount(value, instance.lookup, () => `${instance.place("Channel", name)}: ${what}`);
    const produce = this.#rate(from, channel.produce, fromPort, name);
    const consume = this.#rate(to, channel.consume, toPort, name);
    const tokenSize = count(channel.tokenSize, "the token size") ?? instance.tokenSizes.get(channel.tokenType ?? "");
    const tokens = totalOf(produce) === 0 ? 0 : count(channel.tokens, "the number of tokens") ?? 0;
    const capacity = count(channel.capacity, "the capacity");
    const set = setter && this.#addNode(`${name}:set`, "set", tokens);
    const get = getter && this.#addNode(`${name}:get`, "get", tokens);
    // The top graph has no parent whose firing could end, so its tokens stay unless a channel says otherwise.
    const usual = instance.path === "" && instance.definition.interfaces.length === 0
      ? "private"
      : instance.persistence;
    const delay = { persistence: set || get ? "reset" : channel.persistence ?? usual, set, get };
    const spec = { name, produce, consume, tokens, capacity, tokenSize, fromPort, toPort, role };
    this.#connect({ from, to, spec, delay });
    if (set) {
      const rate = this.#rate(setter.actor, setter.rate, setter.port, name, tokens);
      const link = { name: this.#freshChannel(set), produce: rate, consume: tokens, fromPort: setter.port, tokenSize };
      this.#connect({ from: setter.actor, to: set, spec: link });
    }
    if (get) {
      const rate = this.#rate(getter.actor, getter.rate, getter.port, name, tokens);
      const link = { name: this.#freshChannel(get), produce: tokens, consume: rate, toPort: getter.port, tokenSize };
      this.#connect({ from: get, to: getter.actor, spec: link });
    }
  }

  #addNode(wish: string, type: NodeType, rate: number): string {
    const name = this.#freshNode(wish);
    this.#nodes.set(name, { type, rate });
    return name;
  }

  #connect(link: Link): void {
    const { from, to, spec } = link;
    const [produce, consume] = [totalOf(spec.produce!), totalOf(spec.consume!)];
    if ((produce === 0) !== (consume === 0)) {
      const [zero, other] = produce === 0 ? [from, to] : [to, from];
      throw new ModelError(
        `${this.#instance.place("Actor", zero)} has a rate of 0 on channel ${show(spec.name)}, but ${
          show(other)
        } has ` +
          `${produce + consume}, so no balance exists. Make both 0 to switch the channel off, or neither.`,
      );
    }
    if (spec.role === undefined) {
      for (const end of [from, to]) this.#busy.set(end, produce > 0 || (this.#busy.get(end) ?? false));
    }
    if (produce === 0) return;
    if (!this.#nodes.get(from)!.configures) return void this.#links.push(link);
    const replay = this.#addNode(`${spec.name}:replay`, "replay", produce);
    const { fromPort, tokenSize } = spec;
    const feed = { name: this.#freshChannel(replay), produce: spec.produce, consume: produce, fromPort, tokenSize };
    this.#links.push({ from, to: replay, spec: feed });
    this.#links.push({ ...link, from: replay, spec: { ...spec, produce, fromPort: undefined } });
  }
}

function totalOf(rates: number | number[]): number {
  return Array.isArray(rates) ? sum(rates) : rates;
}

/** Adds the instance's path to the errors of `build`, which knows one graph only. */
function inPlace<T>(path: string, build: () => T): T {
  try {
    return build();
  } catch (error) {
    if (error instanceof SluiceError && path !== "") error.message = `In subgraph ${show(path)}: ${error.message}`;
    throw error;
  }
}

/** Evaluates one graph. Of its subgraphs it evaluates the interface rates only. */
export function outline(instance: Instance): Outline {
  return new Outliner(instance).finish();
}
