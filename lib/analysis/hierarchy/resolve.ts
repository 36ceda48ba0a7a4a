/** From a parameterised hierarchy to a static one: every level evaluated and balanced, once per set of values. */
import { LimitError, ModelError } from "../../base/errors.ts";
import { listOf, show, suggest } from "../../base/text.ts";
import { definitions, type HierarchyModel, pathTo } from "../../model/hierarchy.ts";
import { actorsByName, descend } from "../../model/hierarchy_rules.ts";
import { Instance } from "../../transform/hierarchy/instance.ts";
import { outline } from "../../transform/hierarchy/outline.ts";
import { type Level, solveLevel } from "./level.ts";

/** A level with all the levels below it. */
export interface Nest extends Level<Nest> {
  /** The same for all levels of one hierarchy; each comes after its subgraphs. */
  readonly order: number;
}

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
    levels.push({ ...level, nodes, order: levels.length });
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
