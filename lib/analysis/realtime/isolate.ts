/** Some applications of a mapping on their own. */
import { lookUp } from "../../base/names.ts";
import { listOf } from "../../base/text.ts";
import { applicationsOf } from "../../model/applications.ts";
import type { GraphModel } from "../../model/graph.ts";
import type { MappingModel, OrderTerm } from "../../model/mapping.ts";
import { partsOf } from "../../model/platform.ts";

function termsWith(terms: readonly OrderTerm[], kept: (name: string) => boolean): OrderTerm[] {
  return terms.flatMap(({ body, count }): OrderTerm[] => {
    if (typeof body === "string") return kept(body) ? [{ body, count }] : [];
    const inner = termsWith(body, kept);
    return inner.length > 0 ? [{ body: inner, count }] : [];
  });
}

/** The mapping of `graph`, with every decision about an actor or channel that it no longer has dropped. */
export function withGraph(mapping: MappingModel, graph: GraphModel): MappingModel {
  const [actors, channels] = [graph.actors, graph.channels].map((items) => new Set(items.map(({ name }) => name)));
  const isActor = (name: string) => actors.has(name);
  const isTransfer = (name: string) => channels.has(name) || channels.has(name.replace(/:(write|read)$/, ""));
  const only = <T>(map: ReadonlyMap<string, T>, kept: typeof isActor) =>
    new Map([...map].filter(([name]) => kept(name)));
  const processors = new Set(partsOf(mapping.platform, "processor").map(({ name }) => name));
  const orders = [...mapping.orders].map(([resource, order]) => {
    const [prefix, loop] = [order.prefix, order.loop].map((terms) =>
      termsWith(terms, processors.has(resource) ? isActor : isTransfer)
    );
    return [resource, { prefix, loop }] as const;
  });
  return {
    ...mapping,
    graph,
    places: only(mapping.places, isActor),
    together: mapping.together.map((names) => names.filter(isActor)).filter(({ length }) => length > 1),
    orders: new Map(orders.filter(([, { loop }]) => loop.length > 0)),
    routes: only(mapping.routes, isTransfer),
    storage: only(mapping.storage, isTransfer),
    ...mapping.replicas && { replicas: only(mapping.replicas, isActor) },
    ...mapping.applications && { applications: mapping.applications.filter(({ actor }) => isActor(actor)) },
  };
}

/** The mapping with only the actors at `kept`, and the channels among them. */
export function withActorsOnly(mapping: MappingModel, kept: readonly number[]): MappingModel {
  const [{ graph }, position] = [mapping, new Map(kept.map((a, i) => [a, i]))];
  const channels = graph.channels.filter(({ from, to }) => position.has(from) && position.has(to))
    .map((channel) => ({ ...channel, from: position.get(channel.from)!, to: position.get(channel.to)! }));
  return withGraph(mapping, { ...graph, actors: kept.map((a) => graph.actors[a]), channels });
}

/** The mapping with only the named applications. */
export function isolated(mapping: MappingModel, names: readonly string[], where: string): MappingModel {
  const all = new Map(applicationsOf(mapping).map((application) => [application.name, application]));
  const chosen = [...new Set(names)].map((name) => lookUp(all, name, "application", where));
  const applications = chosen.map(({ actors, ...note }) => ({ ...note, actor: mapping.graph.actors[actors[0]].name }));
  const kept = withActorsOnly(mapping, chosen.flatMap(({ actors }) => actors).sort((a, b) => a - b));
  return { ...kept, graph: { ...kept.graph, name: listOf(chosen.map(({ name }) => name), 4) }, applications };
}
