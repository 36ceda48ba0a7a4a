/** A hierarchy under construction. Builders and file readers both go through it, so all models obey the same rules. */
import { LimitError, ModelError } from "../base/errors.ts";
import type { Drafting } from "../base/ledger.ts";
import { lookUp } from "../base/names.ts";
import { listOf, show, suggest } from "../base/text.ts";
import type { Amount } from "./expression_value.ts";
import type { Port } from "./graph.ts";
import {
  DEEPEST,
  depthOf,
  type HierarchyModel,
  type Interface,
  type NestedActor,
  type NestedChannel,
  type Parameter,
  pathTo,
  splitsOf,
  type Timing,
} from "./hierarchy.ts";
import type { NestedActorSpec, NestedChannelSpec } from "./hierarchy_options.ts";
import { refuseChannel } from "./hierarchy_paths.ts";

/** The new versions of each subgraph, by the changes that made them. */
type Changed = Map<HierarchyModel, Map<string, HierarchyModel>>;

/** What a hierarchy says about itself as a whole. */
export type HierarchyHeader = Pick<HierarchyModel, "name" | "concurrency" | "persistence" | "totals" | "processorType">;

/** Mutable. Its methods take checked options, and leave it unusable when they throw. */
export class HierarchyDraft {
  /** The name and the options. */
  header: HierarchyHeader;
  /** Parameter values by path. */
  readonly settings: Map<string, Amount> = new Map();
  /** Bytes per token type. */
  readonly tokenSizes: Map<string, number> = new Map();
  readonly #timings = new Map<string, Timing>();
  readonly #parameters = new Map<string, Parameter>();
  readonly #nodes = new Map<string, Interface | NestedActor>();
  readonly #channels = new Map<string, NestedChannel>();
  readonly #lastSuffix = new Map<string, number>();

  /** An empty hierarchy. */
  constructor(header: HierarchyHeader) {
    this.header = header;
  }

  /** A draft that holds `model`. */
  static of(model: HierarchyModel): HierarchyDraft {
    const { parameters, interfaces, actors, channels, timings, settings, tokenSizes, ...header } = model;
    const draft = new HierarchyDraft(header);
    for (const parameter of parameters) draft.#parameters.set(parameter.name, parameter);
    for (const node of [...interfaces, ...actors]) draft.#nodes.set(node.name, node);
    for (const channel of channels) draft.#channels.set(channel.name, channel);
    for (const timing of timings) draft.setTiming(timing);
    for (const [path, value] of settings) draft.settings.set(path, value);
    for (const [type, size] of tokenSizes) draft.tokenSizes.set(type, size);
    return draft;
  }

  /** Adds a parameter or a configuration input. Its expression may name parameters that are added later. */
  addParameter(parameter: Parameter): void {
    this.#requireFree(this.#parameters, parameter.name, "a parameter", ", or change its value with withParameters()");
    this.#parameters.set(parameter.name, parameter);
  }

  /** Adds an interface. */
  addInterface(port: Interface): void {
    this.#requireFree(this.#nodes, port.name, "an actor or interface");
    this.#nodes.set(port.name, port);
  }

  /** Adds an actor, or the use of a subgraph. */
  addActor(name: string, spec: NestedActorSpec): void {
    this.#requireFree(this.#nodes, name, "an actor or interface");
    this.#admitActor({ name, ...spec });
  }

  /** Adds a channel between two actors, subgraphs or interfaces that exist. */
  addChannel(from: string, to: string, spec: NestedChannelSpec): void {
    const name = spec.name ?? this.#freeName(`${from}->${to}`);
    this.#requireFree(this.#channels, name, "a channel", ", or change that channel with withChannel()");
    this.#admitChannel({ ...spec, name, from, to });
  }

