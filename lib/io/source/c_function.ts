/** One graph of a hierarchy as a C function (Piat et al. 2009, figure 7). */
import { livenessGraph } from "../../analysis/hierarchy/live.ts";
import type { Nest } from "../../analysis/hierarchy/resolve.ts";
import { batchedOrder, listedFirings } from "../../analysis/scheduling/sequential.ts";
import { LimitError } from "../../base/errors.ts";
import { show } from "../../base/text.ts";
import { type ActorPorts, dataPortsOf } from "../../model/graph_queries.ts";
import { type Ring, ringsOf, volumeOf } from "./c_buffers.ts";
import type { Identifiers } from "./identifiers.ts";
import { bracketed, inComment } from "./literals.ts";
import { append, type Dialect, foldStatements, type Statement } from "./loops.ts";
import { movesOf } from "./moves.ts";

/** What a function needs to know of its file. */
export interface CFile {
  readonly names: Identifiers;
  /** The function of a subgraph. */
  functionOf(level: Nest): string;
  /** The function that the user writes for an actor. */
  actorOf(level: Nest, actor: number): string;
}

/** A place in an array of `size` tokens. */
interface Cursor {
  readonly array: string;
  readonly at: number;
  readonly size: number;
}

const [MOST_ON_STACK, MOST_TOKENS] = [1024, 2 ** 30];

const C: Dialect = {
  loop: (counter, count) => `for (long ${counter} = 0; ${counter} < ${count}; ${counter}++)`,
  table: (name, values, indent) =>
    `static const long ${name}[] = ${bracketed("{", values.map(String), "}", indent, 32)};`,
};

function pointer(array: string, position: string): string {
  return position === "0" ? array : `&${array}[${position}]`;
}

/** The interfaces of a level: its inputs, and then its outputs. */
function interfacesOf({ nodes }: Nest): number[] {
  return ["input", "output"].flatMap((side) => [...nodes.keys()].filter((a) => nodes[a].type === side));
}

/** Writes the function of one level, which is called `calls` times per iteration of the top graph. */
export class CFunction {
  readonly #level: Nest;
  readonly #file: CFile;
  readonly #names: Identifiers;
  readonly #ports: readonly ActorPorts[];
  readonly #order: readonly number[];
  readonly #rings: readonly Ring[];
  readonly #parameters: Map<number, string>;
  readonly #arrays: string[];
  readonly #read: number[];
  readonly #written: number[];
  readonly #spares = new Map<string, string>();
  readonly #declarations: string[] = [];
  readonly #statements: Statement[] = [];

  constructor(level: Nest, file: CFile) {
    const { graph, graph: { actors, channels } } = level;
    [this.#level, this.#file, this.#names, this.#ports] = [level, file, file.names.inner(), dataPortsOf(graph)];
    const waiting = livenessGraph(level);
    this.#order = batchedOrder(waiting, listedFirings(waiting, level.firings, "toC()"));
    this.#rings = ringsOf(level, this.#ports, this.#order);
    this.#parameters = new Map(interfacesOf(level).map((a) => [a, this.#names.fresh(actors[a].name, "port")]));
    this.#arrays = channels.map(({ name, role }, c) => {
      const ring = this.#rings[c];
      return role
        ? ""
        : this.#parameters.get(ring.interface ?? -1) ?? this.#declare(name.replace("->", " to "), ring.size);
    });
    [this.#read, this.#written] = [channels.map(() => 0), channels.map(({ tokens }) => tokens)];
  }

  /** The function without its linkage. */
  text(calls: bigint): string {
    const { graph, nodes } = this.#level;
    const { before, after } = this.#delays(calls);
    const fired = graph.actors.map(() => 0);
    for (const a of this.#order) this.#fire(a, fired[a]++ % graph.actors[a].time.length);
    const loops = foldStatements(this.#statements, C, this.#names);
    const body = [...this.#declarations, ...before].map((line) => `  ${line}`).concat(
      loops,
      after.map((it) => `  ${it}`),
    );
    const words = new Set(body.flatMap((line) => line.replace(/\/\*.*/, "").match(/\w+/g) ?? []));
    const unused = [...this.#parameters.values()].filter((name) => !words.has(name)).map((name) => `  (void)${name};`);
    const parameters = [...this.#parameters].map(([a, name]) =>
      `${nodes[a].type === "input" ? "const " : ""}token ${name}[${nodes[a].rate || ""}]`
    );
    const head = `void ${this.#file.functionOf(this.#level)}(${parameters.join(", ") || "void"}) {`;
    return [head, ...unused, ...body, "}"].join("\n");
  }

  /** Declares an array. A small one that need not last lies on the stack. */
  #declare(wish: string, size: number, lasts = false): string {
    if (size > MOST_TOKENS) {
      const { name } = this.#level.graph;
      throw new LimitError(`toC(): ${show(wish)} in ${show(name)} needs over 2^30 tokens. Use larger tokens.`);
    }
    const name = this.#names.fresh(wish, "channel");
    this.#declarations.push(`${lasts || size > MOST_ON_STACK ? "static " : ""}token ${name}[${Math.max(1, size)}];`);
    return name;
  }

  /** Tokens that are reset start as zeros. Private ones wait in a slot per call for the next top iteration. */
  #delays(calls: bigint): { before: string[]; after: string[] } {
    const [before, after] = [[] as string[], [] as string[]];
    let turn: string | undefined;
    this.#level.graph.channels.forEach(({ tokens, role }, c) => {
      const [{ persistence, set }, array] = [this.#level.delays[c], this.#arrays[c]];
      if (tokens === 0 || role || set !== undefined) return;
      if (persistence === "reset") return void before.push(`init_delay(${array}, ${tokens});`);
      if (calls > 1n) turn ??= this.#names.exactly("turn");
      const kept = pointer(
        this.#declare(`${array} kept`, Number(calls) * tokens, true),
        turn ? `${tokens} * ${turn}` : "0",
      );
      const { at, size } = this.#leftover(c);
      before.push(`copy_tokens(${array}, ${tokens}, ${kept}, 0, ${tokens});`);
      after.push(`copy_tokens(${kept}, ${tokens}, ${array}, ${at}, ${size});`);
    });
    if (turn) {
      this.#declarations.push(`static long ${turn};`);
      after.push(`${turn} = (${turn} + 1) % ${calls};`);
    }
    return { before, after };
  }

