/** What PREESM's two GraphML dialects have in common. */
import { closest, listOf, show } from "../../base/text.ts";
import { parseExpression } from "../../model/expression.ts";
import type { Amount } from "../../model/expression_value.ts";
import type { PortAccess } from "../../model/graph.ts";
import type { HierarchyModel } from "../../model/hierarchy.ts";
import { splitPath } from "../files.ts";
import { at, type Located } from "../source.ts";
import type { XmlElement } from "../xml/element.ts";

/** The time that PREESM gives an actor that has none. */
export const DEFAULT_TIME = 100;

/** Where the parts of one graph stand in its file, for errors that show only once its parameters have values. */
export interface Origins {
  readonly graph: XmlElement;
  readonly parameters: Map<string, XmlElement>;
  readonly nodes: Map<string, XmlElement>;
  /** The edge, and the elements that hold its two rates. */
  readonly channels: Map<string, { readonly edge: XmlElement; readonly from: XmlElement; readonly to: XmlElement }>;
}

/** What the reader of one graph needs from its project. */
export interface GraphContext {
  /** The path of the first actor that uses this graph; empty at the top. */
  readonly path: string;
  /** Whether rates and delays are rounded to whole numbers. */
  readonly roundRates: boolean;
  /** Reads the file `reference`, which `element` names as the body of `actor`. */
  subgraph(actor: string, reference: string, element: XmlElement): HierarchyModel;
}

/** A graph, and where its parts came from. */
export interface ReadGraph {
  readonly model: HierarchyModel;
  readonly origins: Origins;
}

/** Origins to fill in. */
export function originsOf(graph: XmlElement): Origins {
  return { graph, parameters: new Map(), nodes: new Map(), channels: new Map() };
}

/** The child `<data key="...">`. A second one is an error, as it would be left unread. */
export function dataOf(element: XmlElement, key: string): XmlElement | undefined {
  const [first, second] = element.all("data").filter((data) => data.attribute("key")?.toLowerCase() === key);
  second?.fail(`<${element.name}> already has the data ${show(key)}, on line ${first.line}. Keep one of them.`);
  return first;
}

/** Warns of each `<data>` child that holds something under a key that is not listed. */
export function expectData(element: XmlElement, keys: readonly string[]): void {
  for (const data of element.all("data")) {
    const key = data.required("key");
    if (keys.includes(key.toLowerCase())) continue;
    const match = closest(key, keys);
    if (!match && data.text === "" && data.children.length === 0) continue;
    data.warn(`The data ${show(key)} is unknown, and ignored.${match ? ` Did you mean ${show(match)}?` : ""}`);
  }
}

/** The graph's own name, or else that of its file. */
export function graphName(graph: XmlElement): string {
  return dataOf(graph, "name")?.text || splitPath(graph.source.file)[1].replace(/\.\w+$|[<>]/g, "") || "graph";
}

/** The choice that `word` names, in any letter case. */
export function choice<T extends string>(element: XmlElement, what: string, word: string, choices: readonly T[]): T {
  return choices.find((candidate) => candidate.toLowerCase() === word.toLowerCase()) ??
    element.fail(`${what} ${show(word)} is unknown. Use ${listOf(choices.map(show), 16, "or")}.`);
}

/** `text` as a model stores an expression. `what` names it in the error. */
export function expression(text: string, what: string, part: Located): Amount {
  if (/^\d{1,15}(\.0*)?$/.test(text)) return Number(text);
  at(part, () => parseExpression(text, what));
  return text.replace(/\s+/g, " ");
}

/** Like {@link expression}, for a number of tokens. */
export function tokenExpression(text: string, what: string, element: XmlElement, context: GraphContext): Amount {
  const value = expression(text, what, element);
  return context.roundRates && typeof value === "string" ? expression(`round(${value})`, what, element) : value;
}

const ACCESS = { none: undefined, read_only: "read-only", write_only: "write-only", unused: "unused" } as const;

/** The promise that a port's annotation makes, as fields of a port. */
export function accessOf(element: XmlElement, annotation: string | undefined): { access?: PortAccess } {
  const words = Object.keys(ACCESS) as (keyof typeof ACCESS)[];
  const access = annotation ? ACCESS[choice(element, "The annotation", annotation, words)] : undefined;
  return access ? { access } : {};
}
