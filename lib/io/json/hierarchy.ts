/** Hierarchies in our own JSON. Each distinct graph is written once, with the options that the builder takes. */
import * as check from "../../base/check.ts";
import { lookUp, nameSupply } from "../../base/names.ts";
import { listOf, show } from "../../base/text.ts";
import { amount } from "../../model/expression_value.ts";
import { concurrencyLimit } from "../../model/graph_options.ts";
import {
  DEEPEST,
  definitions,
  type DelayEnd,
  type HierarchyModel,
  type NestedActor,
  type NestedChannel,
  type Pairs,
} from "../../model/hierarchy.ts";
import { HierarchyDraft } from "../../model/hierarchy_draft.ts";
import * as options from "../../model/hierarchy_options.ts";
import { toPlainJson } from "../plain_json.ts";
import { at, failAt } from "../source.ts";
import { type Fields, fields, type JsonObject } from "./envelope.ts";
import { portToJson, unlimitedIfNull } from "./graph.ts";
import type { JsonDocument } from "./parse.ts";
import { actorOptionsOf, typedTimesToJson } from "./times.ts";

function asMap<T>(entries: Pairs<T> | undefined): Map<string, T> | undefined {
  return entries?.length ? new Map(entries) : undefined;
}

function unlessEmpty<T>(items: readonly T[]): readonly T[] | undefined {
  return items.length > 0 ? items : undefined;
}

// Every key is spelt out here, so that the format does not change with the model, or with the order of a user's options.

function actorEntry(actor: NestedActor, keys: ReadonlyMap<HierarchyModel, string>): object {
  const { name, subgraph, parameters, time, bestTime, times, concurrency, memory, kind, role } = actor;
  return {
    name,
    subgraph: subgraph && keys.get(subgraph),
    parameters: asMap(parameters),
    time,
    bestTime,
    times: times && typedTimesToJson(times.map(([type, typed]) => [type, toPlainJson(typed)]), time !== undefined),
    concurrency: concurrency === Infinity ? null : concurrency,
    memory,
    kind,
    role,
  };
}

function endEntry(end: DelayEnd | undefined): object | undefined {
  return end && { actor: end.actor, rate: end.rate, port: portToJson(end.port) };
}

function channelEntry(channel: NestedChannel): object {
  const { name, from, to, produce, consume, tokens, capacity, tokenSize, tokenType, role, persistence } = channel;
  return {
    ...{ name, from, to, produce, consume, tokens, capacity, tokenSize, tokenType },
    fromPort: portToJson(channel.fromPort),
    toPort: portToJson(channel.toPort),
    role,
    persistence,
    setter: endEntry(channel.setter),
    getter: endEntry(channel.getter),
  };
}

function graphEntry(model: HierarchyModel, keys: ReadonlyMap<HierarchyModel, string>): object {
  const { name, concurrency, persistence, totals, processorType, parameters, interfaces, timings } = model;
  return {
    name,
    concurrency: concurrency === Infinity ? undefined : concurrency,
    persistence,
    totals,
    processorType,
    parameters: unlessEmpty(parameters)
      ?.map(({ name, input, value, domain, setBy, port }) => ({ name, input, value, domain, setBy, port })),
    interfaces: unlessEmpty(interfaces)?.map(({ name, direction, rate }) => ({ name, direction, rate })),
    actors: model.actors.map((actor) => actorEntry(actor, keys)),
    channels: model.channels.map(channelEntry),
    timings: unlessEmpty(timings)?.map(({ path, type, time }) => ({ path, type, time })),
    settings: asMap(model.settings),
    tokenSizes: asMap(model.tokenSizes),
  };
}

/** The top graph, with every graph below it under `subgraphs`, by a key that actors refer to. */
export function hierarchyToJson(top: HierarchyModel): JsonObject {
  const fresh = nameSupply();
  const keys = new Map(definitions(top).slice(0, -1).map((model) => [model, fresh(model.name)]));
  const subgraphs = asMap([...keys].map(([model, key]) => [key, graphEntry(model, keys)]));
  return toPlainJson({ ...graphEntry(top, keys), subgraphs }) as JsonObject;
}

