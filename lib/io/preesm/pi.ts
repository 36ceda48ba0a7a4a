/** One PiSDF graph from a `.pi` file. */
import { nameSupply } from "../../base/names.ts";
import { show } from "../../base/text.ts";
import type { Amount } from "../../model/expression_value.ts";
import type { ActorKind, Port } from "../../model/graph.ts";
import type { DelayEnd, Parameter } from "../../model/hierarchy.ts";
import { HierarchyDraft } from "../../model/hierarchy_draft.ts";
import { identifier, type NestedChannelSpec } from "../../model/hierarchy_options.ts";
import { at } from "../source.ts";
import type { XmlElement } from "../xml/element.ts";
import * as graphml from "./graphml.ts";
import { choice, dataOf, expression, type GraphContext, type ReadGraph, tokenExpression } from "./graphml.ts";
import { attach, isActor, isInterface, isParameter, type PiNode, PiNodes, type PiPort } from "./pi_nodes.ts";

const EDGE_ATTRIBUTES = ["kind", "source", "sourceport", "target", "targetport", "type", "expr", "id"];
const SPECIAL: Readonly<Partial<Record<PiNode["kind"], ActorKind>>> = {
  broadcast: "broadcast",
  roundbuffer: "round-buffer",
  fork: "fork",
  join: "join",
};
// The top graph says "permanent" for all, so that withSemantics() can change it.
const LEVELS = { permanent: undefined, local: "parent", none: "reset" } as const;

interface End {
  readonly node: PiNode;
  readonly port: PiPort;
}

interface Fifo {
  readonly edge: XmlElement;
  readonly from: End;
  readonly to: End;
}

class PiReader {
  readonly #context: GraphContext;
  readonly #nodes: PiNodes;
  readonly #draft: HierarchyDraft;
  readonly #origins: graphml.Origins;
  /** Per actor, the parameter that each configuration input port receives. */
  readonly #bindings = new Map<PiNode, Map<string, Amount>>();
  readonly #setters = new Map<PiNode, Pick<Parameter, "setBy" | "port">>();
  readonly #delayEnds = new Map<PiNode, Pick<NestedChannelSpec, "setter" | "getter">>();
  readonly #usedDelays = new Set<PiNode>();
  readonly #freshParameter: (wish: string) => string;
  readonly #freshChannel = nameSupply();

