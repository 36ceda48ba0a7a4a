/** The applications of a mapping: the connected parts of its graph, with their names and triggers. */
import * as check from "../base/check.ts";
import { ModelError } from "../base/errors.ts";
import { nameSupply } from "../base/names.ts";
import { listOf, show } from "../base/text.ts";
import { weakComponents } from "../math/digraph.ts";
import { type Numeric, positiveRational, Rational } from "../math/rational.ts";
import type { Actor, Channel, GraphModel } from "./graph.ts";
import { actorFinder, isSwitchedOff } from "./graph_queries.ts";
import type { ApplicationNote, MappingModel, Trigger } from "./mapping.ts";
import { timingOf } from "./platform_timing.ts";
import { duration, toTime } from "./time.ts";

/** Which connected part of the graph an application is, and where its iterations begin and end. */
export interface ApplicationOptions {
  /** Any of its actors. Needed only if the name is new, and neither `source` nor `sink` is given. */
  readonly actor?: string;
  /** The actor whose first firing begins an iteration. Default: the only one without inputs, or that can start. */
  readonly source?: string;
  /** The actor whose last firing completes an iteration. Default: the only one without outputs, or awaited by none. */
  readonly sink?: string;
}

/** When an application is released. */
export interface TriggerOptions {
  /** The least time between two releases, and before the first. */
  readonly period: Numeric;
  /** How much longer each of those times may be, at most `period`. Default 0. */
  readonly jitter?: Numeric;
}

/** A connected part of the graph. */
export interface Application extends Omit<ApplicationNote, "actor"> {
  /** Their positions in the graph. */
  readonly actors: readonly number[];
}

/** The checks of {@link ApplicationOptions}. */
export const applicationChecks = { actor: check.name, source: check.name, sink: check.name };

/** Accepts {@link TriggerOptions}. */
export const aTrigger: check.Check<Trigger> = (value, where) => {
  const given = check.options(value, where, { period: positiveRational, jitter: duration });
  const [period, jitter] = [check.required(given.period, `${where}: period`, "{ period: 100 }"), given.jitter ?? 0];
  if (period.lt(jitter)) {
    check.reject(String(Rational.from(jitter)), `${where}: jitter`, `at most the period, ${period}`);
  }
  return { period: toTime(period), jitter };
};

/** Every connected part, by its first actor. One that has no name takes the graph's if it is alone, or else that actor's. */
export function applicationsOf(
  { graph, applications = [] }: Pick<MappingModel, "graph" | "applications">,
): Application[] {
  const used = graph.channels.filter((channel) => !isSwitchedOff(channel));
  const { count, component } = weakComponents(
    { nodes: graph.actors.length, from: used.map(({ from }) => from), to: used.map(({ to }) => to) },
  );
  const members = Array.from({ length: count }, (): number[] => []);
  graph.actors.forEach((_, a) => members[component[a]].push(a));
  const find = actorFinder(graph, "An application");
  const notes = new Map(applications.map(({ actor, ...note }) => [component[find(actor)], note]));
  const fresh = nameSupply(applications.map(({ name }) => name));
  return members.map((actors, part) => (
    { ...notes.get(part) ?? { name: fresh(count === 1 ? graph.name : graph.actors[actors[0]].name) }, actors }
  ));
}

/** Several graphs side by side as one. A name that occurs in more than one gets its graph's name in front. */
export function combined(graphs: readonly GraphModel[], where: string): Pick<MappingModel, "graph" | "applications"> {
  const [twice] = [...Map.groupBy(graphs, ({ name }) => name)].filter(([, same]) => same.length > 1);
  if (twice) throw new ModelError(`${where}: two applications are called ${show(twice[0])}. Use withName() on one.`);
  const renamer = (all: readonly { readonly name: string }[]) => {
    const uses = Map.groupBy(all, ({ name }) => name);
    const fresh = nameSupply(uses.keys());
    return (owner: string, name: string) => uses.get(name)!.length > 1 ? fresh(`${owner}.${name}`) : name;
  };
  const [actorName, channelName] = [graphs.flatMap((g) => g.actors), graphs.flatMap((g) => g.channels)].map(renamer);
  const [actors, channels, applications]: [Actor[], Channel[], ApplicationNote[]] = [[], [], []];
  for (const { name, actors: own, channels: links } of graphs) {
    const first = actors.length;
    for (const actor of own) actors.push({ ...actor, name: actorName(name, actor.name) });
    for (const link of links) {
      channels.push({ ...link, name: channelName(name, link.name), from: link.from + first, to: link.to + first });
    }
    if (own.length > 0) applications.push({ name, actor: actors[first].name });
  }
  return { graph: { name: listOf(graphs.map(({ name }) => name), 4), actors, channels }, applications };
}

/** For an analysis that follows fixed orders and times: a warning about all that only real-time analysis honours. */
export function unusedTiming({ platform, applications = [] }: MappingModel): string[] {
  const parts = platform.parts.flatMap((part) => {
    const options = timingOf(part).filter(([, value]) => value !== 0)
      .map(([option]) => option);
    if ("dma" in part) options.unshift("DMA copies");
    return options.length > 0 ? [`${listOf(options, 4)} of ${show(part.name)}`] : [];
  });
  const triggers = applications.filter(({ trigger }) => trigger).map(({ name }) => `the trigger of ${show(name)}`);
  const all = [...triggers, ...parts];
  const more = all.length > 3 ? "; and more" : "";
  return all.length > 0 ? [`Left out here: ${all.slice(0, 3).join("; ")}${more}. timing() takes them in.`] : [];
}
