/** How a mapping shows itself. */
import { SluiceError } from "../../base/errors.ts";
import { listOf, plural } from "../../base/text.ts";
import type { MappingModel } from "../../model/mapping.ts";
import { formatOrder } from "../../model/order_syntax.ts";
import { type Part, partsOf } from "../../model/platform.ts";
import { bind } from "../../transform/bind.ts";
import { actorOnType } from "../../transform/processor_type.ts";
import { addTransfers } from "../../transform/transfers.ts";
import { column, type Figure, graphFigure, networkFigure } from "../figures.ts";
import { placePalette } from "../palette.ts";
import type { Presentation } from "../presentation.ts";
import { shorten, wrap } from "../words.ts";
import { delayText, platformNetwork } from "./platform.ts";

const [MOST_LINES, MOST_NOTES] = [4, 8];

/** A text as a few short lines of a box. */
function boxLines(text: string): string[] {
  const lines = text ? wrap(shorten(text, 400), 190) : [];
  return lines.length > MOST_LINES ? [...lines.slice(0, MOST_LINES - 1), "…"] : lines;
}

/** The actors on each processor and cluster, the channels on each link and bus, and the buffers in each memory. */
function usersOf(mapping: MappingModel): Map<string, Set<string>> {
  const users = new Map<string, Set<string>>();
  const add = (part: string, user: string) => users.set(part, (users.get(part) ?? new Set<string>()).add(user));
  mapping.places.forEach((place, actor) => add(place, actor));
  mapping.replicas?.forEach((turns, actor) => turns.forEach((place) => add(place, actor)));
  const memories = new Set(mapping.platform.parts.filter(({ kind }) => kind === "memory").map(({ name }) => name));
  mapping.storage.forEach(({ memory }, channel) => memories.has(memory) && add(memory, channel));
  mapping.routes.forEach((route, channel) => route.forEach((device) => add(device, channel)));
  try {
    for (const { name, hops } of addTransfers(mapping, bind(mapping, ""), "").transfers) {
      for (const device of new Set(hops.flatMap(({ route }) => route))) add(device, name);
    }
  } catch (error) {
    // An unfinished mapping has no routes yet, and is drawn without them.
    if (!(error instanceof SluiceError)) throw error;
  }
  return users;
}

/** What has been said about each application, a line for each. */
function applicationLines({ applications = [] }: MappingModel): string[] {
  return applications.slice(0, MOST_NOTES).map(({ name, source, sink, trigger }) => {
    const ends = `${source ? ` from ${source}` : ""}${sink ? ` to ${sink}` : ""}`;
    const jitter = trigger?.jitter ? ` with jitter ${delayText(trigger.jitter)}` : "";
    return `Application ${name}${ends} ${
      trigger ? `is released every ${delayText(trigger.period)}${jitter}` : "runs freely"
    }.`;
  });
}

function mappingFigure(mapping: MappingModel): Figure {
  const { graph, platform, places, replicas, orders } = mapping;
  const users = usersOf(mapping);
  const lines = ({ name }: Part) =>
    boxLines(orders.has(name) ? formatOrder(orders.get(name)!) : listOf([...users.get(name) ?? []], 12));
  const types = new Map(partsOf(platform, "processor").map(({ name, type }) => [name, type]));
  const actors = graph.actors.map((actor) => actorOnType(actor, types.get(places.get(actor.name) ?? "")));
  const hardware = platformNetwork(platform, lines);
  const note = `Each part lists its order, or else its users. Unused parts are dashed. ${hardware.note}`;
  const kind = types.size > 0 ? "processor" : "cluster";
  return column([
    graphFigure({ ...graph, actors }, {
      ...placePalette(platform, kind),
      title: `${graph.name} by ${kind}`,
      note: applicationLines(mapping).join(" ") || undefined,
      clusterOf: ({ name }) => places.get(name),
      actorNote: ({ name }) =>
        replicas?.has(name) ? `on ${listOf([...new Set(replicas.get(name))], 4)} in turn` : undefined,
    }),
    networkFigure({ ...hardware, title: `${platform.name} running ${graph.name}`, note }),
  ]);
}

/** How much is decided, the graph and the platform with those decisions, and a row per actor. */
export function presentMapping(mapping: MappingModel, warnings: readonly string[] = []): Presentation {
  const { graph, platform, places, replicas, orders } = mapping;
  const assigned = `${places.size + (replicas?.size ?? 0)} of ${plural(graph.actors.length, "actor")} assigned`;
  return {
    finding: `${graph.name} on ${platform.name}: ${assigned}${
      orders.size > 0 ? `, with ${plural(orders.size, "order")}` : ""
    }.`,
    notes: [
      ...[...orders].slice(0, MOST_NOTES).map(([name, order]) => `${name}: ${shorten(formatOrder(order), 160)}`),
      ...orders.size > MOST_NOTES ? [`The property orders has all ${orders.size}.`] : [],
      ...applicationLines(mapping),
      ...warnings.map((warning) => `Warning: ${warning}`),
    ],
    figure: () => mappingFigure(mapping),
    rows: () =>
      graph.actors.map(({ name }) => ({
        actor: name,
        place: replicas?.get(name)?.join(", ") ?? places.get(name) ?? null,
      })),
  };
}
