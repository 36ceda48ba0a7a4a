/** The nested drawing of a hierarchy. It needs no parameter values, and adds them where they are known. */
import { interfaceUses } from "../../analysis/hierarchy/consistency.ts";
import type { Nest } from "../../analysis/hierarchy/resolve.ts";
import { indexByName } from "../../base/names.ts";
import { namesIn } from "../../model/expression_value.ts";
import {
  amountsIn,
  depthOf,
  type HierarchyModel,
  type NestedActor,
  pathTo,
  type Phased,
} from "../../model/hierarchy.ts";
import { actorsByName, attachments } from "../../model/hierarchy_rules.ts";
import {
  actorNode,
  channelEdge,
  type Figure,
  type NetworkCluster,
  type NetworkEdge,
  networkFigure,
  type NetworkNode,
} from "../figures.ts";
import type { GraphFigureOptions } from "../graph_figure.ts";
import { formatCell, shorten } from "../words.ts";

/** What to draw. */
export interface NestedDrawing {
  readonly title?: string;
  /** How many levels of subgraphs to open. Default: as many as stay readable. */
  readonly depth?: number;
  /** Whether to draw parameters and show rates as expressions. Default: if the drawing is small. */
  readonly parameters?: boolean;
  /** Whether to put each actor's repetitions on its corner. */
  readonly repetitions?: boolean;
  /** The paths of the actors and channels to stress. The ends of such a channel are stressed too. */
  readonly marked?: { readonly actors: readonly string[]; readonly channels: readonly string[] } | null;
  readonly markLabel?: string;
}

const COLORS = { interface: "green", subgraph: "pink", parameter: "purple", "configuration actor": "orange" } as const;
const LABEL = 20;
const READABLE = 45;
const MOST_NODES = 5000;

/** The deepest opening, up to `limit`, with at most `most` nodes; and their number. */
function opening(top: HierarchyModel, most: number, limit: number): { depth: number; nodes: number } {
  const size = (models: HierarchyModel[]) => models.reduce((n, m) => n + m.actors.length + m.interfaces.length, 0);
  let [front, depth, nodes] = [[top], 0, size([top])];
  for (; depth < limit; depth++) {
    front = front.flatMap(({ actors }) => actors.flatMap(({ subgraph }) => subgraph ?? []));
    if (front.length === 0 || nodes + size(front) > most) break;
    nodes += size(front);
  }
  return { depth, nodes };
}

function written(value: Phased): string {
  if (typeof value !== "object") return shorten(String(value), LABEL);
  return "each" in value ? `${written(value.each)}, i < ${written(value.phases)}` : shorten(value.join(","), LABEL);
}

/** Whether the expression says more than its value, and is short enough for a label. */
function isSymbolic(value: Phased | undefined): value is Phased {
  return amountsIn(value).some((entry) => namesIn(entry).length > 0) && amountsIn(value).join().length <= LABEL;
}

/** One graph being drawn. Node ids are lists of names, so no two clash. */
interface Scene {
  readonly model: HierarchyModel;
  readonly level: Nest | undefined;
  readonly path: string;
  readonly id: string;
  readonly depth: number;
}

class Sketch {
  readonly nodes: NetworkNode[] = [];
  readonly edges: NetworkEdge[] = [];
  readonly clusters: NetworkCluster[] = [];
  readonly #options: NestedDrawing;
  readonly #markedChannels: ReadonlySet<string>;

  constructor(options: NestedDrawing) {
    this.#options = options;
    this.#markedChannels = new Set(options.marked?.channels);
  }

  add(scene: Scene): void {
    const { model, level, id } = scene;
    const index = indexByName(level?.graph.actors ?? []);
    for (const { name, direction, rate } of model.interfaces) {
      const shown = this.#options.parameters || !level ? written(rate) : level.nodes[index.get(name) ?? -1]?.rate ?? 0;
      const group = direction === "config" ? "parameter" : "interface";
      this.#node(scene, name, { shape: "port", group, details: [`${shown} per firing`] });
    }
    for (const actor of model.actors) this.#addActor(scene, actor, index.get(actor.name));
    this.#addChannels(scene);
    if (this.#options.parameters) this.#addParameters(scene);
    if (id !== "" && model.actors.length + model.interfaces.length === 0) this.#node(scene, " ", { shape: "point" });
  }

  #node({ id, path }: Scene, name: string, look: Partial<NetworkNode>): void {
    const own = pathTo(path, name);
    const marked = this.#options.marked?.actors.some((other) => other === own || other.startsWith(`${own}/`));
    this.nodes.push({ label: name, marked, ...look, id: id + JSON.stringify(name), cluster: id || undefined });
  }

