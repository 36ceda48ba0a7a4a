/** Reads SDF3's mappings: bindings, static orders and connections, with the application and the architecture. */
import { lookUp } from "../../base/names.ts";
import { show } from "../../base/text.ts";
import { type MappingModel, openMapping } from "../../model/mapping.ts";
import { MappingDraft } from "../../model/mapping_draft.ts";
import { foldNames } from "../../model/order.ts";
import { at } from "../source.ts";
import type { XmlElement } from "../xml/element.ts";
import { type Architecture, readArchitecture, warnNotModelled } from "./architecture.ts";
import { readApplicationGraph, type Sdf3Options } from "./read.ts";

/** Remembers what each name is bound to, since a second binding would replace the first unseen. */
class Bindings {
  readonly #first = new Map<string, { readonly to: string; readonly element: XmlElement }>();

  constructor(readonly kind: string) {}

  add(name: string, to: string, element: XmlElement): string {
    const first = this.#first.get(name) ?? { to, element };
    if (first.to !== to) {
      const place = `${show(first.to)}, on line ${first.element.line}`;
      element.fail(`The ${this.kind} ${show(name)} is already bound to ${place}. Keep one of the two.`);
    }
    this.#first.set(name, first);
    return name;
  }
}

function startsLoop(state: XmlElement): boolean {
  const text = state.attribute("startOfPeriodicRegime") || "false";
  if (/^(true|false|1|0)$/i.test(text)) return /^(true|1)$/i.test(text);
  return state.fail(`startOfPeriodicRegime must be "true" or "false", but it is ${show(text)}. Correct it.`);
}

function readTile(draft: MappingDraft, tile: XmlElement, bound: Bindings): void {
  tile.expect(["name"], ["processor", "memory", "networkInterface"]);
  const [name, processor] = [tile.required("name"), tile.child("processor")];
  processor?.expect(["name", "timeslice"], ["actor", "schedule"]);
  for (const actor of processor?.all("actor") ?? []) {
    at(actor, () => draft.assign(bound.add(actor.required("name"), name, actor), name, "The mapping"));
  }
  const schedule = processor?.child("schedule");
  schedule?.expect([], ["state"]);
  const states = schedule?.all("state") ?? [];
  if (!schedule || states.length === 0) return;
  if (draft.orders.has(name)) schedule.fail(`The tile ${show(name)} already has a schedule. Keep one of the two.`);
  for (const state of states) state.expect(["actor", "startOfPeriodicRegime"], []);
  const names = states.map((state) => bound.add(state.required("actor"), name, state));
  const [first = states[0], second] = states.filter(startsLoop);
  second?.fail(`The periodic regime already starts on line ${first.line}. Mark one state only.`);
  const start = states.indexOf(first);
  const order = { prefix: foldNames(names.slice(0, start)), loop: foldNames(names.slice(start)) };
  at(schedule, () => draft.order(name, order, "The schedule"));
}

/** Connections may share a name, so the one meant is the one that joins the channel's tiles. */
function readConnections(draft: MappingDraft, { links }: Architecture, mapping: XmlElement): void {
  const { places, graph: { actors } } = draft.freeze();
  const bound = new Bindings("channel");
  for (const connection of mapping.all("connection")) {
    connection.expect(["name"], ["channel"]);
    for (const element of connection.all("channel")) {
      at(element, () => {
        const candidates = lookUp(links, connection.required("name"), "connection", "The mapping");
        const { name, from, to } = lookUp(draft.channels, element.required("name"), "channel", "The mapping");
        bound.add(name, connection.required("name"), element);
        const joins = (link: string) => {
          const part = draft.parts.get(link)!;
          return "connects" in part && [from, to].every((end, i) => part.connects[i] === places.get(actors[end].name));
        };
        draft.route(name, [candidates.find(joins) ?? candidates[0]], "The mapping");
      });
    }
  }
}

function listOmissions(root: XmlElement, mapping: XmlElement): void {
  const inTiles = (name: string) => mapping.all("tile").map((tile) => tile.child(name));
  const filled = (name: string) => inTiles(name).filter((element) => element?.children.length);
  const sliced = inTiles("processor").filter((processor) => processor?.attribute("timeslice") !== undefined);
  const properties = root.child("applicationGraph")?.child("sdfProperties", "csdfProperties");
  const demands = (properties?.all("channelProperties") ?? []).flatMap((
    channel,
  ) => [channel.child("bandwidth"), channel.child("latency")]);
  warnNotModelled(sliced, "time slices", "Firings run without interruption, so the period can be far below SDF3's.");
  warnNotModelled(filled("memory"), "the memory reserved for actors and channels", "Buffers lie at their consumers.");
  warnNotModelled(filled("networkInterface"), "the bandwidth reserved per channel", "A transfer has its whole link.");
  warnNotModelled(
    mapping.all("network"),
    "the routes and slots of messages",
    "The list scheduler orders the transfers.",
  );
  warnNotModelled(demands, "the bandwidth and latency that channels ask for", "Transfers take the time of their link.");
  warnNotModelled(
    [properties?.child("graphProperties")?.child("timeConstraints")],
    "the throughput constraint",
    "Compare it with throughput().",
  );
  for (const child of root.children) {
    if (["applicationGraph", "architectureGraph", "mapping"].some((name) => child.is(name))) continue;
    warnNotModelled([child], `<${child.name}>`, "It is skipped.");
  }
}

/** The mapping of an SDF3 document. What it does not model is listed in the source's warnings. */
export function readSdf3Mapping(root: XmlElement, options?: Sdf3Options): MappingModel {
  const mapping = root.requiredChild("mapping");
  for (const needed of ["applicationGraph", "architectureGraph"]) {
    if (!root.child(needed)) {
      mapping.fail(`A mapping needs its <${needed}> in the same file. Copy that element in before it.`);
    }
  }
  mapping.expect(["appGraph", "archGraph"], ["tile", "connection", "network"]);
  const graph = readApplicationGraph(root, options);
  const architecture = readArchitecture(root);
  const draft = new MappingDraft(openMapping(graph, architecture.platform));
  const bound = new Bindings("actor");
  for (const tile of mapping.all("tile")) readTile(draft, tile, bound);
  readConnections(draft, architecture, mapping);
  listOmissions(root, mapping);
  return draft.freeze();
}