  /** Replaces the given options of an actor or of a subgraph's use. */
  changeActor(name: string, changes: NestedActorSpec, where: string): void {
    const actor = lookUp(this.#nodes, name, "actor", where);
    if ("direction" in actor) throw new ModelError(`${where}: ${show(name)} is an interface. Name an actor.`);
    const misplaced = Object.keys(changes).find((key) => key !== "parameters" && key !== "concurrency");
    if (actor.subgraph && misplaced) {
      throw new ModelError(`${where}: ${show(name)} is a subgraph, which has no ${misplaced}. Change its actors.`);
    }
    this.#admitActor({ ...actor, ...changes });
  }

  /** Replaces the given options of a channel. */
  changeChannel(name: string, changes: NestedChannelSpec, where: string): void {
    if (changes.name !== undefined && changes.name !== name) {
      throw new ModelError(`${where}: a channel keeps its name. Add the channel under the name that you want.`);
    }
    this.#admitChannel({ ...lookUp(this.#channels, name, "channel", where), ...changes });
  }

  /** Replaces options of channels by path, for that use of a subgraph only. Uses that change alike still share it. */
  changeChannelsAt(
    changes: ReadonlyMap<string, NestedChannelSpec>,
    where: string,
    above = "",
    done: Changed = new Map(),
  ): void {
    const below = new Map<NestedActor, Map<string, NestedChannelSpec>>();
    for (const [path, spec] of changes) {
      const step = this.#channels.has(path) ? undefined : this.#firstStep(path);
      if (step) below.set(step.use, (below.get(step.use) ?? new Map()).set(step.rest, spec));
      else if (this.#channels.has(path)) this.changeChannel(path, spec, where);
      else refuseChannel(this.freeze(), path, where, above);
    }
    for (const [use, inner] of below) {
      const [body, key] = [use.subgraph!, JSON.stringify([...inner])];
      const versions = done.get(body) ?? done.set(body, new Map()).get(body)!;
      if (!versions.has(key)) {
        const draft = HierarchyDraft.of(body);
        draft.changeChannelsAt(inner, where, pathTo(above, use.name), done);
        versions.set(key, draft.freeze());
      }
      this.#nodes.set(use.name, { ...use, subgraph: versions.get(key) });
    }
  }

  /** Sets the time of one instance, on one processor type or by default. */
  setTiming(timing: Timing): void {
    const [key, untyped] = [timing.type, undefined].map((type) => JSON.stringify([timing.path, type]));
    // A timing without a type replaces those before it, so the order counts once there is one. Until then, a timing
    // keeps its place, since the first type gives the default time.
    if (this.#timings.has(untyped)) this.#timings.delete(key);
    this.#timings.set(key, timing);
  }

  /** The model as it stands. */
  freeze(): HierarchyModel {
    const nodes = [...this.#nodes.values()];
    return {
      ...this.header,
      parameters: [...this.#parameters.values()],
      interfaces: nodes.filter((node) => "direction" in node),
      actors: nodes.filter((node) => !("direction" in node)),
      channels: [...this.#channels.values()],
      timings: [...this.#timings.values()],
      settings: [...this.settings],
      tokenSizes: [...this.tokenSizes],
    };
  }

  /** The subgraph with which `path` starts. */
  #firstStep(path: string): { use: NestedActor; rest: string } | undefined {
    for (const [step, rest] of splitsOf(path)) {
      const use = this.#nodes.get(step);
      if (use && !("direction" in use) && use.subgraph) return { use, rest };
    }
  }

  #requireFree(taken: ReadonlyMap<string, unknown>, name: string, what: string, alternative = ""): void {
    if (!taken.has(name)) return;
    throw new ModelError(
      `Graph ${show(this.header.name)} already has ${what} ${show(name)}. Choose another name${alternative}.`,
    );
  }

  #freeName(wish: string): string {
    let [name, suffix] = [wish, this.#lastSuffix.get(wish) ?? 1];
    while (this.#channels.has(name)) name = `${wish}#${++suffix}`;
    if (suffix > 1) this.#lastSuffix.set(wish, suffix);
    return name;
  }

  #admitActor(actor: NestedActor): void {
    const { name, subgraph, parameters = [] } = actor;
    this.#nodes.set(name, actor);
    if (!subgraph) return;
    if (depthOf(subgraph) >= DEEPEST) {
      throw new LimitError(`Subgraph ${show(name)} would nest over ${DEEPEST} levels. Merge some of them.`);
    }
    const inputs = new Map(subgraph.parameters.filter((p) => p.input).map((p) => [p.name, p]));
    for (const [key] of parameters) {
      lookUp(inputs, key, "configuration input", `Subgraph ${show(name)}`, "Declare one with configInput().");
    }
  }

  #admitChannel(channel: NestedChannel): void {
    const { from, to, setter, getter, role } = channel;
    const where = `Channel from ${show(from)} to ${show(to)}`;
    if ((setter || getter) && (channel.persistence ?? "reset") !== "reset") {
      throw new ModelError(`${where}: a setter or getter needs persistence "reset". Drop one of the two options.`);
    }
    const fromPort = this.#port(from, channel.fromPort, "output", where, role);
    const toPort = this.#port(to, channel.toPort, "input", where, role);
    const setPort = setter && this.#port(setter.actor, setter.port, "output", `${where}: setter`);
    const getPort = getter && this.#port(getter.actor, getter.port, "input", `${where}: getter`);
    this.#channels.set(channel.name, {
      ...channel,
      ...fromPort && { fromPort },
      ...toPort && { toPort },
      ...setPort && { setter: { ...setter, port: setPort } },
      ...getPort && { getter: { ...getter, port: getPort } },
    });
  }

  /** The port at one end of a channel. At a subgraph it names an interface, unless the channel carries no data. */
  #port(
    name: string,
    port: Port | undefined,
    side: "input" | "output",
    where: string,
    role?: string,
  ): Port | undefined {
    const node = lookUp(this.#nodes, name, "actor", where, "Add actors and interfaces before their channels.");
    if ("direction" in node) {
      if ((node.direction === "input") === (side === "output")) return port;
      const rule = side === "input" ? "an input, so channels start" : "an output, so channels end";
      throw new ModelError(`${where}: ${show(name)} is ${rule} there. Swap the ends, or add another interface.`);
    }
    if (!node.subgraph || (role !== undefined && port?.name === undefined)) return port;
    const names = node.subgraph.interfaces.filter(({ direction }) => direction === side).map((found) => found.name);
    const chosen = port?.name ?? (names.length === 1 ? names[0] : undefined);
    if (chosen !== undefined && names.includes(chosen)) return { ...port, name: chosen };
    const problem = chosen !== undefined
      ? `has no ${side} ${show(chosen)}. ${suggest(chosen, names, `${side}s`)}`
      : names.length === 0
      ? `has no ${side}. Give it one with ${side}().`
      : `has the ${side}s ${listOf(names.map(show))}. Choose one with ${side === "input" ? "toPort" : "fromPort"}.`;
    throw new ModelError(`${where}: subgraph ${show(name)} ${problem}`);
  }
}

/** How a ledger keeps hierarchies. */
export const hierarchyDrafting: Drafting<HierarchyDraft, HierarchyModel> = {
  thaw: (model) => HierarchyDraft.of(model),
  freeze: (draft) => draft.freeze(),
};
