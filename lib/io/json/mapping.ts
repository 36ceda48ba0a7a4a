/** Mappings in our own JSON, with their graph and platform. */
import * as check from "../../base/check.ts";
import { nonNegativeRational } from "../../math/rational.ts";
import { applicationChecks, aTrigger } from "../../model/applications.ts";
import { type MappingModel, openMapping, type Storage } from "../../model/mapping.ts";
import { MappingDraft } from "../../model/mapping_draft.ts";
import { anOrder, formatOrder } from "../../model/order_syntax.ts";
import type { Json } from "../plain_json.ts";
import { at } from "../source.ts";
import { type Fields, fields, type JsonObject } from "./envelope.ts";
import { graphFromJson, graphToJson, present, timeToJson } from "./graph.ts";
import type { JsonDocument } from "./parse.ts";
import { platformFromJson, platformToJson } from "./platform.ts";

function entries<T>(map: ReadonlyMap<string, T> | undefined, write: (value: T) => Json): JsonObject | undefined {
  return map?.size ? Object.fromEntries([...map].map(([name, value]) => [name, write(value)])) : undefined;
}

/** The mapping without an envelope. What is not decided is left out. */
export function mappingToJson(model: MappingModel): JsonObject {
  return present({
    graph: graphToJson(model.graph),
    platform: platformToJson(model.platform),
    places: entries(model.places, (place) => place),
    replicas: entries(model.replicas, (turns) => turns),
    together: model.together.length > 0 ? model.together : undefined,
    orders: entries(model.orders, formatOrder),
    routes: entries(model.routes, (route) => route),
    storage: entries(model.storage, (storage) => present({ ...storage })),
    period: model.period && timeToJson(model.period),
    applications: model.applications?.map(({ name, actor, source, sink, trigger }) =>
      present({
        name,
        actor,
        source,
        sink,
        trigger: trigger && { period: timeToJson(trigger.period), jitter: timeToJson(trigger.jitter) },
      })
    ),
  });
}

const aStorage: check.Check<Storage> = (value, where) => {
  const { memory, ...rest } = check.options(value, where, { memory: check.name, address: check.natural });
  return { memory: check.required(memory, `${where}: memory`, '{ "memory": "p0" }'), ...rest };
};

const mappingChecks = {
  graph: fields,
  platform: fields,
  places: check.byName(check.name),
  replicas: check.byName(check.list(check.name, 1)),
  together: check.list(check.list(check.name, 2)),
  orders: check.byName(anOrder),
  routes: check.byName(check.list(check.name, 1)),
  storage: check.byName(aStorage),
  period: nonNegativeRational,
  applications: check.list((value, where) => {
    const { name, ...rest } = check.options(value, where, {
      name: check.name,
      ...applicationChecks,
      trigger: aTrigger,
    });
    return { name: check.required(name, `${where}: name`, '{ "name": "jpeg" }'), ...rest };
  }),
};

/** Reads what {@link mappingToJson} wrote. `body` is a part of `document`, whose places the errors give. */
export function mappingFromJson(body: Fields, document: JsonDocument): MappingModel {
  const given = at(document.locate(body), () => check.options(body, "The mapping", mappingChecks));
  const open = openMapping(graphFromJson(given.graph, document), platformFromJson(given.platform, document));
  const draft = new MappingDraft({ ...open, ...given.period && { period: given.period } });
  const section = (key: string, read: (where: string) => void) => at(document.locate(body[key]), () => read(key));
  section("replicas", (where) => given.replicas?.forEach((turns, actor) => draft.replicate(actor, turns, where)));
  // Places follow the orders, so that one which contradicts an order is refused and not replaced.
  section("orders", (where) => given.orders?.forEach((order, resource) => draft.order(resource, order, where)));
  section("places", (where) => given.places?.forEach((place, actor) => draft.assign(actor, place, where)));
  section("together", (where) => given.together?.forEach((actors) => draft.colocate(actors, where)));
  section("routes", (where) => given.routes?.forEach((route, channel) => draft.route(channel, route, where)));
  section("storage", (where) => given.storage?.forEach((storage, channel) => draft.store(channel, storage, where)));
  section("applications", (where) =>
    given.applications?.forEach(({ name, trigger, ...actors }) => {
      draft.application(name, actors, where);
      if (trigger) draft.trigger(name, trigger, where);
    }));
  return draft.freeze();
}
