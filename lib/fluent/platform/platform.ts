/** The platform as users meet it. */
import * as check from "../../base/check.ts";
import { Ledger } from "../../base/ledger.ts";
import { show } from "../../base/text.ts";
import { inEnvelope, jsonText } from "../../io/json/envelope.ts";
import { platformToJson } from "../../io/json/platform.ts";
import type { Json } from "../../io/plain_json.ts";
import { platformRecipe } from "../../io/source/mapping_recipe.ts";
import type { Part, PlatformModel } from "../../model/platform.ts";
import { type PlatformDraft, platformDrafting } from "../../model/platform_draft.ts";
import {
  type BridgeOptions,
  type BusOptions,
  type ClusterOptions,
  type CrossbarOptions,
  type DmaOptions,
  type LinkOptions,
  type MemoryOptions,
  type MeshOptions,
  type ProcessorOptions,
  speedChecks,
  type SpeedOptions,
  toBus,
  toCluster,
  toMemory,
  toProcessor,
  toSpeed,
} from "../../model/platform_options.ts";
import { allPairs, gridPairs, linkName, linksAlong } from "../../model/topologies.ts";
import { presentPlatform } from "../../view/present/platform.ts";
import type { Presentation } from "../../view/presentation.ts";
import { Displayable, type Formats } from "../display/displayable.ts";
import { savedAs, sourceOf, type SourceOptions } from "../source/to_source.ts";

const partCount = check.whole(1, 1_000_000);

/** Immutable hardware to map graphs onto. Every method returns a new platform. All parts share one name space. */
export class Platform extends Displayable {
  readonly #ledger: Ledger<PlatformDraft, PlatformModel>;
  /** What `load()` left out or assumed, each with its file and line. A changed platform keeps them. */
  readonly warnings: readonly string[];

  /** Wraps a model. Users call `platform()` or `load()` instead. */
  constructor(source: PlatformModel | Ledger<PlatformDraft, PlatformModel>, warnings: readonly string[] = []) {
    super();
    this.warnings = Object.freeze(warnings);
    this.#ledger = source instanceof Ledger ? source : new Ledger(platformDrafting, source);
  }

  /**
   * The plain data that analyses read.
   * @internal
   */
  get model(): PlatformModel {
    return this.#ledger.model;
  }

  /** The platform's name. */
  get name(): string {
    return this.model.name;
  }

  /** The name and kind of every part, in the order in which they were added. */
  get parts(): { readonly name: string; readonly kind: "processor" | "cluster" | "memory" | "link" | "bus" }[] {
    return this.model.parts.map(({ name, kind }) => ({ name, kind }));
  }

  /** Adds a processor, which runs one firing at a time. */
  processor(name: string, options?: ProcessorOptions): Platform {
    return this.#add(toProcessor(check.name(name, "processor(): the name"), options, `Processor ${show(name)}`));
  }

  /** Adds `count` equal processors, named p0, p1 and so on after those that exist. */
  processors(count: number, options?: ProcessorOptions): Platform {
    return this.#addMany(partCount(count, "processors(): the count"), "p", toProcessor("", options, "processors()"));
  }

  /** Adds a cluster: a memory with as many processors as its actors need. */
  cluster(name: string, options: ClusterOptions): Platform {
    return this.#add(toCluster(check.name(name, "cluster(): the name"), options, `Cluster ${show(name)}`));
  }

  /** Adds `count` equal clusters, named c0, c1 and so on after those that exist. */
  clusters(count: number, options: ClusterOptions): Platform {
    return this.#addMany(partCount(count, "clusters(): the count"), "c", toCluster("", options, "clusters()"));
  }

  /** Sets the speed of the contention-free network between clusters. Without it, transfers take no time. */
  network(options: SpeedOptions): Platform {
    const speed = toSpeed(check.options(options, "network()", speedChecks));
    return this.#edit((draft) => draft.network = speed);
  }

  /** Adds a memory that processors reach over links and buses. */
  memory(name: string, options?: MemoryOptions): Platform {
    return this.#add(toMemory(check.name(name, "memory(): the name"), options, `Memory ${show(name)}`));
  }

  /** Adds a link between two parts, which carries one transfer at a time. */
  link(from: string, to: string, options?: LinkOptions): Platform {
    const connects = [check.name(from, "link(): the first end"), check.name(to, "link(): the second end")] as const;
    const where = `Link from ${show(from)} to ${show(to)}`;
    const checks = { ...speedChecks, name: check.name, directed: check.flag };
    const { directed = false, name = linkName(connects, directed), ...speed } = check.options(
      options,
      where,
      checks,
    );
    return this.#add({ kind: "link", name, connects, directed, ...toSpeed(speed) });
  }