  #addActor(scene: Scene, actor: NestedActor, position = -1): void {
    const { model, level, path, id, depth } = scene;
    const { name, subgraph, time } = actor;
    const count = level?.conflict === null ? level.firings[position] ?? 0n : undefined;
    const badge = this.#options.repetitions && count !== undefined ? `×${count}` : undefined;
    if (subgraph && depth > 0) {
      const inner = id + JSON.stringify(name);
      const label = [subgraph.name === name ? name : `${name}: ${subgraph.name}`, badge].filter(Boolean).join("  ");
      this.clusters.push({ id: inner, label, parent: id || undefined });
      const child = level?.nodes[position]?.child;
      return this.add({ model: subgraph, level: child, path: pathTo(path, name), id: inner, depth: depth - 1 });
    }
    const evaluated = level?.graph.actors[position];
    const symbolic = time !== undefined && (!evaluated || (this.#options.parameters && isSymbolic(time)));
    const details = subgraph
      ? [subgraph.name]
      : symbolic
      ? [`t = ${written(time)}`]
      : evaluated && actorNode(evaluated).details;
    const configures = model.parameters.some(({ setBy }) => setBy === name);
    const group = configures ? "configuration actor" : subgraph ? "subgraph" : actor.role;
    this.#node(scene, name, { details, badge, group, muted: count === 0n });
  }

  /** The node at which something attaches to `name`: for an open subgraph, the interface or else its first node. */
  #end({ model, id, depth }: Scene, name: string, port?: string): string {
    const subgraph = actorsByName(model).get(name)?.subgraph;
    const own = id + JSON.stringify(name);
    if (!subgraph || depth === 0) return own;
    const inner = port ?? subgraph.interfaces[0]?.name ?? subgraph.actors[0]?.name ?? " ";
    return this.#end({ model: subgraph, id: own, depth: depth - 1 } as Scene, inner);
  }

