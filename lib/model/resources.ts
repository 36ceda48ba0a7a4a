/** Resource-aware SDF: a graph whose actors claim units of shared pools at their start and release some at their end. */
import * as check from "../base/check.ts";
import { ModelError, UsageError } from "../base/errors.ts";
import type { Drafting } from "../base/ledger.ts";
import { indexByName, itemsByName, lookUp } from "../base/names.ts";
import { show } from "../base/text.ts";
import type { GraphModel } from "./graph.ts";
import { channelFinder, isBuffer, requireClass } from "./graph_queries.ts";

/** Interchangeable units of one resource. */
export interface Pool {
  readonly name: string;
  /** How many units there are. Absent if unlimited. */
  readonly capacity?: number;
  /** Units that are in use before the first firing. */
  readonly occupied: number;
  /** Positive amounts per firing, by actor. */
  readonly claim: ReadonlyMap<string, number>;
  readonly release: ReadonlyMap<string, number>;
}

/** An SDF graph with its pools. */
export interface ResourceModel {
  readonly graph: GraphModel;
  readonly pools: readonly Pool[];
}

/** Units per firing, by actor. */
export type Amounts = Readonly<Record<string, number>> | ReadonlyMap<string, number>;

/** What a pool holds, and who uses it. */
export interface PoolOptions {
  /** How many units there are. By default the pool is unlimited, until `front()` or `withCapacities()` sizes it. */
  readonly capacity?: number;
  /** Units that a firing takes at its start. */
  readonly claim?: Amounts;
  /** Units that a firing gives back at its end. Another actor may have claimed them. */
  readonly release?: Amounts;
  /** Units that a firing both claims and releases, such as a processor. One number stands for every actor. */
  readonly hold?: number | Amounts;
  /** Units that are in use before the first firing. Default 0. */
  readonly occupied?: number;
}

/** Which channels share one memory. */
export interface SharedBufferOptions {
  /** The size of the memory. By default it is unlimited. */
  readonly capacity?: number;
  /** By default all channels between two actors. */
  readonly channels?: readonly string[];
  /** Whether a token takes one unit, which is the default, or its `tokenSize`. */
  readonly unit?: "tokens" | "bytes";
}

const amounts = check.byName(check.natural);

/** Accepts the capacity of a pool. `Infinity` lifts the limit. */
export const aCapacity: check.Check<number> = check.orInfinity(check.natural);

/** The checks of {@link PoolOptions}. */
export const poolChecks: {
  capacity: check.Check<number>;
  claim: check.Check<Map<string, number>>;
  release: check.Check<Map<string, number>>;
  hold: check.Check<number | Map<string, number>>;
  occupied: check.Check<number>;
} = {
  capacity: aCapacity,
  claim: amounts,
  release: amounts,
  hold: (value, where) => (typeof value === "object" ? amounts : check.natural)(value, where),
  occupied: check.natural,
};

/** The checks of {@link SharedBufferOptions}. */
export const sharedBufferChecks: {
  capacity: check.Check<number>;
  channels: check.Check<string[]>;
  unit: check.Check<"tokens" | "bytes">;
} = {
  capacity: aCapacity,
  channels: check.list(check.name, 1),
  unit: check.oneOf(["tokens", "bytes"]),
};

function raise(amounts: Map<string, number>, actor: string, amount: number, where: string): void {
  if (amount > 0) amounts.set(actor, check.natural((amounts.get(actor) ?? 0) + amount, `${where}: ${show(actor)}`));
}

/** A resource model under construction. */
export class ResourceDraft {
  readonly #graph: GraphModel;
  readonly #pools: Map<string, Pool>;
  readonly #actors: Map<string, number>;

  constructor({ graph, pools }: ResourceModel) {
    this.#graph = graph;
    this.#pools = itemsByName(pools);
    this.#actors = indexByName(graph.actors);
  }

