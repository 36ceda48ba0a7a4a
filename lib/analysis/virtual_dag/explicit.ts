/**
 * The stored single-rate DAG that the virtual one is compared with and checked against. It hands every token from its
 * writer to its reader, in runs, and uses none of the closed forms.
 *
 * Unlike `flatten()`, it has no node for an output interface: a reader waits only for the tokens that it takes.
 */
import { LimitError } from "../../base/errors.ts";
import { nameSupply } from "../../base/names.ts";
import { show } from "../../base/text.ts";
import type { Actor, Channel, GraphModel } from "../../model/graph.ts";
import { pathTo } from "../../model/hierarchy.ts";
import { makeExplicit } from "../../transform/explicit.ts";
import { firingName } from "../hierarchy/flat_copy.ts";
import { type Nest, perLevel } from "../hierarchy/resolve.ts";
import type { DagSemantics } from "./virtual_dag.ts";

const MOST_EDGES = 4_000_000;

/** A firing, or with a `role` a node that takes no time. */
export interface DagNode {
  readonly name: string;
  readonly time: Actor["time"][number];
  readonly role?: "fork" | "join" | "interface" | "order";
}

/** An edge without tokens only orders its ends. */
export interface DagEdge {
  from: number;
  readonly to: number;
  readonly tokens: number;
  readonly tokenSize?: number;
}

/** The DAG of one iteration. */
export interface ExplicitDag {
  readonly nodes: readonly DagNode[];
  readonly edges: readonly DagEdge[];
  /** The node of each firing, by the firing's number in the virtual DAG. */
  readonly firings: readonly number[];
}

/** What one node writes to one channel, and the edges that take it. */
interface Outlet {
  readonly node: number;
  readonly channel: string;
  readonly edges: DagEdge[];
}

/** Consecutive tokens of one writer. Those of an earlier iteration have none. */
interface Run {
  readonly outlet?: Outlet;
  readonly tokens: number;
}

/** Where the channels of one firing attach, by port. Only a subgraph has `runs`. */
interface Unit {
  entry(port: string | undefined): number;
  exit(): number;
  runs?(port: string | undefined): readonly Run[] | undefined;
}

/** A FIFO queue of runs. */
class Ribbon {
  #next = 0;
  #taken = 0;

  constructor(readonly runs: readonly Run[]) {}

  take(count: number): Run[] {
    const taken: Run[] = [];
    while (count > 0) {
      const { outlet, tokens } = this.runs[this.#next];
      const moved = Math.min(count, tokens - this.#taken);
      if (moved > 0) taken.push({ outlet, tokens: moved });
      count -= moved;
      if ((this.#taken += moved) === tokens) [this.#next, this.#taken] = [this.#next + 1, 0];
    }
    return taken;
  }
}

class Tracer {
  readonly nodes: DagNode[] = [];
  readonly edges: DagEdge[] = [];
  readonly firings: number[] = [];
  readonly #outlets: Outlet[] = [];
  readonly #channelsOf = perLevel((level) => makeExplicit(level.graph).model.channels);
  /** The subgraphs that a channel holds back as a whole. */
  readonly #heldIn = perLevel((level) =>
    new Set(this.#channelsOf(level).filter(({ toPort }) => toPort?.name === undefined).map(({ to }) => to))
  );

  constructor(readonly semantics: DagSemantics) {}

  /** One iteration of a level, whose firings all wait for `gate`. Returns its inputs' nodes and its outputs' runs. */
  trace(level: Nest, path: string, gate: number | undefined) {
    const [inputs, outputs] = [new Map<string | undefined, number>(), new Map<string | undefined, readonly Run[]>()];
    const { graph: { actors }, nodes, delays } = level;
    const units = actors.map(({ name, time }, a) =>
      Array.from({ length: Number(level.firings[a]) }, (_, k): Unit => {
        const [{ type, child }, own] = [nodes[a], pathTo(path, firingName(name, k, level.firings[a]))];
        if (child) return this.#subgraph(child, own, gate, this.#heldIn(level).has(a));
        if (type === "output") return this.#lazy(own);
        const node = this.#add({
          name: own,
          time: time[k % time.length],
          ...type !== "actor" && { role: "interface" },
        });
        if (type === "input") inputs.set(name, node);
        if (type === "actor") this.firings.push(node);
        if (type === "actor" && gate !== undefined) this.#link({ from: gate, to: node, tokens: 0 });
        return { entry: () => node, exit: () => node };
      })
    );
    const channels = this.#channelsOf(level);
    const awaited = new Set(channels.map(({ from }) => from));
    const deliver = (channel: Channel, actor: number, k: number, runs: readonly Run[], leaving = () => runs) => {
      if (nodes[actor].type === "output") outputs.set(actors[actor].name, leaving());
      if (nodes[actor].type !== "output" || awaited.has(actor)) this.#join(runs, units[actor][k], channel);
    };
    channels.forEach((channel, c) => {
      const { from, to, produce, consume, tokens } = channel;
      const { set, get } = delays[c] ?? {};
      const written = units[from].flatMap((unit, k) =>
        unit.runs?.(channel.fromPort?.name) ?? this.#written(unit, channel, produce[k % produce.length])
      );
      const initial = set === undefined ? { tokens } : this.#written(units[set][0], channel, tokens);
      const ribbon = new Ribbon([initial, ...written]);
      units[to].forEach((_, k) => {
        const read = ribbon.take(consume[k % consume.length]);
        const source = this.semantics.outputDelays === "fifo" ? read : written;
        deliver(channel, to, k, read, () => lastOf(source, nodes[to].rate));
      });
      if (get !== undefined) deliver(channel, get, 0, ribbon.take(tokens));
    });
    return { inputs, outputs };
  }

  /** Gives a fork to each outlet that several nodes read. */
  addForks(): void {
    for (const { node, channel, edges } of this.#outlets.filter(({ edges }) => edges.length > 1)) {
      const fork = this.#add({ name: `${this.nodes[node].name}:${channel}:fork`, time: 0, role: "fork" });
      const tokens = edges.reduce((total, edge) => total + edge.tokens, 0);
      this.#link({ ...edges[0], to: fork, tokens });
      for (const edge of edges) edge.from = fork;
    }
  }

  #add(node: DagNode): number {
    return this.nodes.push(node) - 1;
  }

  #link(edge: DagEdge): DagEdge {
    if (this.edges.push(edge) <= MOST_EDGES) return edge;
    const { name } = this.nodes[edge.to];
    throw new LimitError(`The explicit DAG passes ${MOST_EDGES} edges at ${show(name)}. Stay with the virtual one.`);
  }

