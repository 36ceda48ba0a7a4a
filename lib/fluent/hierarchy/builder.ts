/** The methods that build and change a hierarchy. */
import * as check from "../../base/check.ts";
import { Ledger } from "../../base/ledger.ts";
import { itemsByName, lookUp, nameIn } from "../../base/names.ts";
import { show } from "../../base/text.ts";
import { amount } from "../../model/expression_value.ts";
import type { HierarchyModel, HierarchySemantics, Interface } from "../../model/hierarchy.ts";
import { type HierarchyDraft, hierarchyDrafting } from "../../model/hierarchy_draft.ts";
import * as spec from "../../model/hierarchy_options.ts";
import type {
  Expression,
  NestedActorOptions,
  NestedChannelOptions,
  ParameterOptions,
  PhasedExpression,
  SubgraphOptions,
} from "../../model/hierarchy_options.ts";
import { tokenTypes } from "../../model/hierarchy_paths.ts";
import { descend } from "../../model/hierarchy_rules.ts";
import { Displayable } from "../display/displayable.ts";
import { type ByName, fields, items, type TimesOptions } from "../graph/builder.ts";
import { Graph } from "../graph/graph.ts";

type HierarchyLedger = Ledger<HierarchyDraft, HierarchyModel>;
type Edit = (draft: HierarchyDraft) => void;

/** The options of an interface. */
export interface InterfaceOptions {
  /** The tokens that the parent supplies or receives per firing of the subgraph. Default 1. */
  readonly rate?: Expression;
}

function actorEdit(name: unknown, options: unknown, where: string): Edit {
  const actor = check.name(name, `${where}: the name`);
  const checked = spec.nestedActorSpec(options, `Actor ${show(actor)}`);
  return (draft) => draft.addActor(actor, checked);
}

function channelEdit(from: unknown, to: unknown, options: unknown, where: string): Edit {
  const source = check.name(from, `${where}: the producer's name`);
  const target = check.name(to, `${where}: the consumer's name`);
  const checked = spec.nestedChannelSpec(options, `Channel from ${show(source)} to ${show(target)}`);
  return (draft) => draft.addChannel(source, target, checked);
}

/** Every method returns a new hierarchy and leaves this one as it is. A chain of n calls takes O(n) time. */
export abstract class HierarchyBuilder extends Displayable {
  readonly #ledger: HierarchyLedger;
  readonly #loadWarnings: readonly string[];

  /** Wraps a model, with the warnings of the reader that made it. Users call `hierarchy()` or `load()` instead. */
  constructor(source: HierarchyModel | HierarchyLedger, warnings: readonly string[] = []) {
    super();
    this.#ledger = source instanceof Ledger ? source : new Ledger(hierarchyDrafting, source);
    this.#loadWarnings = warnings;
  }

  /**
   * The plain data that analyses read.
   * @internal
   */
  get model(): HierarchyModel {
    return this.#ledger.model;
  }

  /** The top graph's name. */
  get name(): string {
    return this.model.name;
  }

  /** What `load()` left out or assumed. */
  protected get loadWarnings(): readonly string[] {
    return this.#loadWarnings;
  }

  /**
   * Adds a parameter, as in `parameter("size", "width * height")`. With `setBy`, an actor sets it at run time.
   * Expressions may use parameters that are added later.
   */
  parameter(name: string, value: Expression | ParameterOptions): this {
    return this.#addParameter(name, value, false);
  }

  /** Adds a parameter that the parent supplies. The value, if any, counts where the parent does not. */
  configInput(name: string, value?: Expression | Pick<ParameterOptions, "value" | "domain">): this {
    return this.#addParameter(name, value, true);
  }

  /** Adds an output whose last token sets a parameter of the parent, which names this subgraph in `setBy`. */
  configOutput(name: string): this {
    return this.#addInterface(name, undefined, "config", "configOutput()");
  }

