/** A mapping under construction. Builders and file readers both go through it. */
import { ModelError } from "../base/errors.ts";
import type { Drafting } from "../base/ledger.ts";
import { lookUp } from "../base/names.ts";
import { listOf, show } from "../base/text.ts";
import type { Actor, Channel } from "./graph.ts";
import { timeOn } from "./graph_queries.ts";
import type { MappingModel, StaticOrder, Storage } from "./mapping.ts";
import type { Part, Processor } from "./platform.ts";
import { findPart } from "./platform_draft.ts";

function byName<T extends { readonly name: string }>(items: readonly T[]): Map<string, T> {
  return new Map(items.map((item) => [item.name, item]));
}

/** Throws unless `actor` can run on `processor`. */
export function requireEligible(actor: Actor, processor: Processor, where: string): void {
  if (timeOn(actor, processor.type)) return;
  const types = listOf(actor.times?.map(({ type }) => show(type)) ?? [], 8, "or");
  throw new ModelError(
    `${where}: actor ${show(actor.name)} cannot run on ${show(processor.name)}, of type ${show(processor.type)}. ` +
      `Choose a processor of type ${types}, or give the actor a time for this type.`,
  );
}

/** Mutable. Its methods take checked arguments, and leave it unusable when they throw. */
export class MappingDraft {
  /** The graph's actors by name. */
  readonly actors: ReadonlyMap<string, Actor>;
  /** The graph's channels by name. */
  readonly channels: ReadonlyMap<string, Channel>;
  /** The platform's parts by name. */
  readonly parts: ReadonlyMap<string, Part>;
  /** As in the model. */
  readonly orders: Map<string, StaticOrder>;
  /** As in the model. */
  readonly routes: Map<string, readonly string[]>;
  /** As in the model. */
  readonly storage: Map<string, Storage>;
  readonly #base: MappingModel;
  readonly #places: Map<string, string>;
  readonly #together: (readonly string[])[];

  /** A draft that holds `model`. */
  constructor(model: MappingModel) {
    this.#base = model;
    this.actors = byName(model.graph.actors);
    this.channels = byName(model.graph.channels);
    this.parts = byName(model.platform.parts);
    this.#places = new Map(model.places);
    this.#together = [...model.together];
    this.orders = new Map(model.orders);
    this.routes = new Map(model.routes);
    this.storage = new Map(model.storage);
  }

  /** Puts an actor on a processor or cluster, in place of any earlier one. */
  assign(actorName: string, placeName: string, where: string): void {
    const actor = lookUp(this.actors, actorName, "actor", where);
    const place = findPart(this.parts, placeName, ["processor", "cluster"], where);
    if (place.kind === "processor") requireEligible(actor, place, where);
    this.#places.set(actorName, placeName);
  }

  /** Makes actors share a place. */
  colocate(actors: readonly string[], where: string): void {
    for (const name of actors) lookUp(this.actors, name, "actor", where);
    this.#together.push(actors);
  }

  /** The model as it stands. */
  freeze(): MappingModel {
    return {
      ...this.#base,
      places: new Map(this.#places),
      together: [...this.#together],
      orders: new Map(this.orders),
      routes: new Map(this.routes),
      storage: new Map(this.storage),
    };
  }
}

/** How a ledger keeps mappings. */
export const mappingDrafting: Drafting<MappingDraft, MappingModel> = {
  thaw: (model) => new MappingDraft(model),
  freeze: (draft) => draft.freeze(),
};