const graphChecks = {
  name: check.name,
  concurrency: concurrencyLimit,
  processorType: check.name,
  ...options.semanticsChecks,
  parameters: check.list(fields),
  interfaces: check.list(fields),
  actors: check.list(fields),
  channels: check.list(fields),
  timings: check.list(fields),
  settings: check.byName(amount),
  tokenSizes: check.byName(check.natural),
};

const interfaceChecks = { direction: check.oneOf(["input", "output", "config"]), rate: options.count };

function readGraph(body: Fields, document: JsonDocument, subgraphOf: (key: string, use: Fields) => HierarchyModel) {
  const { parameters, interfaces, actors, channels, timings, settings, tokenSizes, ...header } = at(
    document.locate(body),
    () => check.options(unlimitedIfNull(body, "concurrency"), "The graph", graphChecks),
  );
  const draft = new HierarchyDraft({ name: "hierarchy", ...header });
  const each = (entries: Fields[] = [], read: (entry: Fields) => void) =>
    entries.forEach((entry) => at(document.locate(entry), () => read(entry)));
  each(parameters, ({ name, input = false, ...rest }) => {
    const word = options.identifier(name, "A parameter's name");
    const where = `Parameter ${show(word)}`;
    draft.addParameter({ name: word, ...options.parameterSpec(rest, where, check.flag(input, `${where}: input`)) });
  });
  each(interfaces, ({ name, ...rest }) => {
    const where = `Interface ${show(check.name(name, "An interface's name"))}`;
    const { direction, rate = 1 } = check.options(rest, where, interfaceChecks);
    const side = check.required(direction, `${where}: direction`, '"direction": "input"');
    draft.addInterface({ name: name as string, direction: side, rate });
  });
  each(actors, (entry) => {
    const { name, subgraph, ...rest } = entry;
    const where = `Actor ${show(check.name(name, "An actor's name"))}`;
    const given = actorOptionsOf(name as string, rest, document.locate(entry));
    const spec = subgraph === undefined ? options.nestedActorSpec(given, where) : {
      subgraph: subgraphOf(check.name(subgraph, `${where}: subgraph`), entry),
      ...options.subgraphSpec(given, where),
    };
    draft.addActor(name as string, spec);
  });
  each(channels, ({ from, to, ...rest }) => {
    const [source, target] = [check.name(from, "A channel's from"), check.name(to, "A channel's to")];
    draft.addChannel(
      source,
      target,
      options.nestedChannelSpec(unlimitedIfNull(rest, "capacity"), `Channel from ${show(source)} to ${show(target)}`),
    );
  });
  each(timings, ({ path, time, ...rest }) => {
    const where = `The timing of ${show(check.name(path, "A timing's path"))}`;
    const typed = check.options(rest, where, { type: check.name });
    draft.setTiming({ path: path as string, ...typed, time: options.phasedTime(time, `${where}: time`) });
  });
  settings?.forEach((value, path) => draft.settings.set(path, value));
  tokenSizes?.forEach((size, type) => draft.tokenSizes.set(type, size));
  return draft.freeze();
}

/** Reads what {@link hierarchyToJson} wrote. `body` is a part of `document`, whose places the errors give. */
export function hierarchyFromJson({ subgraphs = {}, ...top }: Fields, document: JsonDocument): HierarchyModel {
  const bodies = at(document.locate(subgraphs), () => check.byName(fields)(subgraphs, "subgraphs"));
  const built = new Map<string, HierarchyModel>();
  const open: { key: string; actor: string }[] = [];
  const subgraphOf = (key: string, use: Fields): HierarchyModel => {
    const actor = String(use.name);
    const path = show([...open.map((step) => step.actor), actor].join("/"));
    const body = lookUp(bodies, key, "subgraph", `Actor ${path}`);
    const again = open.findIndex((step) => step.key === key);
    if (again >= 0 || open.length >= DEEPEST) {
      const cycle = listOf(open.slice(again).map((step) => show(step.key)));
      const problem = again >= 0 ? `makes the hierarchy recursive, through ${cycle}` : `nests over ${DEEPEST} levels`;
      failAt(document.locate(use), `Actor ${path} ${problem}. Give it another subgraph.`);
    }
    if (!built.has(key)) {
      open.push({ key, actor });
      built.set(key, readGraph(body, document, subgraphOf));
      open.pop();
    }
    return built.get(key)!;
  };
  return readGraph(top, document, subgraphOf);
}
