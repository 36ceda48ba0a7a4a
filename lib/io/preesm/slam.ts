/** A platform from an S-LAM architecture, which is an IP-XACT design with PREESM's extensions. */
import { lookUp, nameSupply } from "../../base/names.ts";
import { show } from "../../base/text.ts";
import { Rational } from "../../math/rational.ts";
import type { PlatformModel } from "../../model/platform.ts";
import { PlatformDraft } from "../../model/platform_draft.ts";
import { readTime } from "../numbers.ts";
import { at } from "../source.ts";
import type { XmlElement } from "../xml/element.ts";
import { choice } from "./graphml.ts";

const TYPES = ["CPU", "Operator", "FPGA", "parallelComNode", "contentionComNode", "Mem", "Dma"] as const;
/** A parallel node becomes a link per ordered pair, so their number grows with the square of its parts. */
const MOST_LINKS = 1_000_000;

interface Component {
  readonly name: string;
  readonly type: string;
  readonly kind: typeof TYPES[number];
  readonly element: XmlElement;
  readonly description: XmlElement;
  /** Where its data links lead. */
  readonly next: Set<Component>;
}

/** The attribute whose name, after any prefix, is `name`. */
function attribute(element: XmlElement, name: string): string | undefined {
  const key = element.pairs.find((text, i) =>
    i % 2 === 0 && text.replace(/.*:/, "").toLowerCase() === name.toLowerCase()
  );
  return key && element.attribute(key);
}

function required(element: XmlElement, name: string): string {
  return attribute(element, name) || element.required(name);
}

function textOf(element: XmlElement, name: string): string {
  return element.requiredChild(name).text || element.fail(`<${element.name}> has an empty <${name}>. Give it a name.`);
}

/** The `<item>` elements in `<items>`. */
function listed(parent: XmlElement | undefined, item: string): XmlElement[] {
  const list = parent?.child(`${item}s`);
  list?.expect([], [item]);
  return list?.all(item) ?? [];
}

function described(root: XmlElement, item: string, key: string): Map<string, XmlElement> {
  return new Map(listed(root.child("vendorExtensions"), item).map((element) => [required(element, key), element]));
}

function readComponents(root: XmlElement): Map<string, Component> {
  const descriptions = described(root, "componentDescription", "componentRef");
  const components = new Map<string, Component>();
  for (const element of listed(root, "componentInstance")) {
    const [name, type] = [textOf(element, "instanceName"), required(element.requiredChild("componentRef"), "name")];
    if (components.has(name)) element.fail(`There are two components ${show(name)}. Rename one of them.`);
    const description = at(element, () => lookUp(descriptions, type, "component description", show(name)));
    if (/\.slam$/i.test(attribute(description, "refinement") ?? "")) {
      description.fail(`${show(type)} is refined by another architecture. Flatten the architecture in PREESM first.`);
    }
    const kind = choice(description, "The component type", required(description, "componentType"), TYPES);
    components.set(name, { name, type, kind, element, description, next: new Set() });
  }
  return components;
}

function connect(root: XmlElement, components: ReadonlyMap<string, Component>): void {
  const descriptions = described(root, "linkDescription", "referenceId");
  for (const element of listed(root, "interconnection")) {
    const name = textOf(element, "name");
    const where = `Interconnection ${show(name)}`;
    const ends = element.all("activeInterface")
      .map((end) => at(end, () => lookUp(components, required(end, "componentRef"), "component", where)));
    if (ends.length !== 2) element.fail(`${where} has ${ends.length} <activeInterface> ends. Give it two.`);
    const link = at(element, () => lookUp(descriptions, name, "link description", where));
    if (choice(link, "The link type", required(link, "linkType"), ["DataLink", "ControlLink"]) !== "DataLink") continue;
    const direction = choice(link, "The direction", required(link, "directedLink"), ["directed", "undirected"]);
    ends[0].next.add(ends[1]);
    if (direction === "undirected") ends[1].next.add(ends[0]);
  }
}

