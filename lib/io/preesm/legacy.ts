/** One IBSDF graph from a `.graphml` file of early PREESM versions, where the rates are on the edges. */
import { lookUp, nameSupply } from "../../base/names.ts";
import { show } from "../../base/text.ts";
import type { Amount } from "../../model/expression_value.ts";
import type { Port } from "../../model/graph.ts";
import { pathTo } from "../../model/hierarchy.ts";
import { HierarchyDraft } from "../../model/hierarchy_draft.ts";
import { identifier } from "../../model/hierarchy_options.ts";
import { at } from "../source.ts";
import type { XmlElement } from "../xml/element.ts";
import * as graphml from "./graphml.ts";
import { choice, dataOf, expression, type GraphContext, type ReadGraph, tokenExpression } from "./graphml.ts";

const SPECIAL = { Broadcast: "broadcast", RoundBuffer: "round-buffer", fork: "fork", join: "join" } as const;
const KINDS = ["vertex", "port", "Broadcast", "RoundBuffer", "fork", "join", "init", "end"] as const;
const NODE_DATA = ["name", "kind", "port_direction", "graph_desc", "arguments", "nbrepeat", "memory_script"];
const EDGE_DATA = ["edge_prod", "edge_cons", "edge_delay", "data_type", "source_port_modifier", "target_port_modifier"];
const RATE = { source: "edge_prod", target: "edge_cons" } as const;

type Side = keyof typeof RATE;

/** Whether a `<graph>` is of this dialect. */
export function isLegacyGraph(graph: XmlElement): boolean {
  const edges = graph.all("edge");
  if (edges.some((edge) => edge.attribute("kind"))) return false;
  return edges.some((edge) => dataOf(edge, RATE.source) ?? dataOf(edge, RATE.target)) ||
    graph.all("node").some((node) => /^(vertex|port)$/i.test(property(node, "kind") ?? ""));
}

function property(element: XmlElement, key: string): string | undefined {
  return element.attribute(key) || dataOf(element, key)?.text || undefined;
}

/** The entries of a list: child elements, or in the oldest files a text such as `a=1,b=2`. */
function entries(owner: XmlElement, key: string): { name: string; value?: string; element: XmlElement }[] {
  const list = dataOf(owner, key);
  if (!list) return [];
  const written = list.text.split(/[,;](?![^(]*\))/).map((entry) => entry.split(/=(.*)/s).map((part) => part.trim()));
  return [
    ...written.filter(([name]) => name !== "").map(([name, value]) => ({ name, value, element: list })),
    ...list.children.map((element) => ({ name: element.required("name"), value: element.attribute("value"), element })),
  ];
}

class LegacyReader {
  readonly #context: GraphContext;
  readonly #draft: HierarchyDraft;
  readonly #origins: graphml.Origins;
  readonly #freshChannel = nameSupply();

  constructor(graph: XmlElement, context: GraphContext) {
    graph.expect(["edgedefault", "id", "kind"], ["data", "node", "edge"]);
    graphml.expectData(graph, ["name", "kind", "model", "parameters", "variables"]);
    this.#context = context;
    this.#draft = new HierarchyDraft({ name: graphml.graphName(graph) });
    this.#origins = graphml.originsOf(graph);
  }