  #cursor(c: number, position: number): Cursor {
    const { size } = this.#rings[c];
    return { array: this.#arrays[c], at: position % size, size };
  }

  #leftover(c: number): Cursor {
    return this.#cursor(c, volumeOf(this.#level, c));
  }

  #fire(a: number, phase: number): void {
    const [{ graph: { actors, channels }, nodes }, { inputs, outputs }] = [this.#level, this.#ports[a]];
    const [consume, produce] = [
      inputs.map((c) => channels[c].consume[phase]),
      outputs.map((c) => channels[c].produce[phase]),
    ];
    const reads = inputs.map((c, port) => this.#cursor(c, (this.#read[c] += consume[port]) - consume[port]));
    const writes = outputs.map((c, port) => this.#cursor(c, (this.#written[c] += produce[port]) - produce[port]));
    const [{ type, child }, { kind, time }] = [nodes[a], actors[a]];
    if (type !== "actor") return this.#relay(a, reads[0], consume[0], writes, produce);
    if (child) return this.#call(this.#file.functionOf(child), this.#argumentsOf(a, child, reads, writes));
    if (!kind || inputs.length === 0 || outputs.length === 0) {
      return this.#call(this.#file.actorOf(this.#level, a), [...reads, ...writes], time.length > 1 ? phase : undefined);
    }
    for (const { input, from, output, to, size } of movesOf(consume, produce, kind)) {
      const [source, target] = [reads[input], writes[output]];
      this.#copy(a, { ...target, at: target.at + to }, size, { ...source, at: source.at + from });
    }
  }

  /** An interface, or the holder of a delay's tokens, hands on the last tokens that it gets, again and again. */
  #relay(a: number, read: Cursor | undefined, count: number, writes: readonly Cursor[], produce: readonly number[]) {
    const [{ delays, nodes }, parameter] = [this.#level, this.#parameters.get(a)];
    const { type, rate: size } = nodes[a];
    const [sets, gets] = [delays.findIndex(({ set }) => set === a), delays.findIndex(({ get }) => get === a)];
    const own = { array: parameter!, at: 0, size };
    const source = type === "input"
      ? own
      : gets >= 0
      ? this.#leftover(gets)
      : read && { ...read, at: read.at + count - size };
    if (!source) return;
    if (sets >= 0) this.#copy(a, this.#cursor(sets, 0), size, source);
    if (type === "output") this.#copy(a, own, size, source);
    writes.forEach((target, port) => {
      const piece = type === "input" ? produce[port] : size;
      for (let done = 0; done < produce[port]; done += piece) {
        this.#copy(a, { ...target, at: target.at + done }, Math.min(piece, produce[port] - done), source);
      }
    });
  }

  /** An interface that the parent leaves open gets an array of its own. */
  #argumentsOf(a: number, child: Nest, reads: readonly Cursor[], writes: readonly Cursor[]): Cursor[] {
    const [{ channels }, { inputs, outputs }] = [this.#level.graph, this.#ports[a]];
    return interfacesOf(child).map((inner) => {
      const [{ name }, { type, rate: size }] = [child.graph.actors[inner], child.nodes[inner]];
      const found = type === "input"
        ? reads[inputs.findIndex((c) => channels[c].toPort?.name === name)]
        : writes[outputs.findIndex((c) => channels[c].fromPort?.name === name)];
      const key = `${a} ${inner}`;
      if (!found && !this.#spares.has(key)) this.#spares.set(key, this.#declare(`spare ${name}`, size, true));
      return found ?? { array: this.#spares.get(key)!, at: 0, size };
    });
  }

  #call(name: string, cursors: readonly Cursor[], phase?: number): void {
    const code = (positions: readonly string[]) => {
      const pointers = cursors.map(({ array }, p) => pointer(array, positions[p]));
      return `${name}(${[...pointers, ...phase === undefined ? [] : [phase]].join(", ")});`;
    };
    this.#add(`${name} ${phase}`, cursors, code);
  }

  #copy(a: number, target: Cursor, count: number, source: Cursor): void {
    if (target.array === source.array && this.#parameters.get(a) === source.array) return;
    const code = ([to, from]: readonly string[]) =>
      `copy_tokens(${pointer(target.array, to)}, ${count}, ${source.array}, ${from}, ${source.size}); ` +
      `/* ${inComment(this.#level.graph.actors[a].name)} */`;
    this.#add(`${a} ${count}`, [target, source], code);
  }

  #add(action: string, cursors: readonly Cursor[], code: Statement["code"]): void {
    const key = [action, ...cursors.map(({ array }) => array)].join(" ");
    const statement = { key, positions: cursors.map(({ at }) => at), rings: cursors.map(({ size }) => size), code };
    append(this.#statements, statement, "toC()");
  }
}
