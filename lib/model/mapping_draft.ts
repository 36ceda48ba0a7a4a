/** A mapping under construction. Builders and file readers both go through it. */
import { ModelError } from "../base/errors.ts";
import type { Drafting } from "../base/ledger.ts";
import { itemsByName, lookUp } from "../base/names.ts";
import { listOf, show } from "../base/text.ts";
import { type Application, type ApplicationOptions, applicationsOf } from "./applications.ts";
import type { Actor, Channel, GraphModel } from "./graph.ts";
import { timeOn } from "./graph_queries.ts";
import type { ApplicationNote, MappingModel, StaticOrder, Storage, Trigger } from "./mapping.ts";
import { namesIn } from "./order.ts";
import type { Part, Processor } from "./platform.ts";
import { findPart } from "./platform_draft.ts";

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
  /** As in the model. */
  readonly replicas: Map<string, readonly string[]>;
  readonly #base: MappingModel;
  readonly #places: Map<string, string>;
  readonly #together: (readonly string[])[];
  readonly #applications: Map<string, ApplicationNote>;
  /** The processors whose orders name each actor. */
  readonly #orderedOn = new Map<string, Set<string>>();
  #partOf: Map<string, Application> | undefined;

  /** A draft that holds `model`. */
  constructor(model: MappingModel) {
    this.#base = model;
    this.actors = itemsByName(model.graph.actors);
    this.channels = itemsByName(model.graph.channels);
    this.parts = itemsByName(model.platform.parts);
    this.#places = new Map(model.places);
    this.#together = [...model.together];
    this.orders = new Map(model.orders);
    this.routes = new Map(model.routes);
    this.storage = new Map(model.storage);
    this.replicas = new Map(model.replicas);
    this.#applications = itemsByName(model.applications ?? []);
    for (const [resource, order] of model.orders) this.#noteOrder(resource, order);
  }

  /** The application. */
  get graph(): GraphModel {
    return this.#base.graph;
  }

  /** Puts an actor on a processor or cluster, in place of any earlier one. An actor that is in an order stays. */
  assign(actorName: string, placeName: string, where: string): void {
    const actor = lookUp(this.actors, actorName, "actor", where);
    const place = findPart(this.parts, placeName, ["processor", "cluster"], where);
    if (place.kind === "processor") requireEligible(actor, place, where);
    this.#requireUnmoved(actorName, [placeName], where);
    this.#places.set(actorName, placeName);
    this.replicas.delete(actorName);
  }

  /** Deals an actor's firings out to processors in turn, in place of any earlier assignment. */
  replicate(actorName: string, processors: readonly string[], where: string): void {
    const actor = lookUp(this.actors, actorName, "actor", where);
    for (const name of processors) requireEligible(actor, findPart(this.parts, name, ["processor"], where), where);
    if (new Set(processors).size === 1) return this.assign(actorName, processors[0], where);
    if (actor.initialTime) {
      throw new ModelError(`${where}: actor ${show(actorName)} has initial phases. Assign it to one processor.`);
    }
    this.#requireUnmoved(actorName, processors, where);
    this.#places.delete(actorName);
    this.replicas.set(actorName, processors);
  }

  /** Sets the order of a processor, link or bus. A processor's order assigns its actors, as its last one did. */
  order(resource: string, order: StaticOrder, where: string): void {
    if (findPart(this.parts, resource, ["processor", "link", "bus"], where).kind === "processor") {
      this.release(resource);
      for (const name of namesIn(order)) {
        const turns = this.replicas.get(name);
        if (!turns) this.assign(name, resource, where);
        else if (!turns.includes(resource)) {
          throw new ModelError(
            `${where}: actor ${show(name)} has no replica on ${show(resource)}. Replicate it there.`,
          );
        }
      }
    } else for (const name of namesIn(order)) this.#requireTransfer(name, where);
    this.orders.set(resource, order);
    this.#noteOrder(resource, order);
  }

  /** Frees the actors in the order of a processor, which must get a new order next. */
  release(processor: string): void {
    const earlier = this.parts.get(processor)?.kind === "processor" ? this.orders.get(processor) : undefined;
    for (const name of earlier ? namesIn(earlier) : []) {
      if (this.#orderedOn.get(name)?.delete(processor) && this.#places.get(name) === processor) {
        this.#places.delete(name);
      }
    }
  }

  #noteOrder(resource: string, order: StaticOrder): void {
    if (this.parts.get(resource)?.kind !== "processor") return;
    for (const name of namesIn(order)) {
      this.#orderedOn.set(name, (this.#orderedOn.get(name) ?? new Set()).add(resource));
    }
  }

  /** An order counts on where the firings of its actors run, so a move would leave it wrong. */
  #requireUnmoved(actor: string, turns: readonly string[], where: string): void {
    const [ordered] = this.#orderedOn.get(actor) ?? [];
    const now = this.replicas.get(actor) ?? [this.#places.get(actor)];
    if (ordered === undefined || (now.length === turns.length && now.every((place, i) => place === turns[i]))) return;
    throw new ModelError(
      `${where}: actor ${show(actor)} is in the order of ${show(ordered)}, which fixes where it runs. Call assign() ` +
        "and replicate() before order(); mapping(m.graph, m.platform).assign(m.places) starts again without orders. " +
        'To move it between orders, give both in one call, as in order({ p0: "a", p1: "b c" }).',
    );
  }

  /** Sets the links and buses that a channel's transfers hold. */
  route(transfer: string, devices: readonly string[], where: string): void {
    this.#requireTransfer(transfer, where);
    for (const name of devices) findPart(this.parts, name, ["link", "bus"], where);
    this.routes.set(transfer, devices);
  }

  /** Keeps a channel's tokens in a memory. */
  store(channel: string, storage: Storage, where: string): void {
    lookUp(this.channels, channel, "channel", where);
    findPart(this.parts, storage.memory, ["memory", "processor"], where);
    this.storage.set(channel, storage);
  }

  /** A transfer has the name of its channel, with `:write` or `:read` if the tokens pass through a third memory. */
  #requireTransfer(name: string, where: string): void {
    if (!this.channels.has(name.replace(/:(write|read)$/, ""))) lookUp(this.channels, name, "channel", where);
  }

  /** Makes actors share a place. */
  colocate(actors: readonly string[], where: string): void {
    for (const name of actors) lookUp(this.actors, name, "actor", where);
    this.#together.push(actors);
  }

  /** Names a connected part of the graph, or sets the ends of one that has this name. */
  application(name: string, { actor, ...ends }: ApplicationOptions, where: string): void {
    this.#partOf ??= new Map(
      applicationsOf({ graph: this.graph }).flatMap((part) =>
        part.actors.map((a) => [this.graph.actors[a].name, part])
      ),
    );
    const partOf = (member: string) => lookUp(this.#partOf!, member, "actor", where);
    const members = [this.#applications.get(name)?.actor, actor, ends.source, ends.sink].filter((a) => a !== undefined);
    const [first = this.#note(name, where).actor] = members;
    const stranger = members.find((member) => partOf(member) !== partOf(first));
    if (stranger !== undefined) {
      throw new ModelError(
        `${where}: no channels connect actors ${show(first)} and ${show(stranger)}. Name actors of one application.`,
      );
    }
    const earlier = [...this.#applications.values()].find((note) => partOf(note.actor) === partOf(first));
    if (earlier && earlier.name !== name) this.#applications.delete(earlier.name);
    this.#applications.set(name, { ...earlier, ...ends, name, actor: first });
  }

  /** Makes an application wait for releases. */
  trigger(application: string, trigger: Trigger, where: string): void {
    this.#applications.set(application, { ...this.#note(application, where), trigger });
  }

  #note(name: string, where: string): ApplicationNote {
    if (this.#applications.has(name)) return this.#applications.get(name)!;
    const all = applicationsOf({ graph: this.graph, applications: [...this.#applications.values()] });
    return { name, actor: this.graph.actors[lookUp(itemsByName(all), name, "application", where).actors[0]].name };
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
      ...(this.#base.replicas || this.replicas.size > 0) && { replicas: new Map(this.replicas) },
      ...this.#applications.size > 0 && { applications: [...this.#applications.values()] },
    };
  }
}

/** How a ledger keeps mappings. */
export const mappingDrafting: Drafting<MappingDraft, MappingModel> = {
  thaw: (model) => new MappingDraft(model),
  freeze: (draft) => draft.freeze(),
};