  /** Adds a pool. */
  pool(name: string, options: check.Checked<typeof poolChecks>, where: string): void {
    if (this.#pools.size === 0) requireClass(this.#graph, "sdf", where, "Give every actor a single phase.");
    if (this.#pools.has(name)) {
      throw new ModelError(
        `${where}: the pool exists already. Choose another name, or resize it with withCapacities().`,
      );
    }
    const { hold = 0, capacity = Infinity, occupied = 0 } = options;
    if (!options.claim && !options.release && options.hold === undefined) {
      throw new UsageError(`${where}: no actor uses the pool. Give claim and release, or hold, as in { hold: 1 }.`);
    }
    const held = typeof hold !== "number"
      ? [...hold]
      : hold
      ? this.#graph.actors.map((a) => [a.name, hold] as const)
      : [];
    const [claim, release] = (["claim", "release"] as const).map((key) => {
      const total = new Map<string, number>();
      for (const [actor, amount] of [...options[key] ?? [], ...held]) {
        lookUp(this.#actors, actor, "actor", where);
        raise(total, actor, amount, where);
      }
      return total;
    });
    this.#pools.set(name, { name, occupied, claim, release });
    this.resize(name, capacity, where);
  }

  /** Adds a pool in which producers claim room for their tokens, and consumers release it. */
  sharedBuffer(name: string, options: check.Checked<typeof sharedBufferChecks>, where: string): void {
    const { actors, channels } = this.#graph;
    const find = channelFinder(this.#graph, where);
    const chosen = options.channels?.map((channel) => channels[find(channel)]) ?? channels.filter(isBuffer);
    const [claim, release] = [new Map<string, number>(), new Map<string, number>()];
    let occupied = 0;
    for (const { from, to, produce, consume, tokens, tokenSize = 1 } of new Set(chosen)) {
      const size = options.unit === "bytes" ? tokenSize : 1;
      raise(claim, actors[from].name, produce[0] * size, where);
      raise(release, actors[to].name, consume[0] * size, where);
      occupied = check.natural(occupied + tokens * size, `${where}: the size of the initial tokens`);
    }
    this.pool(name, { capacity: options.capacity, claim, release, occupied }, where);
  }

  /** Sets the capacity of a pool. */
  resize(name: string, capacity: number, where: string): void {
    const { capacity: _, ...pool } = lookUp(this.#pools, name, "pool", where);
    if (capacity < pool.occupied) {
      throw new ModelError(
        `${where}: pool ${show(name)} has a capacity of ${capacity}, but ${pool.occupied} units are in use at the ` +
          `start. Give it at least that many.`,
      );
    }
    this.#pools.set(name, capacity === Infinity ? pool : { ...pool, capacity });
  }

  /** The model as it is now. */
  freeze(): ResourceModel {
    return { graph: this.#graph, pools: [...this.#pools.values()] };
  }
}

/** How a builder keeps its versions. */
export const resourceDrafting: Drafting<ResourceDraft, ResourceModel> = {
  thaw: (model) => new ResourceDraft(model),
  freeze: (draft) => draft.freeze(),
};

/** The model with other capacities, one per pool. */
export function resized(model: ResourceModel, capacities: readonly number[]): ResourceModel {
  return { ...model, pools: model.pools.map((pool, p) => ({ ...pool, capacity: capacities[p] })) };
}

/** The shortest options that rebuild the pool. */
export function poolOptions({ capacity, occupied, claim, release }: Pool, { actors }: GraphModel) {
  const holds = (actor: string) => claim.get(actor) === release.get(actor);
  const [hold, claims, releases] = [[claim, true] as const, [claim, false] as const, [release, false] as const]
    .map(([amounts, held]) => new Map([...amounts].filter(([actor]) => holds(actor) === held)));
  const uniform = hold.size === actors.length && new Set(hold.values()).size === 1;
  const unused = claim.size + release.size === 0;
  return {
    capacity,
    claim: claims.size > 0 ? claims : undefined,
    release: releases.size > 0 ? releases : undefined,
    hold: unused ? 0 : uniform ? hold.get(actors[0].name) : hold.size > 0 ? hold : undefined,
    occupied: occupied || undefined,
  };
}