  constructor(graph: XmlElement, context: GraphContext) {
    graph.expect(["edgedefault", "period", "id", "cluster"], ["data", "node", "edge"]);
    this.#context = context;
    this.#nodes = new PiNodes(graph, context.path);
    this.#draft = new HierarchyDraft({ name: graphml.graphName(graph) });
    this.#origins = graphml.originsOf(graph);
    const fresh = nameSupply(this.#nodes.all.filter(isParameter).map(({ name }) => name));
    this.#freshParameter = (wish) => fresh(wish).replace(/[^\p{L}\p{M}\p{N}_]/gu, "_");
  }

  read(): ReadGraph {
    const [{ graph }, nodes] = [this.#origins, this.#nodes.all];
    const fifos: Fifo[] = [];
    for (const edge of graph.all("edge")) {
      edge.expect(EDGE_ATTRIBUTES, ["data"]);
      graphml.expectData(edge, ["delay"]);
      const kind = choice(edge, "The edge kind", edge.required("kind"), ["fifo", "dependency"]);
      if (kind === "dependency") this.#addDependency(edge);
      else fifos.push({ edge, from: this.#end(edge, "source"), to: this.#end(edge, "target") });
    }
    warnOfPeriod(graph, "graph", this.#draft.header.name);
    for (const node of nodes) at(node.element, () => this.#addNode(node));
    for (const fifo of fifos.filter(touchesDelay)) this.#addDelayEnd(fifo);
    for (const fifo of fifos.filter((fifo) => !touchesDelay(fifo))) at(fifo.edge, () => this.#addChannel(fifo));
    for (const { element, path } of nodes.filter((node) => node.kind === "delay" && !this.#usedDelays.has(node))) {
      element.fail(`The delay ${show(path)} is on no FIFO. Name it in an edge's <data key="delay">, or remove it.`);
    }
    return { model: this.#draft.freeze(), origins: this.#origins };
  }

  #end(edge: XmlElement, end: "source" | "target"): End {
    const node = this.#nodes.find(edge.required(end), edge);
    const configures = end === "source" && node.ports.cfg_output.has(edge.attribute("sourceport") ?? "");
    return { node, port: attach(node, configures ? "cfg_output" : end === "source" ? "output" : "input", edge) };
  }

  #addDependency(edge: XmlElement): void {
    const source = this.#nodes.dependencyEnd(edge, "source");
    // PREESM leaves such edges behind when it renames a delay. Expressions see all parameters here, so nothing is lost.
    if (isParameter(source) && !edge.attribute("targetport") && !this.#nodes.has(edge.required("target"))) return;
    const target = this.#nodes.dependencyEnd(edge, "target");
    if (target.kind === "cfg_out_iface" && target.ports.input.size === 0) {
      edge.fail(`The configuration output ${show(target.path)} is fed by a dependency. Feed it by a FIFO.`);
    }
    let parameter = source.name;
    if (!isParameter(source)) {
      const { name: port } = attach(source, "cfg_output", edge);
      const setter = { setBy: source.name, ...subgraphFile(source) && { port } };
      if (isParameter(target)) return void this.#setters.set(target, setter);
      parameter = this.#freshParameter(`${source.name}_${port}`);
      at(edge, () => this.#draft.addParameter({ name: identifier(parameter, "The parameter's name"), ...setter }));
      this.#origins.parameters.set(parameter, edge);
    }
    if (!isActor(target)) return;
    const bound = this.#bindings.get(target) ?? new Map<string, Amount>();
    this.#bindings.set(target, bound.set(attach(target, "cfg_input", edge).name, parameter));
  }

  #addNode(node: PiNode): void {
    (isParameter(node) ? this.#origins.parameters : this.#origins.nodes).set(node.name, node.element);
    if (isParameter(node)) this.#draft.addParameter(this.#parameter(node));
    else if (isActor(node)) this.#addActor(node);
    else if (isInterface(node)) {
      const direction = node.kind === "src" ? "input" : node.kind === "snk" ? "output" : "config";
      const [port] = node.ports[direction === "input" ? "output" : "input"].values();
      if (!port?.edge) node.element.fail(`The interface ${show(node.path)} has no FIFO. Connect it, or remove it.`);
      const rate = direction === "config" ? 1 : this.#rate({ node, port });
      this.#draft.addInterface({ name: node.name, direction, rate });
    }
  }

  #parameter(node: PiNode): Parameter {
    const { element, kind, path } = node;
    const name = identifier(node.name, "A parameter's name");
    const read = (text: string) => expression(text.trim(), `Parameter ${show(path)}`, element);
    const setter = this.#setters.get(node);
    if (kind === "cfg_in_iface" || setter) {
      const given = element.attribute(setter ? "expr" : "defaultValue");
      return { name, ...given && { value: read(given) }, ...setter ?? { input: true } };
    }
    const alternatives = element.attribute("moldable_expr") ?? element.attribute("malleable_expr") ?? "";
    const choices = alternatives.split(";").filter((text) => text.trim() !== "").map(read);
    const value = choices.length > 0 && !element.attribute("expr") ? choices[0] : read(element.required("expr"));
    return { name, value, ...choices.length > 0 && { domain: [...new Set([...choices, value])] } };
  }

  #addActor(node: PiNode): void {
    const { name, path, element, ports } = node;
    warnOfPeriod(element, "actor", path);
    for (const port of [...ports.input.values(), ...ports.output.values(), ...ports.cfg_input.values()]) {
      if (!port.edge) port.element.warn(`The port ${show(port.name)} of ${show(path)} has no edge, and is ignored.`);
    }
    const bound = [...this.#bindings.get(node) ?? []];
    const file = subgraphFile(node);
    if (!file) {
      const [kind, time] = [SPECIAL[node.kind], node.kind === "actor" ? graphml.DEFAULT_TIME : 0];
      const parameters = bound.filter(([port, parameter]) => port !== parameter);
      return this.#draft.addActor(name, { time, ...kind && { kind }, ...parameters.length > 0 && { parameters } });
    }
    const subgraph = this.#context.subgraph(name, file.text, file);
    const inputs = new Set(subgraph.parameters.filter(({ input }) => input).map((parameter) => parameter.name));
    for (const [port] of bound.filter(([port]) => !inputs.has(port))) {
      element.warn(`The subgraph of ${show(path)} has no cfg_in_iface ${show(port)}, so that port is ignored.`);
    }
    const parameters = bound.filter(([port]) => inputs.has(port));
    this.#draft.addActor(name, { subgraph, ...parameters.length > 0 && { parameters } });
  }

  #rate({ node, port }: End): Amount {
    if (node.ports.cfg_output.get(port.name) === port && !port.element.attribute("expr")) return 1;
    const what = `Actor ${show(node.path)}: the rate of port ${show(port.name)}`;
    return tokenExpression(port.element.required("expr"), what, port.element, this.#context);
  }

  #addDelayEnd({ edge, from, to }: Fifo): void {
    const [delay, end, role] = to.node.kind === "delay" ? [to.node, from, "setter"] : [from.node, to, "getter"];
    if (end.node.kind === "delay") {
      edge.fail(`The delay ${show(end.node.path)} feeds another delay. Put a broadcast actor between them.`);
    }
    const found: DelayEnd = { actor: end.node.name, rate: this.#rate(end), port: portOf(end) };
    this.#delayEnds.set(delay, { ...this.#delayEnds.get(delay), [role]: found });
  }

  #delay(edge: XmlElement, channel: string): NestedChannelSpec {
    const data = dataOf(edge, "delay");
    const tokensAt = (element: XmlElement) =>
      tokenExpression(element.required("expr"), `Channel ${show(channel)}: the delay`, element, this.#context);
    if (!data?.text) return data || edge.attribute("expr") ? { tokens: tokensAt(edge) } : {};
    const node = this.#nodes.find(data.text, data);
    if (node.kind !== "delay" || this.#usedDelays.has(node)) {
      data.fail(`${show(node.path)} is no delay, or is on another FIFO already. Name a delay node of this FIFO's own.`);
    }
    this.#usedDelays.add(node);
    const ends = this.#delayEnds.get(node);
    const level = node.element.attribute("level") || (ends ? "none" : "permanent");
    const persistence = LEVELS[choice(node.element, "The level", level, ["permanent", "local", "none"])];
    if (ends && persistence !== "reset") {
      node.element.fail(`The delay ${show(node.path)} has a setter or getter, so it cannot persist. Use level="none".`);
    }
    return { tokens: tokensAt(node.element), ...persistence && { persistence }, ...ends };
  }

  #addChannel({ edge, from, to }: Fifo): void {
    const name = this.#freshChannel(`${from.node.name}.${from.port.name}->${to.node.name}.${to.port.name}`);
    const tokenType = edge.attribute("type");
    this.#draft.addChannel(from.node.name, to.node.name, {
      name,
      ...isActor(from.node) && { produce: this.#rate(from), fromPort: portOf(from) },
      ...isActor(to.node) && { consume: this.#rate(to), toPort: portOf(to) },
      ...tokenType && { tokenType },
      ...this.#delay(edge, name),
    });
    this.#origins.channels.set(name, { edge, from: from.port.element, to: to.port.element });
  }
}

function touchesDelay({ from, to }: Fifo): boolean {
  return from.node.kind === "delay" || to.node.kind === "delay";
}

function portOf({ port: { name, rank, element } }: End): Port {
  return { name, rank, ...graphml.accessOf(element, element.attribute("annotation")) };
}

/** The element that names an actor's subgraph. Any other file there is source code. */
function subgraphFile({ element, kind }: PiNode): XmlElement | undefined {
  const description = dataOf(element, "graph_desc");
  return kind === "actor" && /\.(pi|graphml)$/i.test(description?.text ?? "") ? description : undefined;
}

function warnOfPeriod(element: XmlElement, what: string, name: string): void {
  const period = element.attribute("period");
  if (!period || Number(period) === 0) return;
  element.warn(`The period ${show(period)} of ${what} ${show(name)} is not enforced: it runs as soon as it can.`);
}

/** Reads a `<graph>` of a `.pi` file. Its subgraphs come from `context`. */
export function readPiGraph(graph: XmlElement, context: GraphContext): ReadGraph {
  return new PiReader(graph, context).read();
}
