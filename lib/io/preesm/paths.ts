/** How scenarios and timing tables name actors and give their times. */
import { loose, show, suggest } from "../../base/text.ts";
import { type Amount, evaluate, namesIn } from "../../model/expression_value.ts";
import type { HierarchyModel, NestedActor } from "../../model/hierarchy.ts";
import { actorsByName, descend } from "../../model/hierarchy_rules.ts";
import { at, failAt, type Located } from "../source.ts";
import { expression } from "./graphml.ts";

function names(model: HierarchyModel, path: string): boolean {
  const { graph, rest } = descend(model, path);
  return actorsByName(graph).has(rest);
}

/** `written` without the top graph's name, which PREESM allows in front. */
export function ownPath(model: HierarchyModel, written: string): string {
  const path = written.replace(/^\//, "");
  if (names(model, written)) return written;
  return path.startsWith(`${model.name}/`) && !names(model, path) ? path.slice(model.name.length + 1) : path;
}

const looseNames = new WeakMap<HierarchyModel["actors"], Map<string, NestedActor[]>>();

/** The actor that has this name, or else the only one that looks like it in any letter case. */
function actorLike(graph: HierarchyModel, name: string): NestedActor | undefined {
  if (!looseNames.has(graph.actors)) looseNames.set(graph.actors, Map.groupBy(graph.actors, (a) => loose(a.name)));
  const alike = looseNames.get(graph.actors)!.get(loose(name));
  return actorsByName(graph).get(name) ?? (alike?.length === 1 ? alike[0] : undefined);
}

function pathLike(model: HierarchyModel, steps: readonly string[]): string | undefined {
  let graph: HierarchyModel | undefined = model;
  const found: string[] = [];
  for (const step of steps) {
    const actor: NestedActor | undefined = graph && actorLike(graph, step);
    if (!actor) return undefined;
    found.push(actor.name);
    graph = actor.subgraph;
  }
  return found.join("/") || undefined;
}

/** Like {@link ownPath}, for a path that a person typed: letter case, spaces, accents and slashes may differ. */
export function typedPath(model: HierarchyModel, written: string): string {
  const path = ownPath(model, written);
  if (names(model, path)) return path;
  const steps = written.split(/[\\/]/).filter(Boolean);
  const below = loose(steps[0] ?? "") === loose(model.name) ? steps.slice(1) : [];
  return actorLike(model, path)?.name ?? pathLike(model, steps) ?? pathLike(model, below) ?? path;
}

/** The path of the first actor called `name`, in any letter case and on any level. */
function firstNamed(model: HierarchyModel, name: string, seen = new Set<HierarchyModel>()): string | undefined {
  seen.add(model);
  for (const actor of model.actors) {
    if (!actor.subgraph && actor.name.toLowerCase() === name.toLowerCase()) return actor.name;
    const inner = actor.subgraph && !seen.has(actor.subgraph) && firstNamed(actor.subgraph, name, seen);
    if (inner) return `${actor.name}/${inner}`;
  }
}

/** Builds the warning for a timing at `path`, or is `undefined` if that names an actor. */
export function strayTiming(model: HierarchyModel, path: string): (() => string) | undefined {
  const { graph, rest } = descend(model, path);
  const actor = actorsByName(graph).get(rest);
  if (actor && !actor.subgraph) return undefined;
  return () => {
    const meant = firstNamed(model, path.slice(path.lastIndexOf("/") + 1));
    const hint = actor
      ? "It is a subgraph: time its actors."
      : meant
      ? `Did you mean ${show(meant)}?`
      : suggest(rest, actorsByName(graph).keys(), "actors");
    return `The timing for ${show(path)} matches no actor, and is ignored. ${hint}`;
  };
}

/** `text` as the time of the actor at `path`, in whose scope its names must be. */
export function timeFor(model: HierarchyModel, path: string, text: string, part: Located): Amount {
  const what = `Actor ${show(path)}: the time`;
  const time = expression(text, what, part);
  const { graph, rest } = descend(model, path);
  for (const name of namesIn(time)) {
    const own = actorsByName(graph).get(rest)!.parameters ?? [];
    const known = [...own.map(([key]) => key), ...graph.parameters.map((parameter) => parameter.name)];
    if (known.includes(name)) continue;
    failAt(
      part,
      `${what} ${show(text)} uses the unknown parameter ${show(name)}. ${suggest(name, known, "parameters")}`,
    );
  }
  const value = namesIn(time).length > 0 ? 0 : at(part, () => evaluate(time, () => NaN, () => what));
  if (Number(value) < 0) failAt(part, `${what} is ${value}. Keep it at 0 or more.`);
  return time;
}