  read(): ReadGraph {
    const { graph } = this.#origins;
    this.#addParameters("parameters");
    this.#addParameters("variables");
    const edges = graph.all("edge");
    const bySide = (side: Side) => Map.groupBy(edges, (edge) => edge.required(side));
    const attached = { source: bySide("source"), target: bySide("target") };
    for (const node of graph.all("node")) at(node, () => this.#addNode(node, attached));
    edges.forEach((edge, rank) => at(edge, () => this.#addChannel(edge, rank)));
    return { model: this.#draft.freeze(), origins: this.#origins };
  }

  #show(name: string): string {
    return show(pathTo(this.#context.path, name));
  }

  #addParameters(key: "parameters" | "variables"): void {
    for (const { name, value, element } of entries(this.#origins.graph, key)) {
      const input = key === "parameters";
      const given = (value || !input) && { value: expression(value ?? "", `Variable ${this.#show(name)}`, element) };
      at(element, () => {
        this.#draft.addParameter({ name: identifier(name, "A variable's name"), ...given, ...input && { input } });
      });
      this.#origins.parameters.set(name, element);
    }
  }

  #addNode(node: XmlElement, attached: Record<Side, ReadonlyMap<string, XmlElement[]>>): void {
    node.expect(["id", "kind", "port_direction"], ["data"]);
    graphml.expectData(node, NODE_DATA);
    const name = node.required("id");
    this.#origins.nodes.set(name, node);
    const kind = choice(node, `Node ${this.#show(name)}: the kind`, property(node, "kind") ?? "vertex", KINDS);
    if (kind === "vertex") return this.#addVertex(name, node);
    if (kind === "init" || kind === "end") return this.#draft.addActor(name, { time: 0 });
    if (kind !== "port") return this.#draft.addActor(name, { time: 0, kind: SPECIAL[kind] });
    const direction = choice(node, "The port_direction", property(node, "port_direction") ?? "", ["input", "output"]);
    const side = direction === "input" ? "source" : "target";
    const edge = attached[side].get(name)?.[0] ??
      node.fail(`The interface ${this.#show(name)} has no edge. Connect it, or remove it.`);
    this.#draft.addInterface({ name, direction, rate: this.#rate(edge, side).rate });
  }

  /** The arguments of a plain actor are those of its C function, and change no rate. */
  #addVertex(name: string, node: XmlElement): void {
    const file = dataOf(node, "graph_desc");
    if (!file || !/\.graphml$/i.test(file.text)) return this.#draft.addActor(name, { time: graphml.DEFAULT_TIME });
    const subgraph = this.#context.subgraph(name, file.text, file);
    const parameters = entries(node, "arguments").map(({ name: key, value = "", element }) =>
      [key, expression(value, `Actor ${this.#show(name)}: the argument ${show(key)}`, element)] as const
    );
    this.#draft.addActor(name, { subgraph, ...parameters.length > 0 && { parameters } });
  }

  #rate(edge: XmlElement, side: Side): { rate: Amount; element: XmlElement } {
    const actor = this.#show(edge.required(side));
    const element = dataOf(edge, RATE[side]) ??
      edge.fail(`The edge gives no rate for ${actor}. Add <data key="${RATE[side]}">.`);
    return { rate: tokenExpression(element.text, `Actor ${actor}: the rate`, element, this.#context), element };
  }

  #addChannel(edge: XmlElement, rank: number): void {
    edge.expect(["source", "sourceport", "target", "targetport", "id"], ["data"]);
    graphml.expectData(edge, EDGE_DATA);
    const [from, to] = (["source", "target"] as const).map((side) => {
      const [actor, name] = [edge.required(side), edge.attribute(`${side}port`)];
      lookUp(this.#origins.nodes, actor, "node", "<edge>");
      const access = graphml.accessOf(edge, dataOf(edge, `${side}_port_modifier`)?.text);
      const port: Port = { ...name && { name }, rank, ...access };
      return { actor, port, label: name ? `${actor}.${name}` : actor, ...this.#rate(edge, side) };
    });
    const name = this.#freshChannel(`${from.label}->${to.label}`);
    const [delay, tokenType] = [dataOf(edge, "edge_delay"), dataOf(edge, "data_type")?.text];
    const tokens = delay?.text && tokenExpression(delay.text, `Channel ${show(name)}: the delay`, delay, this.#context);
    this.#draft.addChannel(from.actor, to.actor, {
      name,
      produce: from.rate,
      consume: to.rate,
      fromPort: from.port,
      toPort: to.port,
      ...tokens && { tokens },
      ...tokenType && { tokenType },
    });
    this.#origins.channels.set(name, { edge, from: from.element, to: to.element });
  }
}

/** Reads a `<graph>` of a `.graphml` file. Its subgraphs come from `context`. */
export function readLegacyGraph(graph: XmlElement, context: GraphContext): ReadGraph {
  return new LegacyReader(graph, context).read();
}
