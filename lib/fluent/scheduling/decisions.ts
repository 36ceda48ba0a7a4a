/** The methods that order, replicate, route and store. */
import type { Iteration } from "../../analysis/consistency/balance.ts";
import * as check from "../../base/check.ts";
import { UsageError } from "../../base/errors.ts";
import { show } from "../../base/text.ts";
import { Rational } from "../../math/rational.ts";
import type { GraphModel } from "../../model/graph.ts";
import type { OrderTerm } from "../../model/mapping.ts";
import type { MappingDraft } from "../../model/mapping_draft.ts";
import { iterationsPerLoop } from "../../model/order.ts";
import { anOrder, formatOrder, type OrderItem } from "../../model/order_syntax.ts";
import { ClusterMethods } from "../clusters/mapping_methods.ts";
import { schedulingEngine as engine } from "../engines.ts";
import type { ByName } from "../graph/builder.ts";

/** The options of `order()`. */
export interface OrderOptions {
  /** What runs once, before the loop. Default: nothing. */
  readonly prefix?: string | readonly OrderItem[];
}

/** The options of `store()`. */
export interface StoreOptions {
  /** The buffer's first byte. Buffers that share bytes take turns. Default: a place of its own. */
  readonly address?: number;
}

const knownFirings = new WeakMap<GraphModel, Map<string, bigint> | undefined>();

function firingsByName(graph: GraphModel): Map<string, bigint> | undefined {
  if (!knownFirings.has(graph)) {
    const { iteration } = engine.balance(graph) as { iteration?: Iteration };
    knownFirings.set(graph, iteration && new Map(graph.actors.map(({ name }, a) => [name, iteration.firings[a]])));
  }
  return knownFirings.get(graph);
}

/** Reports wrong counts at the call that gives them. An inconsistent graph has no right ones, and analyses say so. */
function requireCounts(draft: MappingDraft, processor: string, loop: readonly OrderTerm[]): void {
  const firings = firingsByName(draft.graph);
  if (!firings) return;
  const share = (actor: string) => {
    const turns = draft.replicas.get(actor) ?? [processor];
    return Rational.of(firings.get(actor)! * BigInt(turns.filter((turn) => turn === processor).length), turns.length);
  };
  iterationsPerLoop(loop, share, `order(): the order of ${show(processor)}`);
}

function orderEdit(place: unknown, order: unknown, options?: OrderOptions): (draft: MappingDraft) => void {
  const resource = check.name(place, "order(): the processor, link or bus");
  const where = `order(${show(resource)})`;
  const given = anOrder(order, `${where}: the order`);
  const { prefix } = check.options(options, where, { prefix: anOrder });
  if (prefix && given.prefix.length + prefix.prefix.length > 0) {
    throw new UsageError(`${where}: there are two prefixes. Use either the option or a * after the loop.`);
  }
  const whole = { prefix: prefix?.loop ?? given.prefix, loop: given.loop };
  return (draft) => {
    draft.order(resource, whole, where);
    if (draft.parts.get(resource)?.kind === "processor") requireCounts(draft, resource, whole.loop);
  };
}

/** The methods of a mapping that decide orders, replicas, routes and storage. */
export abstract class DecisionMethods extends ClusterMethods {
  /** The order of each processor, link and bus that has been given one, as text that `order()` accepts. */
  get orders(): Readonly<Record<string, string>> {
    return Object.fromEntries([...this.model.orders].map(([name, order]) => [name, formatOrder(order)]));
  }

  /** The processors of each replicated actor. */
  get replicas(): Readonly<Record<string, readonly string[]>> {
    return Object.fromEntries([...this.model.replicas ?? []].map(([name, turns]) => [name, [...turns]]));
  }

  /**
   * Gives a processor the order of its firings, which it repeats for ever, and assigns those actors to it. Every phase
   * is a firing. The counts must be in the proportions of an iteration, of which the loop may span a part or several.
   * `"a^2 (b a)*"` runs `a^2` once, before the loop. Quote a name that holds blanks or any of `( ) ^ * ,`.
   *
   * A link or bus takes an order of channels, with one entry per token. A plain list, such as `"c0 c1"`, moves all the
   * tokens of an iteration for each.
   *
   * @example
   * ```ts
   * import { graph, mapping, platform } from "@sluice/sluice";
   * const g = graph("mixer").actor("a", { time: 100 }).actor("b", { time: 300 })
   *   .channel("a", "b", { produce: 20, consume: 50 });
   * const solo = mapping(g, platform("solo").processors(1)).order("p0", "a (a^2 b)^2");
   * console.assert(String(solo.throughput().period) === "1100");
   * ```
   */
  order(resource: string, order: string | readonly OrderItem[], options?: OrderOptions): this;
  /**
   * Gives each named processor, link or bus its order, as the `orders` of a mapping or of its throughput hold them.
   * Actors may move between the orders of one call.
   */
  order(orders: ByName<string | readonly OrderItem[]>): this;
  order(resource: unknown, order?: unknown, options?: OrderOptions): this {
    if (typeof resource !== "object" || order !== undefined) return this.edit(orderEdit(resource, order, options));
    const orders = check.byName((one) => one)(resource, "order(): orders");
    const edits = [...orders].map(([name, one]) => orderEdit(name, one));
    return this.edit((draft) => {
      for (const name of orders.keys()) draft.release(name);
      for (const edit of edits) edit(draft);
    });
  }

  /**
   * Spreads an actor over processors: its firings take them in turn, and one may be listed more than once. The firings
   * still start in order and obey the actor's own concurrency limit. Call it before `order()`, which
   * fixes where an actor runs.
   */
  replicate(actor: string, processors: readonly string[]): this {
    const name = check.name(actor, "replicate(): the actor");
    const turns = check.list(check.name, 1)(processors, "replicate(): the processors");
    return this.edit((draft) => draft.replicate(name, turns, "replicate()"));
  }

  /** Sends a channel's tokens over these links and buses, all held at once. By default they take the shortest route. */
  route(channel: string, devices: string | readonly string[]): this {
    const name = check.name(channel, "route(): the channel");
    const route = [check.oneOrList(check.name)(devices, "route(): the links and buses")].flat();
    return this.edit((draft) => draft.route(name, route, "route()"));
  }

  /**
   * Keeps a channel's buffer in a memory, or in a processor's own. By default it lies at the consumer. If it lies at
   * neither end, the channel has two transfers, which orders and routes call `"c:write"` and `"c:read"`.
   */
  store(channel: string, memory: string, options?: StoreOptions): this {
    const name = check.name(channel, "store(): the channel");
    const place = check.name(memory, "store(): the memory or processor");
    const storage = { memory: place, ...check.options(options, "store()", { address: check.natural }) };
    return this.edit((draft) => draft.store(name, storage, "store()"));
  }
}
