/** The nodes and ports of a `.pi` file, before its edges give them a meaning. */
import { lookUp } from "../../base/names.ts";
import { show } from "../../base/text.ts";
import { pathTo } from "../../model/hierarchy.ts";
import { at } from "../source.ts";
import type { XmlElement } from "../xml/element.ts";
import { choice, expectData } from "./graphml.ts";

const PARAMETER_KINDS = ["param", "moldable_param", "malleable_param", "cfg_in_iface"] as const;
const INTERFACE_KINDS = ["src", "snk", "cfg_out_iface"] as const;
const ACTOR_KINDS = ["actor", "broadcast", "roundbuffer", "fork", "join", "init", "end"] as const;
const KINDS = [...ACTOR_KINDS, ...PARAMETER_KINDS, ...INTERFACE_KINDS, "delay"] as const;
const PORT_KINDS = ["input", "output", "cfg_input", "cfg_output"] as const;

const NODE_ATTRIBUTES = [
  ...["id", "kind", "expr", "period", "level", "setter", "getter", "defaultValue", "moldable_expr", "malleable_expr"],
  ...["end_ref", "init_ref", "cluster"],
];

/** A port of a node. */
export interface PiPort {
  readonly name: string;
  readonly element: XmlElement;
  /** Its place among the node's ports of its kind. */
  readonly rank: number;
  /** The edge that ends or starts here. */
  edge?: XmlElement;
}

/** The kind of a port. */
export type PortKind = typeof PORT_KINDS[number];

/** A `<node>`. */
export interface PiNode {
  readonly name: string;
  /** With the names of the subgraphs above it, for messages. */
  readonly path: string;
  readonly kind: typeof KINDS[number];
  readonly element: XmlElement;
  readonly ports: Readonly<Record<PortKind, ReadonlyMap<string, PiPort>>>;
}

/** Whether the node holds a value. */
export function isParameter({ kind }: PiNode): boolean {
  return PARAMETER_KINDS.some((candidate) => candidate === kind);
}

/** Whether the node is a data interface or a configuration output. */
export function isInterface({ kind }: PiNode): boolean {
  return INTERFACE_KINDS.some((candidate) => candidate === kind);
}

/** Whether the node fires. */
export function isActor({ kind }: PiNode): boolean {
  return ACTOR_KINDS.some((candidate) => candidate === kind);
}

function readNode(element: XmlElement, above: string): PiNode {
  element.expect(NODE_ATTRIBUTES, ["port", "data", "loop", "init"]);
  expectData(element, ["graph_desc", "memoryscript", "name"]);
  const name = element.required("id");
  const path = pathTo(above, name);
  const kind = choice(element, `Node ${show(path)}: the kind`, element.required("kind"), KINDS);
  const none = () => new Map<string, PiPort>();
  const ports = { input: none(), output: none(), cfg_input: none(), cfg_output: none() };
  for (const port of element.all("port")) {
    port.expect(["name", "kind", "expr", "annotation"], []);
    const portName = port.required("name");
    const side = ports[choice(port, `Node ${show(path)}: the port kind`, port.required("kind"), PORT_KINDS)];
    if (side.has(portName)) port.fail(`Node ${show(path)} already has a port ${show(portName)}. Rename one of them.`);
    side.set(portName, { name: portName, element: port, rank: side.size });
  }
  return { name, path, kind, element, ports };
}

/** The nodes of one graph. A parameter may have the name of an actor, since the kind of an edge tells them apart. */
export class PiNodes {
  /** In the order of the file. */
  readonly all: readonly PiNode[];
  readonly #parameters = new Map<string, PiNode>();
  readonly #others = new Map<string, PiNode>();

  constructor(graph: XmlElement, path: string) {
    this.all = graph.all("node").map((element) => readNode(element, path));
    for (const node of this.all) {
      const names = isParameter(node) ? this.#parameters : this.#others;
      const first = names.get(node.name);
      if (first) node.element.fail(`Node ${show(node.path)} is on line ${first.element.line} too. Rename one of them.`);
      names.set(node.name, node);
    }
  }

  /** Whether any node has this name. */
  has(name: string): boolean {
    return this.#parameters.has(name) || this.#others.has(name);
  }

  /** The node `name`, which is no parameter. `element` is what names it. */
  find(name: string, element: XmlElement): PiNode {
    return at(element, () => lookUp(this.#others, name, "node", `<${element.name}>`));
  }

  /** One end of a dependency: without a port, a parameter if there is one of that name. */
  dependencyEnd(edge: XmlElement, end: "source" | "target"): PiNode {
    const name = edge.required(end);
    const [parameter, other] = [this.#parameters.get(name), this.#others.get(name)];
    return (edge.attribute(`${end}port`) ? other ?? parameter : parameter ?? other) ??
      at(edge, () => lookUp(new Map([...this.#parameters, ...this.#others]), name, "node", "<edge>"));
  }
}

/** The port at one end of `edge`. Only a configuration output may have several edges. */
export function attach(node: PiNode, kind: PortKind, edge: XmlElement): PiPort {
  const ports = node.ports[kind];
  const name = edge.attribute(kind.endsWith("output") ? "sourceport" : "targetport");
  const port = !name && ports.size === 1
    ? [...ports.values()][0]
    : at(edge, () => lookUp(ports, name ?? "", `${kind} port`, `Node ${show(node.path)}`));
  if (port.edge && kind !== "cfg_output") {
    edge.fail(
      `The port ${show(port.name)} of ${show(node.path)} already has an edge, on line ${port.edge.line}. ` +
        "Give each edge a port of its own.",
    );
  }
  port.edge = edge;
  return port;
}
