/** The nested odd cycles of Edmonds' algorithm, and the matching that runs through them. Nothing here recurses. */

/** An edge, from a node inside one blossom to a node inside the next. */
export type Bridge = readonly [from: number, to: number];

/** Numbers below `nodes` are nodes, and the others blossoms. */
export class Blossoms {
  /** The partner of each node, or -1. */
  readonly mate: Int32Array;
  /** The outermost blossom around each node, or the node itself. */
  readonly top: Int32Array;
  /** The one node of each blossom that is not matched inside it. */
  readonly base: Int32Array;
  /** The blossoms that no other contains. */
  readonly outermost = new Set<number>();
  /** The parts round each blossom, from the one with the base. */
  readonly parts: number[][] = [];
  /** Bridge i leads from part i to the next. Those at odd positions are matched. */
  readonly bridges: Bridge[][] = [];
  readonly #nodes: number;
  readonly #parent: Int32Array;
  readonly #unused: number[];

  /** No node is matched, and there are no blossoms. */
  constructor(nodes: number) {
    this.#nodes = nodes;
    this.mate = new Int32Array(nodes).fill(-1);
    this.top = Int32Array.from({ length: nodes }, (_, v) => v);
    this.base = Int32Array.from({ length: 2 * nodes }, (_, v) => v);
    this.#parent = new Int32Array(2 * nodes).fill(-1);
    this.#unused = Array.from({ length: nodes }, (_, i) => 2 * nodes - 1 - i);
  }

  /** The nodes inside `blossom`. */
  nodesOf(blossom: number): number[] {
    const found: number[] = [];
    for (const pending = [blossom]; pending.length > 0;) {
      const next = pending.pop()!;
      if (next < this.#nodes) found.push(next);
      else for (const part of this.parts[next]) pending.push(part);
    }
    return found;
  }

  /** Makes one blossom of an odd cycle of outermost ones. */
  shrink(parts: number[], bridges: Bridge[]): number {
    const blossom = this.#unused.pop()!;
    this.parts[blossom] = parts;
    this.bridges[blossom] = bridges;
    this.base[blossom] = this.base[parts[0]];
    for (const part of parts) {
      this.#parent[part] = blossom;
      this.outermost.delete(part);
    }
    for (const node of this.nodesOf(blossom)) this.top[node] = blossom;
    this.outermost.add(blossom);
    return blossom;
  }

  /** Opens an outermost blossom, and in turn those of its parts that `opensToo`. */
  expand(blossom: number, opensToo: (part: number) => boolean = () => false): void {
    this.outermost.delete(blossom);
    for (const pending = [blossom]; pending.length > 0;) {
      const opened = pending.pop()!;
      this.#unused.push(opened);
      for (const part of this.parts[opened]) {
        this.#parent[part] = -1;
        if (part >= this.#nodes && opensToo(part)) pending.push(part);
        else {
          if (part >= this.#nodes) this.outermost.add(part);
          for (const node of this.nodesOf(part)) this.top[node] = part;
        }
      }
    }
  }

  /** The position of the part of `blossom` that holds `node`. */
  positionOf(blossom: number, node: number): number {
    while (this.#parent[node] !== blossom) node = this.#parent[node];
    return this.parts[blossom].indexOf(node);
  }

  /** The even walk from the part at `position` to the base's part: each part entered, with the bridge taken. */
  walkToBase(blossom: number, position: number): { part: number; bridge: Bridge }[] {
    const [parts, bridges] = [this.parts[blossom], this.bridges[blossom]];
    const steps: { part: number; bridge: Bridge }[] = [];
    if (position % 2 === 1) {
      for (let i = position; i < parts.length; i++) {
        steps.push({ part: parts[(i + 1) % parts.length], bridge: bridges[i] });
      }
    } else {for (let i = position - 1; i >= 0; i--) {
        steps.push({ part: parts[i], bridge: [bridges[i][1], bridges[i][0]] });
      }}
    return steps;
  }

  /** Rematches the inside of the outermost blossom around `node`, so that `node` is its base. */
  rebase(node: number): void {
    for (const pending = [[this.top[node], node]]; pending.length > 0;) {
      const [blossom, base] = pending.pop()!;
      if (blossom < this.#nodes || this.base[blossom] === base) continue;
      const position = this.positionOf(blossom, base);
      const steps = this.walkToBase(blossom, position);
      pending.push([this.parts[blossom][position], base]);
      for (let i = 1; i < steps.length; i += 2) {
        const [from, to] = steps[i].bridge;
        this.mate[from] = to;
        this.mate[to] = from;
        pending.push([steps[i - 1].part, from], [steps[i].part, to]);
      }
      const rotated = <T>(ring: T[]): T[] => ring.slice(position).concat(ring.slice(0, position));
      this.parts[blossom] = rotated(this.parts[blossom]);
      this.bridges[blossom] = rotated(this.bridges[blossom]);
      this.base[blossom] = base;
    }
  }
}
