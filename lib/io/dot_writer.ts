/** The syntax of Graphviz's DOT language. */

/** A label in Graphviz's HTML-like markup. Whoever makes one escapes its text. */
export interface DotMarkup {
  readonly markup: string;
}

/** Attributes by name. Those that are `undefined` are left out. */
export type DotAttributes = Readonly<Record<string, string | number | boolean | DotMarkup | undefined>>;

/** The contents of a graph or of a cluster. */
export interface DotScope {
  readonly name: string;
  readonly attributes?: DotAttributes;
  readonly nodes: readonly { readonly id: string; readonly attributes?: DotAttributes }[];
  readonly clusters?: readonly DotScope[];
}

/** A directed graph. */
export interface DotGraph extends DotScope {
  readonly nodeDefaults?: DotAttributes;
  readonly edgeDefaults?: DotAttributes;
  readonly edges: readonly { readonly from: string; readonly to: string; readonly attributes?: DotAttributes }[];
}

/** Graphviz reads backslash escapes and character entities in a quoted text, so both are escaped. */
function quote(text: string): string {
  const escaped = text.replace(/["\\]/g, "\\$&").replace(/&(?=#?\w+;)/g, "&amp;").replaceAll("\n", "\\n");
  return `"${escaped.replace(/\p{Cc}/gu, (control) => `\\\\x${control.charCodeAt(0).toString(16)}`)}"`;
}

function attributeList(attributes: DotAttributes = {}): string {
  const pairs = Object.entries(attributes).flatMap(([key, value]) =>
    value === undefined ? [] : `${key}=${typeof value === "object" ? `<${value.markup}>` : quote(String(value))}`
  );
  return pairs.length > 0 ? ` [${pairs.join(", ")}]` : "";
}

function defaults(kind: string, attributes: DotAttributes | undefined): string[] {
  const list = attributeList(attributes);
  return list ? [`${kind}${list};`] : [];
}

function scopeLines({ attributes, nodes, clusters = [] }: DotScope): string[] {
  return [
    ...defaults("graph", attributes),
    ...nodes.map((node) => `${quote(node.id)}${attributeList(node.attributes)};`),
    ...clusters.flatMap((cluster) => [
      `subgraph ${quote(`cluster_${cluster.name}`)} {`,
      ...scopeLines(cluster).map((line) => `  ${line}`),
      "}",
    ]),
  ];
}

/** The graph as DOT text. */
export function writeDot(graph: DotGraph): string {
  const lines = [
    ...defaults("node", graph.nodeDefaults),
    ...defaults("edge", graph.edgeDefaults),
    ...scopeLines(graph),
    ...graph.edges.map(({ from, to, attributes }) => `${quote(from)} -> ${quote(to)}${attributeList(attributes)};`),
  ];
  return `digraph ${quote(graph.name)} {\n${lines.map((line) => `  ${line}\n`).join("")}}\n`;
}