  #addChannels(scene: Scene): void {
    const { model, level, depth } = scene;
    const index = indexByName(level?.graph.channels ?? []);
    const uses = Map.groupBy(level?.conflict === null ? interfaceUses(level) : [], ({ channel }) => channel);
    for (const channel of model.channels) {
      const evaluated = level?.graph.channels[index.get(channel.name) ?? -1];
      const plain = evaluated && channelEdge(level.graph, evaluated);
      const rateAt = (name: string, given: Phased | undefined, known: string | undefined): string | undefined => {
        const actor = actorsByName(model).get(name);
        if (!actor || (actor.subgraph && depth > 0)) return undefined;
        return given !== undefined && (!plain || (this.#options.parameters && isSymbolic(given)))
          ? written(given)
          : known;
      };
      const notes = (uses.get(channel.name) ?? []).filter(({ rate, moved }) => moved > rate).map((use) =>
        use.direction === "input"
          ? `replayed ×${formatCell(use.moved / use.rate)}`
          : `keeps last ${use.rate} of ${use.moved}`
      );
      const [from, to] = [
        this.#end(scene, channel.from, channel.fromPort?.name),
        this.#end(scene, channel.to, channel.toPort?.name),
      ];
      const replays = evaluated && level.nodes[evaluated.from].type === "replay";
      this.edges.push({
        ...plain,
        from,
        to,
        marked: this.#markedChannels.has(pathTo(scene.path, channel.name)),
        fromLabel: rateAt(
          channel.from,
          channel.produce,
          replays ? String(level.nodes[evaluated.from].rate) : plain?.fromLabel,
        ),
        toLabel: rateAt(channel.to, channel.consume, plain?.toLabel),
        label: [plain?.label, ...notes, level && !evaluated && "off"].filter(Boolean).join("\n"),
        tokens: evaluated?.tokens ?? (typeof channel.tokens === "number" ? channel.tokens : undefined),
      });
      const { setter, getter } = channel;
      if (setter) {
        this.edges.push({ from: this.#end(scene, setter.actor, setter.port?.name), to, label: "initial tokens" });
      }
      if (getter) {
        this.edges.push({ from, to: this.#end(scene, getter.actor, getter.port?.name), label: "final tokens" });
      }
    }
  }

  #addParameters(scene: Scene): void {
    const { model, level, id, depth } = scene;
    const known = new Set(model.parameters.map(({ name }) => name));
    const feed = (names: Iterable<string>, to: string): void => {
      for (const name of new Set(names)) {
        if (known.has(name)) this.edges.push({ from: `${id}$${name}`, to, dashed: true, group: "parameter" });
      }
    };
    for (const { name, value, setBy, port } of model.parameters) {
      const shown = setBy !== undefined
        ? "set at run time"
        : level
        ? `= ${formatCell(level.instance.lookup(name))}`
        : "";
      const own = `${id}$${name}`;
      this.nodes.push({
        id: own,
        label: name,
        details: shown ? [shown] : [],
        group: "parameter",
        cluster: id || undefined,
      });
      if (setBy === undefined) feed(namesIn(value), own);
      else if (actorsByName(model).has(setBy)) {
        const output = port ??
          actorsByName(model).get(setBy)?.subgraph?.interfaces.find((i) => i.direction === "config")?.name;
        this.edges.push({ from: this.#end(scene, setBy, output), to: own, dashed: true, group: "parameter" });
      }
    }
    for (const { name, rate } of model.interfaces) feed(namesIn(rate), id + JSON.stringify(name));
    const attached = attachments(model);
    for (const { name, subgraph, parameters, time } of model.actors) {
      const [own, bound] = [id + JSON.stringify(name), new Map(parameters)];
      const through = (word: string) => bound.has(word) ? namesIn(bound.get(word)) : [word];
      const inputs = subgraph?.parameters.filter(({ input }) => input).map((input) => input.name) ?? [];
      if (subgraph && depth > 0) inputs.forEach((input) => feed(through(input), `${own}$${input}`));
      else {
        const read = [time, ...attached.get(name)!.map(({ rate }) => rate)].flatMap(amountsIn).flatMap(namesIn);
        feed([...read, ...inputs].flatMap(through), own);
      }
    }
  }
}

function parameterCount(model: HierarchyModel, depth: number): number {
  const inner = depth === 0 ? [] : model.actors.flatMap(({ subgraph }) => subgraph ?? []);
  return inner.reduce((count, subgraph) => count + parameterCount(subgraph, depth - 1), model.parameters.length);
}

/** Nested boxes. `top` is the evaluated hierarchy, where there is one. */
export function nestedFigure(model: HierarchyModel, top: Nest | undefined, options: NestedDrawing = {}): Figure {
  const { depth, nodes } = opening(
    model,
    options.depth === undefined ? READABLE : MOST_NODES,
    options.depth ?? Infinity,
  );
  const parameters = options.parameters ?? (nodes <= 20 && parameterCount(model, depth) <= 6);
  const sketch = new Sketch({ ...options, parameters });
  sketch.add({ model, level: top, path: "", id: "", depth });
  const ends = new Set(sketch.edges.flatMap(({ marked, from, to }) => marked ? [from, to] : []));
  return networkFigure({
    title: options.title ?? model.name,
    nodes: sketch.nodes.map((node) => ends.has(node.id) ? { ...node, marked: true } : node),
    edges: sketch.edges,
    clusters: sketch.clusters,
    colors: COLORS,
    markLabel: options.markLabel,
    note: depth < Math.min(options.depth ?? 0, depthOf(model) - 1) ? "Deeper levels are too large to draw." : undefined,
    nouns: ["actor", "channel"],
  });
}

/** Makes the subgraphs and interfaces of one level's own graph look as they do in the nested drawing. */
export function levelLook({ nodes }: Nest): GraphFigureOptions {
  return {
    colors: COLORS,
    lookOf: (_, a) => {
      const { type, rate, child } = nodes[a];
      if (child) return { group: "subgraph", details: [child.instance.definition.name] };
      return type === "actor" ? undefined : { shape: "port", group: "interface", details: [`${rate} per firing`] };
    },
  };
}
