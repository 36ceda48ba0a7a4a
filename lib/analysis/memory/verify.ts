/**
 * Checks an allocation byte by byte, without the exclusion graph. It replays an iteration on a shadow of the arena that
 * knows whose data each byte holds and who touched it last. Every read must find its data, and every two accesses of
 * which one writes must be certain to happen in this order, so one replay stands for all interleavings.
 */
import { confirm } from "../../base/errors.ts";
import { show } from "../../base/text.ts";
import { type Layout, NONE, type PortUse } from "./objects.ts";
import { Causality } from "./verify_order.ts";
import { verifyTokens } from "./verify_tokens.ts";

/** Bytes that no object begins or ends within, so that all of them fare alike. */
interface Cell {
  readonly address: number;
  readonly end: number;
  /** The objects whose data it holds. The new data of a head or tail counts as `~object`. */
  holds: number[];
  writer: number;
  readers: number[];
  /** Tasks that wrote data that nobody reads. They need no order among themselves. */
  litterers: number[];
}

/** One object's use of a cell by the current task. */
interface Use {
  readonly object: number;
  /** The cell's first byte, counted within the object. */
  readonly byte: number;
  readonly access: PortUse["access"];
}

class Shadow {
  readonly #cells: Cell[];
  readonly #position: Map<number, number>;
  readonly #matches;
  readonly #unread = new Set<number>();

