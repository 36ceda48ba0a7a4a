/** The builder calls of a hierarchy. A subgraph that is used many times is built once. */
import {
  definitions,
  type DelayEnd,
  type HierarchyModel,
  type Interface,
  type NestedChannel,
  type Pairs,
  type Parameter,
  type Timing,
} from "../../model/hierarchy.ts";
import { tokenTypes } from "../../model/hierarchy_paths.ts";
import { shortPort, unless } from "./graph_recipe.ts";
import { type Call, Recipe } from "./recipe.ts";

function asMap<T>(entries: Pairs<T> | undefined): Map<string, T> | undefined {
  return entries && new Map(entries);
}

function parameterCall({ name, input, ...options }: Parameter): Call {
  const bare = Object.keys(options).join() === "value";
  return [input ? "configInput" : "parameter", name, bare ? options.value : options];
}

function interfaceCall({ name, direction, rate }: Interface): Call {
  return direction === "config" ? ["configOutput", name] : [direction, name, { rate: unless(rate, 1) }];
}

function shortEnd(end: DelayEnd | undefined): unknown {
  return end && (end.rate === undefined && !end.port ? end.actor : { ...end, port: shortPort(end.port) });
}

function channelCall({ name, from, to, fromPort, toPort, setter, getter, ...rest }: NestedChannel): Call {
  return ["channel", from, to, {
    name: unless(name, `${from}->${to}`),
    ...rest,
    fromPort: shortPort(fromPort),
    toPort: shortPort(toPort),
    setter: shortEnd(setter),
    getter: shortEnd(getter),
  }];
}

/** One call per run of timings for one type, since their order decides which type is an actor's first. */
function timingCalls(timings: readonly Timing[]): Call[] {
  const runs: { type?: string; times: Map<string, unknown> }[] = [];
  for (const { path, type, time } of timings) {
    if (runs.length === 0 || runs[runs.length - 1].type !== type) runs.push({ type, times: new Map() });
    runs[runs.length - 1].times.set(path, time);
  }
  return runs.map(({ type, times }) => ["withTimes", times, { type }]);
}

function levelRecipe(model: HierarchyModel, below: ReadonlyMap<HierarchyModel, Recipe>): Recipe {
  const { name, concurrency, persistence, totals, processorType, settings, tokenSizes } = model;
  const ifAny = (method: string, pairs: Pairs<unknown>): Call[] => pairs.length > 0 ? [[method, asMap(pairs)]] : [];
  // A file may hold sizes that match nothing. They have no effect, and the builder refuses them.
  const types = tokenSizes.length > 0 ? tokenTypes(model) : undefined;
  return new Recipe(name, [
    ["hierarchy", name, { concurrency, persistence, totals }],
    ...model.parameters.map(parameterCall),
    ...model.interfaces.map(interfaceCall),
    ...model.actors.map(({ name, subgraph, ...rest }): Call => {
      const options = { ...rest, times: asMap(rest.times), parameters: asMap(rest.parameters) };
      return subgraph ? ["subgraph", name, below.get(subgraph), options] : ["actor", name, options];
    }),
    ...model.channels.map(channelCall),
    ...timingCalls(model.timings),
    ...ifAny("withParameters", settings),
    ...ifAny("withTokenSizes", tokenSizes.filter(([type]) => types!.has(type))),
    ...processorType === undefined ? [] : [["withProcessorType", processorType] as const],
  ]);
}

/** What rebuilds the hierarchy. */
export function hierarchyRecipe(top: HierarchyModel): Recipe {
  const recipes = new Map<HierarchyModel, Recipe>();
  for (const model of definitions(top)) recipes.set(model, levelRecipe(model, recipes));
  return recipes.get(top)!;
}