function isNode({ kind }: Component): boolean {
  return kind.endsWith("ComNode");
}

/** Bytes per time unit. The file has bits. */
function bandwidthOf({ type, description }: Component): Rational {
  const speed = Rational.from(readTime(required(description, "speed"), `The speed of ${show(type)}`, description));
  return speed.num > 0n ? speed.div(8) : description.fail(`The speed of ${show(type)} is 0. Make it positive.`);
}

/** The parts that `from` reaches through parallel nodes only, each over the fewest nodes, with the slowest of these. */
function parallelRoutes(from: Component, speeds: ReadonlyMap<Component, Rational>): Map<Component, Component | null> {
  const reached = new Map<Component, Component | null>([[from, null]]);
  for (const [via, slowest] of reached) {
    if (via !== from && via.kind !== "parallelComNode") continue;
    const limit = via === from || (slowest && speeds.get(slowest)!.le(speeds.get(via)!)) ? slowest : via;
    for (const next of via.next) if (!reached.has(next)) reached.set(next, limit);
  }
  reached.delete(from);
  return reached;
}

function addDevices(draft: PlatformDraft, components: readonly Component[]): void {
  const speeds = new Map(components.filter(isNode).map((node) => [node, bandwidthOf(node)]));
  const fresh = nameSupply(components.map(({ name }) => name));
  for (const from of components.filter(({ name }) => draft.parts.has(name))) {
    for (const [to, slowest] of parallelRoutes(from, speeds)) {
      if (isNode(to) || !draft.parts.has(to.name)) continue;
      if (draft.parts.size > MOST_LINKS) from.element.fail(`The platform needs over ${MOST_LINKS} links. Use a bus.`);
      const [name, speed] = [fresh(`${from.name}->${to.name}`), slowest && { bandwidth: speeds.get(slowest) }];
      draft.add({ kind: "link", name, connects: [from.name, to.name], directed: true, latency: 0, ...speed });
    }
  }
  for (const bus of components.filter(({ kind }) => kind === "contentionComNode")) {
    const touching = components.filter((other) => other.next.has(bus) || bus.next.has(other));
    const [other] = touching.filter(isNode);
    if (other) {
      bus.element.warn(`Routes from the contention node ${show(bus.name)} over ${show(other.name)} are left out.`);
    }
    if (touching.some((part) => part.next.has(bus) !== bus.next.has(part))) {
      bus.element.warn(`The contention node ${show(bus.name)} becomes a bus, on which directed links work both ways.`);
    }
    const connects = touching.filter((part) => !isNode(part) && draft.parts.has(part.name)).map(({ name }) => name);
    if (connects.length > 0) {
      draft.add({ kind: "bus", name: bus.name, connects, latency: 0, bandwidth: speeds.get(bus) });
    }
  }
}

/** Operators become processors, a contention node a bus, and a parallel node a link for each ordered pair of parts. */
export function readSlam(root: XmlElement): PlatformModel {
  const lists = ["componentInstances", "interconnections", "hierConnections", "vendorExtensions"];
  root.expect([], ["vendor", "library", "name", "version", "description", ...lists]);
  const components = readComponents(root);
  connect(root, components);
  const draft = new PlatformDraft({ name: root.child("name")?.text || "platform", parts: [] });
  for (const component of components.values()) {
    const { name, type, kind, element, description } = component;
    if (kind === "Dma") element.warn(`The DMA ${show(name)} and its set-up time are left out.`);
    else if (kind === "Mem") {
      const size = Number(
        Rational.from(readTime(attribute(description, "size") || "0", "The size", description)).floor(),
      );
      draft.add({ kind: "memory", name, latency: 0, ...size > 0 && Number.isSafeInteger(size) && { size } });
    } else if (!isNode(component)) draft.add({ kind: "processor", name, type });
  }
  addDevices(draft, [...components.values()]);
  return draft.freeze();
}