  #lazy(name: string): Unit {
    let node: number | undefined;
    const get = () => node ??= this.#add({ name, time: 0, role: "interface" });
    return { entry: get, exit: get };
  }

  #written(unit: Unit, { name }: Channel, tokens: number): Run {
    this.#outlets.push({ node: unit.exit(), channel: name, edges: [] });
    return { outlet: this.#outlets.at(-1), tokens };
  }

  #join(runs: readonly Run[], reader: Unit, { name, toPort, role, tokenSize }: Channel): void {
    const fresh = runs.filter(({ outlet }) => outlet);
    if (fresh.length === 0) return;
    let to = reader.entry(toPort?.name);
    if (fresh.length > 1 && role === undefined) {
      const join = this.#add({ name: `${this.nodes[to].name}:${name}:join`, time: 0, role: "join" });
      this.#link({ from: join, to, tokens: fresh.reduce((total, run) => total + run.tokens, 0), tokenSize });
      to = join;
    }
    for (const { outlet, tokens } of fresh) {
      const edge = this.#link({ from: outlet!.node, to, tokens: role === undefined ? tokens : 0, tokenSize });
      if (role === undefined) outlet!.edges.push(edge);
    }
  }

  #subgraph(level: Nest, name: string, outerGate: number | undefined, held: boolean): Unit {
    const atomic = this.semantics.execution === "hierarchical";
    const guard = (suffix: string, after: Iterable<number | undefined>) => {
      const to = this.#add({ name: `${name}:${suffix}`, time: 0, role: "order" });
      for (const from of after) if (from !== undefined) this.#link({ from, to, tokens: 0 });
      return to;
    };
    const release = held ? guard("release", []) : undefined;
    const gate = atomic || held ? guard("start", [outerGate, release]) : outerGate;
    const first = this.firings.length;
    const { inputs, outputs } = this.trace(level, name, gate);
    const last = this.firings.length;
    if (atomic) { for (const from of inputs.values()) this.#link({ from, to: gate!, tokens: 0 }); }
    let end: number | undefined;
    return {
      entry: (port) => inputs.get(port) ?? release!,
      exit: () => end ??= guard("end", last > first ? this.firings.slice(first, last) : [release, ...inputs.values()]),
      runs: (port) => atomic ? undefined : outputs.get(port),
    };
  }
}

function lastOf(runs: readonly Run[], count: number): Run[] {
  return new Ribbon(runs.toReversed()).take(count).reverse();
}

/** The DAG of a settled, consistent hierarchy, with Fork and Join nodes. It has cycles if the hierarchy deadlocks. */
export function explicitDag(top: Nest, semantics: DagSemantics): ExplicitDag {
  const tracer = new Tracer(semantics);
  tracer.trace(top, "", undefined);
  tracer.addForks();
  const { nodes, edges, firings } = tracer;
  return { nodes, edges, firings };
}

/** The DAG as a graph in which every actor fires once. */
export function dagGraph(name: string, { nodes, edges }: ExplicitDag): GraphModel {
  const [freshActor, freshChannel] = [nameSupply(), nameSupply()];
  const actors = nodes.map(({ name, time, role }): Actor => (
    {
      name: freshActor(name),
      time: [time],
      ...role && { role },
      ...(role === "fork" || role === "join") && { kind: role },
    }
  ));
  const channels = edges.map(({ from, to, tokens, tokenSize }): Channel => ({
    name: freshChannel(`${actors[from].name}->${actors[to].name}`),
    from,
    to,
    produce: [tokens || 1],
    consume: [tokens || 1],
    tokens: 0,
    ...tokens === 0 ? { role: "order" } : tokenSize !== undefined && { tokenSize },
  }));
  return { name, actors, channels };
}
