/** The drawing of a dataflow graph. */
import { plural } from "../base/text.ts";
import { actorLines, rateLabels } from "../io/dot.ts";
import type { Actor, Channel, GraphModel } from "../model/graph.ts";
import { drawNetwork } from "./draw/network.ts";
import { type Figure, figure } from "./figure.ts";
import { ROLE_TONES } from "./palette.ts";
import type { Grouped } from "./spec/common.ts";
import type { NetworkCluster, NetworkEdge, NetworkNode, NetworkSpec } from "./spec/network.ts";

/** What a result adds to the drawing of its graph. The title defaults to the graph's name. */
export interface GraphFigureOptions extends Partial<Grouped> {
  /** The actors and channels to stress, by name. The ends of a marked channel are marked too. */
  readonly marked?: { readonly actors?: Iterable<string>; readonly channels?: Iterable<string> };
  /** The group that colours an actor; by default its role. */
  readonly groupOf?: (actor: Actor, position: number) => string | undefined;
  /** The id of the outline round an actor. */
  readonly clusterOf?: (actor: Actor, position: number) => string | undefined;
  /** Labels, colours and nesting for those outlines. */
  readonly clusters?: readonly NetworkCluster[];
  /** A few characters on an actor's corner, such as its repetitions. */
  readonly badgeOf?: (actor: Actor, position: number) => string | undefined;
  /** A further line in an actor's box. */
  readonly actorNote?: (actor: Actor, position: number) => string | undefined;
  /** A further line on a channel, such as the tokens that it lacks. */
  readonly channelNote?: (channel: Channel, position: number) => string | undefined;
  /** What replaces parts of an actor's look, where it stands for something else. */
  readonly lookOf?: (actor: Actor, position: number) => Pick<NetworkNode, "details" | "group" | "shape"> | undefined;
  readonly layout?: NetworkSpec["layout"];
  readonly tokenLabel?: NetworkSpec["tokenLabel"];
}

const MOST_PHASE_ENTRIES = 7;
const MOST_NAMED_CHANNELS = 16;

/** An actor as a node whose id is its name. */
export function actorNode(actor: Actor): NetworkNode {
  return { id: actor.name, details: actorLines(actor, MOST_PHASE_ENTRIES), group: actor.role };
}

function isUnitRate({ produce, consume, threshold, initialProduce, initialConsume }: Channel): boolean {
  return !threshold && !initialProduce && !initialConsume &&
    [produce, consume].every((rates) => rates.every((rate) => rate === 1));
}

/** A channel as an edge between actors' names. Rates of 1 at both ends go without saying. */
export function channelEdge({ actors }: GraphModel, channel: Channel): NetworkEdge {
  const { produce, consume } = rateLabels(channel, MOST_PHASE_ENTRIES);
  return {
    from: actors[channel.from].name,
    to: actors[channel.to].name,
    ...(isUnitRate(channel) ? {} : { fromLabel: produce, toLabel: consume }),
    label: channel.capacity === undefined ? undefined : `capacity ${channel.capacity}`,
    tokens: channel.tokens,
    dashed: channel.role !== undefined,
    group: channel.role,
  };
}

/** The name of a channel of a small graph, unless it is one of the "a->b" that the arrow itself tells. */
function shownName({ channels }: GraphModel, { name, role }: Channel): string | undefined {
  return channels.length <= MOST_NAMED_CHANNELS && role === undefined && !name.includes("->") ? name : undefined;
}

/** The limit on concurrent firings, if several actors all have the same. It is then said once, and not in every box. */
function sharedConcurrency({ actors }: GraphModel): number | undefined {
  const limit = actors[0]?.concurrency;
  return actors.length > 1 && actors.every(({ concurrency }) => concurrency === limit) ? limit : undefined;
}

/** The graph as nodes and edges. */
export function graphNetwork(model: GraphModel, options: GraphFigureOptions = {}): NetworkSpec {
  const { marked, groupOf, clusterOf, badgeOf, actorNote, channelNote, lookOf, ...rest } = options;
  const markedActors = new Set(marked?.actors);
  const markedChannels = new Set(marked?.channels);
  const sharedLimit = sharedConcurrency(model);
  const edges = model.channels.map((channel, c): NetworkEdge => {
    const edge = channelEdge(model, channel);
    const [name, note] = [shownName(model, channel), channelNote?.(channel, c)];
    const label = [note?.split(/[\s:,]/).includes(name ?? "") ? "" : name, edge.label, note].filter(Boolean).join("\n");
    if (markedChannels.has(channel.name)) markedActors.add(edge.from).add(edge.to);
    return { ...edge, label, marked: markedChannels.has(channel.name) };
  });
  const nodes = model.actors.map((actor, a): NetworkNode => {
    const plain = actorNode(sharedLimit === undefined ? actor : { ...actor, concurrency: undefined });
    const node = { ...plain, ...lookOf?.(actor, a) };
    const note = actorNote?.(actor, a);
    return {
      ...node,
      details: note ? [...node.details ?? [], note] : node.details,
      group: groupOf ? groupOf(actor, a) : node.group,
      cluster: clusterOf?.(actor, a),
      badge: badgeOf?.(actor, a),
      marked: markedActors.has(actor.name),
    };
  });
  const limit = sharedLimit === undefined ? "" : `Each actor runs ${plural(sharedLimit, "firing")} at a time.`;
  const note = `${limit} ${options.note ?? ""}`.trim();
  const roles = new Set([...nodes, ...edges].map(({ group }) => group));
  const colors = { ...Object.fromEntries([...ROLE_TONES].filter(([role]) => roles.has(role))), ...rest.colors };
  return { ...rest, colors, note, title: options.title ?? model.name, nodes, edges, nouns: ["actor", "channel"] };
}

/** The graph with its times, rates, tokens and capacities. */
export function graphFigure(model: GraphModel, options: GraphFigureOptions = {}): Figure {
  return figure({
    title: options.title ?? model.name,
    draw: (width) => drawNetwork(graphNetwork(model, options), width),
  });
}
