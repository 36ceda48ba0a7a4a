/** What the names that users give for the parts of a hierarchy refer to. */
import { ModelError } from "../base/errors.ts";
import { show, suggest } from "../base/text.ts";
import { definitions, type HierarchyModel, pathTo } from "./hierarchy.ts";
import { descend } from "./hierarchy_rules.ts";

/** Subgraphs that are used often can have exponentially many paths, so a suggestion looks at the nearest only. */
const MOST_CANDIDATES = 2000;

/** The types of the tokens on all levels. */
export function tokenTypes(model: HierarchyModel): Set<string> {
  return new Set(definitions(model).flatMap(({ channels }) => channels.flatMap(({ tokenType }) => tokenType ?? [])));
}

/** Throws for a `path` that leads to no channel, with the nearest that does. `model` is used at `above`. */
export function refuseChannel(model: HierarchyModel, path: string, where: string, above = ""): never {
  const { graph, rest } = descend(model, path);
  const whole = pathTo(above, path);
  const uses = [{ graph, prefix: whole.slice(0, whole.length - rest.length) }];
  const candidates: { name: string; path: string }[] = [];
  for (const { graph: { actors, channels }, prefix } of uses) {
    if (candidates.length + uses.length > MOST_CANDIDATES) break;
    for (const { name } of channels) candidates.push({ name, path: prefix + name });
    for (const { name, subgraph } of actors) if (subgraph) uses.push({ graph: subgraph, prefix: `${prefix}${name}/` });
  }
  const deeper = candidates.find(({ name }) => name === rest);
  const hint = deeper
    ? `Did you mean ${show(deeper.path)}?`
    : suggest(whole, candidates.map(({ path }) => path), "channels");
  throw new ModelError(`${where}: unknown channel ${show(whole)}. ${hint}`);
}