  /** Adds a source interface. Each channel from it reads the same tokens, again and again if it needs more. */
  input(name: string, options?: InterfaceOptions): this {
    return this.#addInterface(name, options, "input", "input()");
  }

  /** Adds a sink interface, for one channel. Only the last tokens written to it leave the subgraph. */
  output(name: string, options?: InterfaceOptions): this {
    return this.#addInterface(name, options, "output", "output()");
  }

  /** Adds an actor. `kind` makes it a fork, join, broadcast or round buffer. */
  actor(name: string, options?: NestedActorOptions): this {
    return this.#edit(actorEdit(name, options, "actor()"));
  }

  /** Adds an actor whose firing is one iteration of `body`. One body may be used many times. */
  subgraph(name: string, body: HierarchyBuilder, options?: SubgraphOptions): this {
    const where = `Subgraph ${show(check.name(name, "subgraph(): the name"))}`;
    if (!(body instanceof HierarchyBuilder)) {
      const remedy = (body as unknown) instanceof Graph
        ? "A graph has no interfaces. Start it with hierarchy() in place of graph(): the calls of actor() and " +
          "channel() stay, and input() and output() add the interfaces."
        : "Build it with hierarchy(), input() and output().";
      check.reject(body, `${where}: the body`, "a hierarchy", remedy);
    }
    const checked = { subgraph: body.model, ...spec.subgraphSpec(options, where) };
    return this.#edit((draft) => draft.addActor(name, checked));
  }

  /** Adds a channel between actors, subgraphs or interfaces that have been added. */
  channel(from: string, to: string, options?: NestedChannelOptions): this {
    return this.#edit(channelEdit(from, to, options, "channel()"));
  }

  /** Adds many actors, as in `addActors(["a", { name: "b", time: "2*N" }])`. */
  addActors(actors: Iterable<string | (NestedActorOptions & { readonly name: string })>): this {
    const edits = items(actors, "addActors(): the actors").map((entry, i) => {
      const where = `addActors(): entry ${i}`;
      const { name, ...options } = typeof entry === "string"
        ? { name: entry }
        : fields(entry, where, "a name or an object");
      return actorEdit(name, options, where);
    });
    return this.#edit((draft) => edits.forEach((edit) => edit(draft)));
  }

  /** Adds many channels, as in `addChannels([{ from: "a", to: "b", produce: "N" }])`. */
  addChannels(channels: Iterable<NestedChannelOptions & { readonly from: string; readonly to: string }>): this {
    const edits = items(channels, "addChannels(): the channels").map((entry, i) => {
      const where = `addChannels(): entry ${i}`;
      const { from, to, ...options } = fields(entry, where, 'an object such as { from: "a", to: "b" }');
      return channelEdit(from, to, options, where);
    });
    return this.#edit((draft) => edits.forEach((edit) => edit(draft)));
  }

  /** The same hierarchy under another name. */
  withName(name: string): this {
    check.name(name, "withName(): the name");
    return this.#edit((draft) => draft.header = { ...draft.header, name });
  }

  /** Replaces the given options of an actor or subgraph of the top graph, and keeps its others. */
  withActor(name: string, changes: NestedActorOptions): this {
    const checked = spec.nestedActorSpec(changes, `withActor(${show(check.name(name, "withActor(): the name"))})`);
    return this.#edit((draft) => draft.changeActor(name, checked, "withActor()"));
  }

  /** Replaces the given options of a channel, by its path, and keeps its others. */
  withChannel(name: string, changes: Omit<NestedChannelOptions, "name">): this {
    const checked = spec.nestedChannelSpec(
      changes,
      `withChannel(${show(check.name(name, "withChannel(): the name"))})`,
    );
    return this.#edit((draft) => draft.changeChannelsAt(new Map([[name, checked]]), "withChannel()"));
  }

  /** Sets initial tokens by path, as in `{ "left/state": 2 }`, for that use of the subgraph only. */
  withTokens(tokens: ByName<Expression>): this {
    const specs = check.byName((n, place) => ({ tokens: spec.count(n, place) }))(tokens, "withTokens(): tokens");
    return this.#edit((draft) => draft.changeChannelsAt(specs, "withTokens()"));
  }