  constructor(readonly layout: Layout, readonly order: Causality) {
    const borders = new Set(layout.extents.flat().flatMap(({ address, size }) => [address, address + size]));
    const sorted = [...borders].sort((a, b) => a - b);
    this.#position = new Map(sorted.map((address, i) => [address, i]));
    this.#cells = sorted.map((address, i) => ({
      address,
      end: sorted[i + 1],
      holds: [],
      writer: NONE,
      readers: [],
      litterers: [],
    }));
    this.#matches = Map.groupBy(layout.matches, ({ target }) => target);
    for (const port of layout.dag.tasks.flatMap(({ inputs }) => inputs)) {
      if (port.access === "unused") { for (const object of port.objects) this.#unread.add(object); }
    }
  }

  each(object: number, visit: (cell: Cell, byte: number) => void): void {
    for (const { start, size, address } of this.layout.extents[object]) {
      for (let i = this.#position.get(address)!; this.#cells[i].address < address + size; i++) {
        visit(this.#cells[i], start + this.#cells[i].address - address);
      }
    }
  }

  name(object: number): string {
    return show(this.layout.dag.objects[object].name);
  }

  fail({ address, end }: Cell, what: string): never {
    confirm(false, `at addresses [${address}, ${end}), ${what}.`);
  }

  #after(cell: Cell, others: readonly number[], task: number): void {
    const other = others.find((other) => other !== NONE && other !== task && !this.order.precedes(other, task));
    const { tasks } = this.layout.dag;
    if (other !== undefined) this.fail(cell, `${show(tasks[task].name)} can collide with ${show(tasks[other].name)}`);
  }

  /** Whether applied matches put every byte of the cell in both the input and the output. */
  #matched(cell: Cell, input: Use, output: Use): boolean {
    let bytes = 0;
    for (const { source, sourceStart, targetStart, length } of this.#matches.get(output.object) ?? []) {
      if (source !== input.object || sourceStart - targetStart !== input.byte - output.byte) continue;
      const end = Math.min(targetStart + length, output.byte + cell.end - cell.address);
      bytes += Math.max(0, end - Math.max(targetStart, output.byte));
    }
    return bytes === cell.end - cell.address;
  }

  #touch(task: number, cell: Cell, inputs: readonly Use[], outputs: readonly Use[]): void {
    const { objects } = this.layout.dag;
    const clash = (a: Use, b: Use) =>
      this.fail(cell, `${this.name(a.object)} and ${this.name(b.object)} overlap in one firing`);
    for (const { object } of inputs) {
      if (!cell.holds.includes(object)) this.fail(cell, `${this.name(object)} is overwritten before it is read`);
    }
    const changes = inputs.some(({ access }) => access !== "read-only");
    if (changes && inputs.length > 1) clash(inputs[0], inputs[1]);
    for (const output of inputs.length > 0 ? outputs : []) {
      if (!inputs.some((input) => this.#matched(cell, input, output))) clash(inputs[0], output);
    }
    const litter = inputs.length === 0 &&
      outputs.every(({ object, access }) => access === "write-only" && this.#unread.has(object));
    if (inputs.length === 0 && outputs.length > 1 && !litter) clash(outputs[0], outputs[1]);
    const written = outputs.map(({ object }) => objects[object].kind === "buffer" ? object : ~object);
    this.#after(cell, [cell.writer], task);
    if (inputs.length > 0 && !changes) {
      cell.readers.push(task);
      for (const object of written) cell.holds.push(object);
      return;
    }
    this.#after(cell, cell.readers, task);
    cell.holds = written;
    if (litter) return void cell.litterers.push(task);
    this.#after(cell, cell.litterers, task);
    [cell.writer, cell.readers, cell.litterers] = [task, [], []];
  }

  run(task: number): void {
    const { inputs, outputs, working } = this.layout.dag.tasks[task];
    const uses = new Map<Cell, [Use[], Use[]]>();
    const note = (side: 0 | 1, { objects, access }: Omit<PortUse, "channel">) => {
      for (const object of objects) {
        this.each(
          object,
          (cell, byte) => (uses.get(cell) ?? uses.set(cell, [[], []]).get(cell)!)[side].push({ object, byte, access }),
        );
      }
    };
    for (const port of inputs) if (port.access !== "unused") note(0, port);
    for (const port of outputs) note(1, port);
    if (working !== undefined) note(1, { objects: [working] });
    for (const [cell, [read, written]] of uses) this.#touch(task, cell, read, written);
  }

  /** Throws unless the delayed tokens reach the boundary, where heads, bodies and tails all need bytes of their own. */
  finish(): void {
    const owners = new Map<Cell, number>();
    for (const { head, body, tail } of this.layout.dag.delays) {
      for (const object of [head, body, tail].filter((object) => object !== undefined)) {
        const wanted = object === body
          ? body
          : object === (tail ?? head) && !this.#unread.has(head)
          ? ~object
          : undefined;
        this.each(object, (cell) => {
          if (owners.has(cell)) this.fail(cell, `${this.name(object)} and ${this.name(owners.get(cell)!)} overlap`);
          owners.set(cell, object);
          if (wanted === undefined || cell.holds.includes(wanted)) return;
          this.fail(cell, `${this.name(object)} is overwritten before the next iteration`);
        });
      }
    }
  }
}

function verifyExtents({ dag, extents, bytes }: Layout, alignment: number): void {
  dag.objects.forEach(({ name, size }, object) => {
    const covered = (extents[object] ?? []).reduce((next, extent) => {
      const inside = Number.isSafeInteger(extent.address) && extent.address >= 0 &&
        extent.address + extent.size <= bytes;
      confirm(inside, () => `${show(name)} lies outside the arena of ${bytes} bytes.`);
      confirm(extent.address % alignment === 0, () => `${show(name)} is not aligned to ${alignment} bytes.`);
      return extent.start === next && extent.size >= 0 ? next + extent.size : NaN;
    }, 0);
    confirm(covered === size, () => `not every byte of ${show(name)} has one address.`);
  });
}

/** Throws unless every firing finds its tokens, in every execution that the layout's stage allows. */
export function verifyLayout(layout: Layout, alignment = 1): void {
  const { dag, stage, schedule } = layout;
  verifyTokens(dag);
  verifyExtents(layout, alignment);
  const order = new Causality(dag, stage, schedule), shadow = new Shadow(layout, order);
  dag.objects.forEach(({ kind }, object) => {
    if (kind === "head" || kind === "body") shadow.each(object, (cell) => cell.holds = [object]);
  });
  for (const task of order.sequence) shadow.run(task);
  shadow.finish();
}
