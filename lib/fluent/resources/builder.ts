/** The methods that add and size pools. */
import * as check from "../../base/check.ts";
import { Ledger } from "../../base/ledger.ts";
import { show } from "../../base/text.ts";
import { inEnvelope, jsonText } from "../../io/json/envelope.ts";
import { resourcesToJson } from "../../io/json/resources.ts";
import type { Json } from "../../io/plain_json.ts";
import { keyedByName } from "../../model/graph_queries.ts";
import {
  aCapacity,
  poolChecks,
  type PoolOptions,
  type ResourceDraft,
  resourceDrafting,
  type ResourceModel,
  sharedBufferChecks,
  type SharedBufferOptions,
} from "../../model/resources.ts";
import type { Presentation } from "../../view/presentation.ts";
import { Displayable, type Formats } from "../display/displayable.ts";
import { resourcesEngine as engine } from "../engines.ts";
import type { ByName } from "../graph/builder.ts";
import type { Graph } from "../graph/graph.ts";
import { savedAs, sourceOf, type SourceOptions } from "../source/to_source.ts";

type ResourceLedger = Ledger<ResourceDraft, ResourceModel>;

const ALIASES = { size: "capacity", units: "capacity", use: "hold", acquire: "claim", free: "release" } as const;

/** Every method returns a new model and leaves this one as it is. */
export abstract class ResourceBuilder extends Displayable {
  readonly #ledger: ResourceLedger;
  /** The application without its pools. */
  readonly graph: Graph;

  /** Wraps a model. Users call `pool()` or `sharedBuffer()` on a graph, or `load()`, instead. */
  constructor(graph: Graph, pools: ResourceModel["pools"] | ResourceLedger = []) {
    super();
    this.graph = graph;
    this.#ledger = pools instanceof Ledger ? pools : new Ledger(resourceDrafting, { graph: graph.model, pools });
  }

  /**
   * The plain data that analyses read.
   * @internal
   */
  get model(): ResourceModel {
    return this.#ledger.model;
  }

  /** The capacity of each pool; `Infinity` if it is unlimited. */
  get capacities(): Readonly<Record<string, number>> {
    return keyedByName(this.model.pools, ({ capacity }) => capacity ?? Infinity);
  }

  /** What `load()` left out or assumed, each with its file and line. */
  get warnings(): readonly string[] {
    return this.graph.warnings;
  }

  /** Adds a pool, from which firings claim units at their start and to which they release units at their end. */
  pool(name: string, options: PoolOptions): this {
    const where = `pool(${show(check.name(name, "pool(): the name"))})`;
    const checked = check.options(options, where, poolChecks, ALIASES);
    return this.#edit((draft) => draft.pool(name, checked, where));
  }

  /** Adds a pool that stores the tokens of channels: a producer claims their room, and the consumer releases it. */
  sharedBuffer(name: string, options?: SharedBufferOptions): this {
    const where = `sharedBuffer(${show(check.name(name, "sharedBuffer(): the name"))})`;
    const checked = check.options(options, where, sharedBufferChecks, { size: "capacity" });
    return this.#edit((draft) => draft.sharedBuffer(name, checked, where));
  }

  /** Sets the capacities of the named pools. `Infinity` lifts a limit. */
  withCapacities(capacities: ByName<number>): this {
    const checked = check.byName(aCapacity)(capacities, "withCapacities(): capacities");
    return this.#edit((draft) => checked.forEach((capacity, pool) => draft.resize(pool, capacity, "withCapacities()")));
  }

  /** The same pools on the graph with these execution times. */
  withTimes(...times: Parameters<Graph["withTimes"]>): this {
    const Derived = this.constructor as new (graph: Graph, pools: ResourceModel["pools"]) => this;
    return new Derived(this.graph.withTimes(...times), this.model.pools);
  }

  /** The graph and its pools in Sluice's own versioned JSON, which `load()` and `parse()` read back. */
  toJSON(): { readonly [key: string]: Json } {
    return inEnvelope("resources", resourcesToJson(this.model));
  }

  /** A TypeScript module whose builder calls rebuild this model exactly, as its default export. */
  toSource(options?: SourceOptions): string {
    return sourceOf(engine.resourcesRecipe(this.model), options);
  }

  /** As `.json` and `.ts`, the model saves itself. */
  protected override formats(): Formats {
    return { ...super.formats(), json: () => jsonText(this.toJSON()), ts: (_, file) => this.toSource(savedAs(file)) };
  }

  /** The drawing of the graph with its pools. */
  protected present(): Presentation {
    return engine.presentResources(this.model);
  }

  #edit(change: (draft: ResourceDraft) => void): this {
    const Derived = this.constructor as new (graph: Graph, ledger: ResourceLedger) => this;
    return new Derived(this.graph, this.#ledger.edited(change));
  }
}
