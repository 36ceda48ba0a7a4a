/** Values for a subgraph that is loaded alone, from a graph beside it that uses it. */
import { resolve } from "../../analysis/hierarchy/resolve.ts";
import { SluiceError } from "../../base/errors.ts";
import { nodePath } from "../../base/node.ts";
import { amount } from "../../model/expression_value.ts";
import type { HierarchyModel, Parameter } from "../../model/hierarchy.ts";
import { Instance } from "../../transform/hierarchy/instance.ts";
import { filesBeside, readSource, splitPath } from "../files.ts";
import { parseXml } from "../xml/parse.ts";
import { type PreesmOptions, Project } from "./project.ts";

/** A graph with defaults for its configuration inputs, and where they come from. */
export interface Borrowed {
  readonly model: HierarchyModel;
  /** The inputs that had no default. */
  readonly parameters: readonly Parameter[];
  readonly parent: string;
  readonly actor: string;
}

const lacksValue = ({ input, value }: Parameter): boolean => input === true && value === undefined;

/** What the first use of `file` in `parent` gives to `model`; throws if the parent is at fault. */
function fromParent(
  model: HierarchyModel,
  file: string,
  parent: string,
  options: PreesmOptions,
  hopeless: Set<string>,
): Borrowed | undefined {
  const source = readSource(parent, options.encoding);
  if (!source.text.includes(splitPath(file)[1])) return undefined;
  const [project, { normalize }] = [new Project(source, options), nodePath()];
  const above = project.application(parseXml(source));
  const actor = above.actors.find(({ subgraph }) =>
    subgraph && normalize(project.originsOf(subgraph).graph.source.file) === normalize(file)
  );
  if (!actor) return undefined;
  const valued = borrowValues(above, parent, options, hopeless)?.model ?? above;
  const { supplied } = new Instance(valued).child(actor, actor.subgraph!);
  const all = model.parameters.map((own) =>
    lacksValue(own) && supplied.has(own.name) ? { ...own, value: amount(supplied.get(own.name), own.name) } : own
  );
  const parameters = all.filter((_, p) => lacksValue(model.parameters[p]));
  const borrowed = { model: { ...model, parameters: all }, parameters, parent, actor: actor.name };
  resolve(borrowed.model);
  return borrowed;
}

/**
 * The graph of `file` with the values of its first usable parent, in the order of the files' names. `undefined` if it
 * lacks no value, or no parent is found: a fault in another file must not keep this one from loading.
 */
export function borrowValues(
  model: HierarchyModel,
  file: string,
  options: PreesmOptions,
  hopeless = new Set<string>(),
): Borrowed | undefined {
  if (file === "<text>" || hopeless.has(file) || !model.parameters.some(lacksValue)) return undefined;
  for (const parent of filesBeside(file).filter((other) => /\.pi$/i.test(other))) {
    try {
      const borrowed = fromParent(model, file, parent, options, hopeless);
      if (borrowed) return borrowed;
    } catch (error) {
      if (!(error instanceof SluiceError)) throw error;
    }
  }
  hopeless.add(file);
}
