/** What each tile runs and in which order, with the capacities and ends that a mapping leaves open. */
import { LimitError, ModelError } from "../../base/errors.ts";
import { listOf, show } from "../../base/text.ts";
import { Rational } from "../../math/rational.ts";
import type { Application } from "../../model/applications.ts";
import type { GraphModel } from "../../model/graph.ts";
import { isSwitchedOff } from "../../model/graph_queries.ts";
import type { MappingModel } from "../../model/mapping.ts";
import { partsOf, type Processor, refuseClusters } from "../../model/platform.ts";
import { designOf } from "../scheduling/design.ts";
import { orderDesign } from "../scheduling/scheduled.ts";
import type { Lane } from "./system.ts";

/** The static order of one processor. */
export interface Program extends Omit<Lane, "tile"> {
  readonly processor: Processor;
}

const MOST_COUNTED = 2 ** 26;

/** A count as the state holds it. */
export function counted(count: number | bigint, what: () => string): number {
  if (count < MOST_COUNTED) return Number(count);
  throw new LimitError(
    `${what()} is ${count}, but real-time analysis counts only to 2^26. Use larger tokens or firings.`,
  );
}

/** The graph in which a channel without a capacity holds its initial tokens and those of one iteration. */
export function withBoundedBuffers(graph: GraphModel, firings: readonly bigint[], where: string): GraphModel {
  const channels = graph.channels.map((channel) => {
    const capacity = channel.capacity ?? BigInt(channel.tokens) + firings[channel.from] * BigInt(channel.produce[0]);
    return { ...channel, capacity: counted(capacity, () => `${where}: the capacity of channel ${show(channel.name)}`) };
  });
  return { ...graph, channels };
}

/** The mapping on its processors alone, where tokens move in no time. */
export function onProcessorsAlone(mapping: MappingModel): MappingModel {
  const parts = partsOf(mapping.platform, "processor");
  const names = new Set(parts.map(({ name }) => name));
  const orders = new Map([...mapping.orders].filter(([name]) => names.has(name)));
  return {
    ...mapping,
    platform: { name: mapping.platform.name, parts },
    orders,
    routes: new Map(),
    storage: new Map(),
  };
}

/** The order of every processor in use, and the processors whose order the list scheduler chose. */
export function programsOf(mapping: MappingModel, where: string): { programs: Program[]; listed: string[] } {
  const [replicated] = mapping.replicas?.keys() ?? [];
  if (replicated !== undefined) {
    throw new ModelError(`${where}: actor ${show(replicated)} is replicated. Assign it to one processor.`);
  }
  refuseClusters(mapping.platform, where);
  const alone = onProcessorsAlone(mapping);
  const design = designOf(alone, where);
  const sequences = new Map(orderDesign(design).sequences.map((sequence) => [sequence.resource, sequence]));
  const processors = new Map(partsOf(alone.platform, "processor").map((processor) => [processor.name, processor]));
  const programs = design.resources.map(({ name, parties }): Program => {
    // The list scheduler finds no order where all deadlock, so any will show that.
    const { prefix = [], span = Rational.of(1), loop } = sequences.get(name) ?? {};
    if (prefix.length > 0) {
      throw new ModelError(
        `${where}: the order of ${show(name)} has a prefix. Drop it, and use initial tokens instead. ` +
          'If findMapping() chose that order, pass it a priority such as "critical-path".',
      );
    }
    const turns = loop ?? [...parties.values()].map((party) => ({ party, count: design.firings[party.actor] }));
    const what = () => `${where}: a count in the order of ${show(name)}`;
    const runs = turns.map(({ party, count }) => ({ task: party.actor, count: counted(count, what) }));
    return { processor: processors.get(name)!, runs, span };
  });
  const open = design.resources.filter(({ name, parties }) => parties.size > 1 && !alone.orders.has(name));
  return { programs, listed: open.map(({ name }) => name) };
}

/** The source and the sink of each application. Throws if one was not named, and is not the only candidate. */
export function endsOfApplications(
  { actors, channels }: GraphModel,
  applications: readonly Application[],
  firings: readonly bigint[],
  where: string,
): { source: number; sink: number }[] {
  // A channel whose initial tokens last for a whole iteration joins one iteration to a later one.
  const forward = channels.filter((channel) =>
    !isSwitchedOff(channel) && channel.from !== channel.to &&
    channel.tokens < firings[channel.to] * BigInt(channel.consume[0])
  );
  const starving = forward.filter(({ tokens, consume }) => tokens < consume[0]);
  const excluded = (links: typeof forward, end: "from" | "to") => new Set(links.map((channel) => channel[end]));
  const rules = {
    source: [channels.filter(({ from, to }) => from !== to), forward, starving].map((links) => excluded(links, "to")),
    sink: [channels.filter(({ from, to }) => from !== to), forward, starving].map((links) => excluded(links, "from")),
  };
  return applications.map((application) => {
    const end = (role: "source" | "sink"): number => {
      const named = application[role];
      if (named !== undefined) return application.actors.find((a) => actors[a].name === named)!;
      const candidates = rules[role].map((out) => application.actors.filter((a) => !out.has(a)))
        .find((found) => found.length > 0) ?? [application.actors.at(role === "source" ? 0 : -1)!];
      if (candidates.length === 1) return candidates[0];
      const names = candidates.map((a) => show(actors[a].name));
      throw new ModelError(
        `${where}: application ${show(application.name)} needs one ${role}, but has ${listOf(names)}. ` +
          `Choose with application(${show(application.name)}, { ${role}: ${names[0]} }).`,
      );
    };
    return { source: end("source"), sink: end("sink") };
  });
}