  /** Bounds channels by path, in tokens and including their initial ones. */
  withCapacities(capacities: ByName<Expression>): this {
    const where = "withCapacities()";
    const specs = check.byName((capacity, place) => spec.nestedChannelSpec({ capacity: capacity ?? null }, place))(
      capacities,
      `${where}: capacities`,
    );
    return this.#edit((draft) => draft.changeChannelsAt(specs, where));
  }

  /**
   * Sets execution times by path, as in `{ "left/kernel": "3 * size" }`, for that use of the subgraph only. They hold
   * on every type of processor that the actor runs on, or on `type` alone. A path that names no actor gives a warning.
   */
  withTimes(times: ByName<PhasedExpression>, options?: TimesOptions): this {
    const checked = check.byName(spec.phasedTime)(times, "withTimes(): times");
    const typed = check.options(options, "withTimes()", { type: check.name });
    return this.#edit((draft) => checked.forEach((time, path) => draft.setTiming({ path, ...typed, time })));
  }

  /** Sets parameters by path, as in `{ width: 640, "filter/slices": 8 }`. */
  withParameters(values: ByName<Expression>): this {
    const checked = check.byName(amount)(values, "withParameters(): values");
    for (const path of checked.keys()) {
      const { graph, rest } = descend(this.model, path);
      const known = itemsByName(graph.parameters);
      lookUp(known, rest, "parameter", `withParameters(), in ${show(graph.name)}`);
    }
    return this.#edit((draft) => checked.forEach((value, path) => draft.settings.set(path, value)));
  }

  /** Sets the bytes per token by `tokenType`, on every level. A channel's own `tokenSize` comes first. */
  withTokenSizes(sizes: ByName<number>): this {
    const checked = check.byName(check.natural)(sizes, "withTokenSizes(): sizes");
    const known = tokenTypes(this.model);
    for (const type of checked.keys()) nameIn(known, type, "token type", "withTokenSizes()");
    return this.#edit((draft) => checked.forEach((size, type) => draft.tokenSizes.set(type, size)));
  }

  /** Chooses among the papers' semantics, here and in every subgraph that has made no choice of its own. */
  withSemantics(semantics: HierarchySemantics): this {
    const checked = check.options(semantics, "withSemantics()", spec.semanticsChecks);
    return this.#edit((draft) => draft.header = { ...draft.header, ...checked });
  }

  /** Gives every actor that has `times`, on any level, its time on processors of `type`. */
  withProcessorType(type: string): this {
    const processorType = check.name(type, "withProcessorType(): the type");
    return this.#edit((draft) => draft.header = { ...draft.header, processorType });
  }

  /** A hierarchy that holds `source`. */
  protected derive(source: HierarchyModel | HierarchyLedger, warnings: readonly string[] = this.#loadWarnings): this {
    type Maker<T> = new (source: HierarchyModel | HierarchyLedger, warnings: readonly string[]) => T;
    return new (this.constructor as Maker<this>)(source, warnings);
  }

  #edit(edit: Edit): this {
    return this.derive(this.#ledger.edited(edit));
  }

  #addParameter(name: string, value: unknown, input: boolean): this {
    spec.identifier(name, `${input ? "configInput" : "parameter"}(): the name`);
    const parameter = { name, ...spec.parameterSpec(value, `Parameter ${show(name)}`, input) };
    return this.#edit((draft) => draft.addParameter(parameter));
  }

  #addInterface(name: string, options: unknown, direction: Interface["direction"], call: string): this {
    const where = `Interface ${show(check.name(name, `${call}: the name`))}`;
    const { rate = 1 } = check.options(options, where, { rate: spec.count }, { size: "rate", tokens: "rate" });
    return this.#edit((draft) => draft.addInterface({ name, direction, rate }));
  }
}
