/** A mapping resolved into actors that hold resources, and its orders checked against them. */
import { ModelError } from "../../base/errors.ts";
import { show } from "../../base/text.ts";
import { checkpoint } from "../../math/budget.ts";
import { bigLcm, sum } from "../../math/integer.ts";
import { Rational } from "../../math/rational.ts";
import type { MappingModel, StaticOrder } from "../../model/mapping.ts";
import { countsOf, innermostLoop, iterationsPerLoop, namesIn, runsOf } from "../../model/order.ts";
import { bind } from "../../transform/bind.ts";
import type { Party } from "../../transform/extension.ts";
import type { Sequence } from "../../transform/orders.ts";
import { addTransfers, type RoutedGraph } from "../../transform/transfers.ts";
import { requireIteration } from "../consistency/balance.ts";

/** A processor, link or bus that something uses. */
export interface Resource {
  readonly name: string;
  readonly isProcessor: boolean;
  /** Its users, by the names that its order has for them. */
  readonly parties: Map<string, Party>;
}

/** A mapping with everything but its orders worked out. */
export interface Design extends RoutedGraph {
  readonly mapping: MappingModel;
  /** The firings of each actor in one iteration of the application. */
  readonly firings: readonly bigint[];
  /** The resources in use, in the platform's order. */
  readonly resources: readonly Resource[];
  /** The call that errors name. */
  readonly where: string;
}

function resourcesOf({ platform }: MappingModel, { graph, holds, transfers }: RoutedGraph): Resource[] {
  const labels = graph.actors.map(({ name }) => name);
  for (const { actor, name } of transfers) labels[actor] = name;
  const users = new Map<string, Map<string, Party>>();
  holds.forEach((turns, actor) => {
    for (const resource of turns.length === 1 ? turns[0] : new Set(turns.flat())) {
      const mask = turns.map((held) => Number(held.includes(resource)));
      const parties = users.get(resource) ?? users.set(resource, new Map()).get(resource)!;
      parties.set(labels[actor], mask.includes(0) ? { actor, mask } : { actor });
    }
  });
  return platform.parts.filter(({ name }) => users.has(name))
    .map(({ name, kind }) => ({ name, isProcessor: kind === "processor", parties: users.get(name)! }));
}

/** Binds the actors and routes the channels. Throws if the graph is inconsistent, or a processor or route is missing. */
export function designOf(mapping: MappingModel, where: string): Design {
  const { cycles, firings: own } = requireIteration(mapping.graph, where);
  const routed = addTransfers(mapping, bind(mapping, where), where);
  const moved = routed.transfers.map(({ channel }) => {
    const { from, produce } = mapping.graph.channels[channel];
    return cycles[from] * BigInt(sum(produce));
  });
  return { ...routed, mapping, firings: own.concat(moved), resources: resourcesOf(mapping, routed), where };
}

/** The firings of a party in one iteration. */
export function shareOf({ firings }: Design, { actor, mask }: Party): Rational {
  return mask ? Rational.of(firings[actor] * BigInt(sum(mask)), mask.length) : Rational.of(firings[actor]);
}

function refuseStranger({ mapping, where, transfers }: Design, resource: string, name: string): never {
  const start = `${where}: the order of ${show(resource)} names ${show(name)}`;
  if (mapping.platform.parts.some((part) => part.name === resource && part.kind === "processor")) {
    const place = mapping.replicas?.get(name) ?? mapping.places.get(name);
    throw new ModelError(`${start}, which runs on ${show(place)}. Drop it from this order, or replicate() it first.`);
  }
  const remedy = transfers.some((transfer) => transfer.name === `${name}:write`)
    ? `Its transfers are ${show(`${name}:write`)} and ${show(`${name}:read`)}.`
    : "Drop it from this order, or send it that way with route().";
  throw new ModelError(`${start}, whose tokens do not travel over it. ${remedy}`);
}

/** On a link, a plain list of channels stands for all the tokens that each moves in an iteration. */
function spelledOut(design: Design, { isProcessor, parties }: Resource, order: StaticOrder): StaticOrder {
  const { prefix, loop } = order;
  const plain = loop.length === parties.size &&
    loop.every(({ body, count }) => typeof body === "string" && count === 1);
  if (isProcessor || !plain) return order;
  const shares = loop.map(({ body }) => shareOf(design, parties.get(body as string)!));
  const iterations = shares.reduce((multiple, share) => bigLcm(multiple, share.den), 1n);
  return { prefix, loop: loop.map(({ body }, i) => ({ body, count: Number(shares[i].mul(iterations).num) })) };
}

/** An order written out, with the iterations that one pass of its loop spans. */
export interface CheckedSequence extends Sequence {
  readonly span: Rational;
}

/** Writes an order out. Throws unless it has exactly the resource's users, in the proportions of an iteration. */
export function sequenceOf(design: Design, resource: Resource, order: StaticOrder): CheckedSequence {
  const { name, isProcessor, parties } = resource;
  const where = `${design.where}: the order of ${show(name)}`;
  for (const user of namesIn(order)) if (!parties.has(user)) refuseStranger(design, name, user);
  checkpoint(parties.size);
  const looped = countsOf(order.loop);
  for (const user of parties.keys()) {
    if (looped.has(user)) continue;
    const what = isProcessor ? `actor ${show(user)}, which runs there` : `channel ${show(user)}, which travels over it`;
    throw new ModelError(`${where} leaves out ${what}. Add it to the loop, or move it.`);
  }
  const { prefix, loop } = spelledOut(design, resource, order);
  const core = innermostLoop(loop);
  const span = iterationsPerLoop(core, (user) => shareOf(design, parties.get(user)!), where);
  const [once, repeated] = [prefix, core].map((terms) =>
    runsOf(terms, where).map(({ name, count }) => ({ party: parties.get(name)!, count }))
  );
  return { resource: name, parties: [...parties.values()], prefix: once, loop: repeated, span };
}

/** The orders that the mapping gives, written out and checked. */
export function givenSequences(design: Design): CheckedSequence[] {
  const { orders } = design.mapping;
  const used = new Set(design.resources.map(({ name }) => name));
  for (const [name, order] of orders) if (!used.has(name)) refuseStranger(design, name, namesIn(order)[0]);
  return design.resources.filter(({ name }) => orders.has(name))
    .map((resource) => sequenceOf(design, resource, orders.get(resource.name)!));
}
