/** From a parameterised hierarchy to a static one: every level evaluated and balanced, once per set of values. */
import { LimitError, ModelError } from "../../base/errors.ts";
import { lookUp } from "../../base/names.ts";
import { listOf, show, suggest } from "../../base/text.ts";
import { definitions, type HierarchyModel, pathTo } from "../../model/hierarchy.ts";
import { actorsByName, descend } from "../../model/hierarchy_rules.ts";
import { Instance } from "../../transform/hierarchy/instance.ts";
import { outline } from "../../transform/hierarchy/outline.ts";
import { type Level, solveLevel } from "./level.ts";

/** A level with all the levels below it. */
export interface Nest extends Level<Nest> {}

/** A static hierarchy. */
export interface Resolved {
  readonly top: Nest;
  /** The distinct levels, each after its subgraphs. */
  readonly levels: readonly Nest[];
  readonly warnings: readonly string[];
}

const MOST_LEVELS = 100_000;

/** Returns a function that runs `build` once per graph and set of parameter values. */
export function perConfiguration<T>(build: (instance: Instance) => T): (instance: Instance) => T {
  const known = new Map<HierarchyModel, Map<string, T>>();
  return (instance) => {
    const { definition, key } = instance;
    if (!known.has(definition)) known.set(definition, new Map());
    const built = known.get(definition)!;
    if (!built.has(key)) built.set(key, build(instance));
    return built.get(key)!;
  };
}

/** A warning for each timing that names no actor. */
export function strayTimings(model: HierarchyModel): string[] {
  const warnings = definitions(model).flatMap((owner) =>
    owner.timings.flatMap(({ path }) => {
      const { graph, rest } = descend(owner, path);
      const actor = actorsByName(graph).get(rest);
      if (actor && !actor.subgraph) return [];
      const hint = actor ? "It is a subgraph: time its actors." : suggest(rest, actorsByName(graph).keys(), "actors");
      return [`The timing for ${show(path)} matches no actor of ${show(graph.name)}, and is ignored. ${hint}`];
    })
  );
  return [...new Set(warnings)];
}

function assumptions(instance: Instance): string[] {
  return instance.definition.parameters.filter(({ name, setBy }) => setBy !== undefined && !instance.isFixed(name))
    .map(({ name, setBy }) =>
      `${show(setBy)} sets ${pathTo(instance.path, name)} at run time. This answer holds for the value ` +
      `${instance.lookup(name)}; choose another with withParameters().`
    );
}

const resolved = new WeakMap<HierarchyModel, Resolved>();

/** Evaluates and balances every level. The work grows with the distinct levels, not with how often they are used. */
export function resolve(model: HierarchyModel): Resolved {
  const earlier = resolved.get(model);
  if (earlier) return earlier;
  const levels: Nest[] = [];
  const warnings = strayTimings(model);
  const visit: (instance: Instance) => Nest = perConfiguration((instance) => {
    if (levels.length >= MOST_LEVELS) {
      throw new LimitError(
        `Subgraph ${show(instance.path)} is one of over ${MOST_LEVELS} with different parameter values. ` +
          "Let more uses of a subgraph share their values.",
      );
    }
    for (const { name } of instance.definition.parameters) instance.lookup(name);
    warnings.push(...assumptions(instance));
    const level = solveLevel(instance, outline(instance));
    const nodes = level.nodes.map((node) => ({ ...node, child: node.child && visit(node.child) }));
    levels.push({ ...level, nodes });
    return levels.at(-1)!;
  });
  resolved.set(model, { top: visit(new Instance(model)), levels, warnings });
  return resolved.get(model)!;
}

/** The static hierarchy, for an analysis `where` that has no meaning without an iteration. */
export function requireConsistent(model: HierarchyModel, where: string): Resolved {
  const result = resolve(model);
  const { graph, conflict } = result.levels.find((level) => level.conflict) ?? {};
  if (!graph || !conflict) return result;
  throw new ModelError(
    `${where}: graph ${show(graph.name)} is inconsistent, so it has no iteration. The rates of ` +
      `${listOf(conflict.channels.map(show))} multiply to ${conflict.gain} round their cycle instead of 1. ` +
      "Correct one of them; consistency() draws it.",
  );
}

/** Returns a function that runs `compute` once per level. */
export function perLevel<T>(compute: (level: Nest) => T): (level: Nest) => T {
  const known = new Map<Nest, T>();
  return (level) => {
    if (!known.has(level)) known.set(level, compute(level));
    return known.get(level)!;
  };
}

/** The distinct levels from `top` down, each after its subgraphs. */
export function levelsBelow(top: Nest): Nest[] {
  const seen = new Set<Nest>();
  const visit = (level: Nest): void => {
    for (const { child } of level.nodes) if (child && !seen.has(child)) visit(child);
    seen.add(level);
  };
  visit(top);
  return [...seen];
}

/** The level of the subgraph at `path` below `top`. */
export function levelAt(top: Nest, path: string, where: string): Nest {
  const inner = new Map(top.nodes.flatMap(({ child }, a) => child ? [[top.graph.actors[a].name, child]] : []));
  const step = inner.has(path) ? undefined : [...inner.keys()].find((name) => path.startsWith(`${name}/`));
  return step ? levelAt(inner.get(step)!, path.slice(step.length + 1), where) : lookUp(inner, path, "subgraph", where);
}

/** One use of a level. */
export interface Use {
  readonly path: string;
  readonly level: Nest;
  /** Its firings per iteration of the top graph. */
  readonly repeats: bigint;
}

/** Every use of a level, from the top down. Subgraphs that are used often can make these exponentially many. */
export function* usesOf(top: Nest): Generator<Use> {
  const uses: Use[] = [{ path: "", level: top, repeats: 1n }];
  for (const use of uses) {
    yield use;
    const { graph, nodes, firings } = use.level;
    nodes.forEach(({ child }, a) => {
      const repeats = use.repeats * (firings[a] ?? 1n);
      if (child) uses.push({ path: pathTo(use.path, graph.actors[a].name), level: child, repeats });
    });
  }
}

const MOST_PATHS = 1_000_000;

/** One value per actor and subgraph of the whole hierarchy, keyed by path. Idle actors are left to the caller. */
export function byPath<T>(top: Nest, value: (use: Use, actor: number) => T, idle: T): Record<string, T> {
  const entries: [string, T][] = [];
  for (const use of usesOf(top)) {
    const { graph, nodes } = use.level;
    nodes.forEach(({ type }, a) => {
      if (type === "actor") entries.push([pathTo(use.path, graph.actors[a].name), value(use, a)]);
    });
    for (const name of use.level.idle) entries.push([pathTo(use.path, name), idle]);
    if (entries.length > MOST_PATHS) {
      throw new LimitError(
        `${show(top.graph.name)} has over ${MOST_PATHS} actors when each use of a subgraph counts. ` +
          "Read the result's levels, which list each subgraph once.",
      );
    }
  }
  return Object.fromEntries(entries);
}

/** The sum of `weight` over all firings of ordinary actors in one iteration of a level. */
export function totalOver(weight: (level: Nest, actor: number) => bigint): (level: Nest) => bigint {
  const total: (level: Nest) => bigint = perLevel((level) =>
    level.nodes.reduce(
      (sum, { type, child }, a) =>
        sum + (child ? level.firings[a] * total(child) : type === "actor" ? weight(level, a) : 0n),
      0n,
    )
  );
  return total;
}