  /** Adds a bus, which carries one transfer at a time between any of the parts on it. */
  bus(name = "bus", options?: BusOptions): Platform {
    return this.#addBus(toBus(check.name(name, "bus(): the name"), false, options, `Bus ${show(name)}`));
  }

  /**
   * Adds a DMA controller. For `timing()`, each access over it copies the channel's whole buffer to the processor and,
   * if it can go ahead, back again. Other analyses see a bus.
   */
  dma(name = "dma", options?: DmaOptions): Platform {
    return this.#addBus(toBus(check.name(name, "dma(): the name"), true, options, `DMA ${show(name)}`));
  }

  /** Adds a bridge, over which the processors on the bus `from` reach the memories on `to`. A transfer holds both. */
  bridge(from: string, to: string, options?: BridgeOptions): Platform {
    const connects = [check.name(from, "bridge(): the first bus"), check.name(to, "bridge(): the second bus")] as const;
    const where = `Bridge from ${show(from)} to ${show(to)}`;
    const { name = linkName(connects, true), ...speed } = check.options(options, where, {
      ...speedChecks,
      name: check.name,
    });
    return this.#add({ kind: "link", name, connects, directed: false, ...toSpeed(speed), bridge: true });
  }

  /** Adds a link between every two processors so far, named as `link()` names them. */
  crossbar(options?: CrossbarOptions): Platform {
    const { duplex = false, ...speed } = check.options(options, "crossbar()", { ...speedChecks, duplex: check.flag });
    return this.#addLinks(linksAlong(this.model, allPairs, duplex, toSpeed(speed), "crossbar()"));
  }

  /**
   * Lays the processors so far out in rows, and links each to its neighbours. A transfer runs along its row and then
   * along a column, and holds all those links at once.
   */
  mesh(options?: MeshOptions): Platform {
    const checks = { ...speedChecks, duplex: check.flag, columns: check.positive };
    const { duplex = false, columns, ...speed } = check.options(options, "mesh()", checks, { width: "columns" });
    return this.#addLinks(
      linksAlong(this.model, (count) => gridPairs(count, columns), duplex, toSpeed(speed), "mesh()"),
    );
  }

  /** The platform in Sluice's own versioned JSON, which `load()` and `parse()` read back. */
  toJSON(): { readonly [key: string]: Json } {
    return inEnvelope("platform", platformToJson(this.model));
  }

  /** A TypeScript module whose builder calls rebuild this platform exactly, as its default export. */
  toSource(options?: SourceOptions): string {
    return sourceOf(platformRecipe(this.model), options);
  }

  /** As `.json`, a platform saves itself. */
  protected override formats(): Formats {
    return { ...super.formats(), json: () => jsonText(this.toJSON()), ts: (_, file) => this.toSource(savedAs(file)) };
  }

  /** The drawing of the platform. */
  protected present(): Presentation {
    return presentPlatform(this.model, this.warnings);
  }

  #edit(edit: (draft: PlatformDraft) => void): Platform {
    return new Platform(this.#ledger.edited(edit), this.warnings);
  }

  #add(part: Part): Platform {
    return this.#edit((draft) => draft.add(part));
  }

  #addBus(bus: ReturnType<typeof toBus>): Platform {
    return this.#edit((draft) => {
      const everything = (): string[] =>
        [...draft.parts.values()].filter(({ kind }) => kind === "processor" || kind === "memory").map((p) => p.name);
      draft.add({ ...bus, connects: bus.connects ?? everything() });
    });
  }

  #addLinks(links: readonly Part[]): Platform {
    return this.#edit((draft) => links.forEach((link) => draft.add(link)));
  }

  #addMany(count: number, prefix: string, part: Part): Platform {
    return this.#edit((draft) => {
      for (let i = 0; i < count; i++) draft.add({ ...part, name: draft.numbered(prefix) });
    });
  }
}

/**
 * Starts an empty platform.
 *
 * @example
 * ```ts
 * import { platform } from "@sluice/sluice";
 * platform("manycore").clusters(16, { memory: 2_000_000 }).network({ latency: 5, bandwidth: 0.5 });
 * platform("duo").processors(2).bus("bus", { bandwidth: 4 });
 * ```
 */
export function platform(name = "platform"): Platform {
  return new Platform({ name: check.name(name, "platform(): the name"), parts: [] });
}

/** Accepts a platform. */
export const aPlatform: check.Check<Platform> = (value, where) =>
  value instanceof Platform ? value : check.reject(value, where, "a platform", "Make one with platform() or load().");
