/** The builder calls of a platform, and of a mapping onto one. */
import type { MappingModel } from "../../model/mapping.ts";
import { namesIn } from "../../model/order.ts";
import { formatOrder } from "../../model/order_syntax.ts";
import { latencyOf, type Part, type PlatformModel, type Speed } from "../../model/platform.ts";
import { timingOf } from "../../model/platform_timing.ts";
import { linkName } from "../../model/topologies.ts";
import { graphRecipe, unless } from "./graph_recipe.ts";
import { literal } from "./literals.ts";
import { type Call, Recipe } from "./recipe.ts";

function speedOptions(speed: Speed): Record<string, unknown> {
  return { latency: unless(latencyOf(speed), 0), bandwidth: speed.bandwidth };
}

function partCall(part: Part): Call {
  if (part.kind === "link") {
    const { name, connects, directed } = part;
    if (part.bridge) {
      return ["bridge", ...connects, { name: unless(name, linkName(connects, true)), ...speedOptions(part) }];
    }
    const options = { name: unless(name, linkName(connects, directed)), directed: unless(directed, false) };
    return ["link", ...connects, { ...options, ...speedOptions(part) }];
  }
  if (part.kind === "bus") {
    const options = { connects: part.connects, ...speedOptions(part), ...Object.fromEntries(timingOf(part)) };
    return [part.dma ? "dma" : "bus", part.name, options];
  }
  if (part.kind === "memory") return ["memory", part.name, { size: part.size, ...speedOptions(part) }];
  const { kind, name, ...options } = part;
  return [kind, name, options];
}

/** Like parts with the names that `processors()` or `clusters()` would give them become one such call. */
function partCalls(parts: readonly Part[]): Call[] {
  const runs: { call: Call; count: number; likeness?: string }[] = [];
  const numbered = { processor: 0, cluster: 0 };
  for (const part of parts) {
    const call = partCall(part);
    let likeness: string | undefined;
    if ((part.kind === "processor" || part.kind === "cluster") && part.name === part.kind[0] + numbered[part.kind]) {
      numbered[part.kind]++;
      likeness = part.kind + literal(call[2]);
    }
    if (likeness !== undefined && runs.at(-1)?.likeness === likeness) runs[runs.length - 1].count++;
    else runs.push({ call, count: 1, likeness });
  }
  return runs.map(({ call, count }) => count === 1 ? call : [`${call[0]}s`, count, call[2]]);
}

/** What rebuilds the platform. */
export function platformRecipe({ name, parts, network }: PlatformModel): Recipe {
  const speed = network && { latency: latencyOf(network), bandwidth: network.bandwidth };
  return new Recipe(name, [["platform", name], ...partCalls(parts), ...speed ? [["network", speed] as const] : []]);
}

/** The assignments that the orders do not make. */
function assignCalls({ places, orders, platform }: MappingModel): Call[] {
  const processors = new Set(platform.parts.filter(({ kind }) => kind === "processor").map(({ name }) => name));
  const implied = new Map(
    [...orders].flatMap(([place, order]) => processors.has(place) ? namesIn(order).map((actor) => [actor, place]) : []),
  );
  const open = [...places.keys()].filter((actor) => implied.get(actor) !== places.get(actor));
  return [...Map.groupBy(open, (actor) => places.get(actor))]
    .map(([place, actors]) => ["assign", actors.length === 1 ? actors[0] : actors, place]);
}

/** What rebuilds the mapping, its graph and its platform. */
export function mappingRecipe(model: MappingModel): Recipe {
  const { graph, platform, replicas = [], orders, together, routes, storage, period, applications = [] } = model;
  return new Recipe(`${graph.name} on ${platform.name}`, [
    ["mapping", graphRecipe(graph), platformRecipe(platform)],
    ...[...replicas].map(([actor, turns]): Call => ["replicate", actor, turns]),
    ...[...orders].map(([resource, order]): Call => ["order", resource, formatOrder(order)]),
    ...assignCalls(model),
    ...together.map((actors): Call => ["colocate", actors]),
    ...[...routes].map(([channel, devices]): Call => ["route", channel, devices]),
    ...[...storage].map(([channel, { memory, address }]): Call => ["store", channel, memory, { address }]),
    ...period ? [["withPeriod", period] as const] : [],
    ...applications.flatMap(({ name, actor, source, sink, trigger }): Call[] => [
      ["application", name, { actor, source, sink }],
      ...trigger ? [["trigger", name, { period: trigger.period, jitter: unless(trigger.jitter, 0) }] as const] : [],
    ]),
  ]);
}
