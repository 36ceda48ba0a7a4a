/** A layout as a dispatch script, and as a map of its cells (Hahn and Chou 2007, section 6). */
import type { Block, Shaper } from "./blocks.ts";
import type { Layout } from "./placement.ts";

/** Where one port finds its tokens. */
export interface Pointer {
  /** The channel's name. */
  readonly channel: string;
  /** The cell of the first token. */
  readonly address: number;
  /** The direction bit: whether further tokens lie at falling addresses. */
  readonly descending: boolean;
  /** Tokens per firing. An actor knows its rates, so a stored script needs no room for this. */
  readonly count: number;
}

/** One line of a dispatch script. */
export interface ScriptRow {
  /** The actor's name; `null` for a copy from the one input to the one output, token by token. */
  readonly actor: string | null;
  /** How often it fires. Each firing goes on where the last left its pointers. */
  readonly repeat: number;
  /** In port order. */
  readonly inputs: readonly Pointer[];
  /** In port order. */
  readonly outputs: readonly Pointer[];
}

/** The time that one token spends in one cell. */
export interface TokenCell {
  /** The channel's name. */
  readonly channel: string;
  /** Its place in the channel, from 1. Initial tokens come first. */
  readonly token: number;
  /** The cell of the shared array that holds it. */
  readonly address: number;
  /** The step that writes it there; 0 for an initial token. */
  readonly from: number;
  /** The step that reads it; one past the last step if it stays for the next iteration. */
  readonly to: number;
}

/** What a layout comes to. Copies count as steps. */
export interface Dispatch {
  readonly script: readonly ScriptRow[];
  /** Where the initial tokens lie at the start of every iteration. */
  readonly initial: readonly Pointer[];
  readonly cells: readonly TokenCell[];
  /** The number of the step that a tick belongs to. */
  readonly stepAt: (tick: number) => number;
}

/** `next` as a further firing of `row`, if all its pointers go on where the row's end. */
function extended(row: ScriptRow, next: ScriptRow): ScriptRow | undefined {
  if (row.actor === null || row.actor !== next.actor) return undefined;
  const follow = (side: "inputs" | "outputs") =>
    row[side].flatMap((pointer, port) => {
      const { address, descending, count } = next[side][port];
      const moved = row.repeat * count;
      // A lone token has no direction yet.
      const falls = moved === 1 ? address < pointer.address : pointer.descending;
      const follows = count === pointer.count && address === pointer.address + (falls ? -moved : moved) &&
        (count <= 1 || descending === falls);
      return follows ? [{ ...pointer, descending: falls }] : [];
    });
  const [inputs, outputs] = [follow("inputs"), follow("outputs")];
  const whole = inputs.length === row.inputs.length && outputs.length === row.outputs.length;
  return whole ? { actor: row.actor, repeat: row.repeat + 1, inputs, outputs } : undefined;
}

/** Turns ticks and blocks into rows and cells. */
class Scribe {
  readonly #shaper: Shaper;
  readonly #layout: Layout;
  /** Per channel: its blocks that have yet to end, the earliest last. */
  readonly #open: number[][];
  readonly rows: [tick: number, row: ScriptRow][] = [];

  constructor(shaper: Shaper, layout: Layout) {
    this.#shaper = shaper;
    this.#layout = layout;
    this.#open = shaper.chart.tokens.map(() => []);
    for (let b = layout.blocks.length - 1; b >= 0; b--) this.#open[layout.blocks[b].channel].push(b);
  }

  address(b: number, token: number): number {
    const { offsets, first } = this.#layout.blocks[b];
    return this.#layout.bases[b] + offsets[token - first];
  }

  pointer(b: number, token: number, count: number): Pointer {
    const [{ channel }, address] = [this.#layout.blocks[b], this.address(b, token)];
    const descending = count > 1 && this.address(b, token + 1) < address;
    return { channel: this.#shaper.chart.model.channels[channel].name, address, descending, count };
  }

  writeFirings(): void {
    const { model: { actors, channels }, order, ports } = this.#shaper.chart;
    const [fired, read, written] = [actors.map(() => 0), channels.map(() => 0), channels.map(({ tokens }) => tokens)];
    order.forEach((a, index) => {
      const [tick, phase] = [2 * index + 2, fired[a]++ % actors[a].time.length];
      const access = (c: number, next: number[], count: number): Pointer =>
        count === 0
          ? { channel: channels[c].name, address: 0, descending: false, count }
          : this.pointer(this.#blockAt(c, tick), (next[c] += count) - count, count);
      this.rows.push([tick, {
        actor: actors[a].name,
        repeat: 1,
        inputs: ports[a].inputs.map((c) => access(c, read, channels[c].consume[phase])),
        outputs: ports[a].outputs.map((c) => access(c, written, channels[c].produce[phase])),
      }]);
    });
  }

  /** Adds the cuts between blocks, and the copies home of tokens that do not end where they started. */
  writeCopies(): void {
    const { blocks } = this.#layout;
    for (const [c, own] of Map.groupBy(blocks.keys(), (b) => blocks[b].channel)) {
      own.forEach((b, i) => {
        const { copiedIn, first } = blocks[b];
        if (copiedIn !== undefined) {
          this.#copy(copiedIn, own[i - 1], b, first, first, blocks[own[i - 1]].last - first + 1);
        }
      });
      const [residents, last] = [this.#shaper.residents(blocks[own[0]]), own[own.length - 1]];
      if (residents === 0) continue;
      this.#copy(this.#shaper.homeTicks.get(c)!, last, own[0], blocks[last].last - residents + 1, 0, residents);
    }
  }

  #copy(tick: number, from: number, to: number, source: number, target: number, count: number): void {
    const [input, output] = [this.pointer(from, source, count), this.pointer(to, target, count)];
    if (input.address === output.address && input.descending === output.descending) return;
    this.rows.push([tick, { actor: null, repeat: 1, inputs: [input], outputs: [output] }]);
  }

  #blockAt(c: number, tick: number): number {
    const open = this.#open[c];
    const isOver = (block: Block) => this.#shaper.departure(block, block.last) < tick;
    while (isOver(this.#layout.blocks[open[open.length - 1]])) open.pop();
    return open[open.length - 1];
  }
}

/** The script that runs the layout, and the cell of every token. */
export function dispatchOf(shaper: Shaper, layout: Layout): Dispatch {
  const scribe = new Scribe(shaper, layout);
  scribe.writeFirings();
  scribe.writeCopies();
  const [script, steps] = [[] as ScriptRow[], new Map<number, number>([[0, 0]])];
  for (const [tick, row] of scribe.rows.sort(([a], [b]) => a - b)) {
    steps.set(tick, steps.size);
    const longer = script.length > 0 && extended(script[script.length - 1], row);
    if (longer) script[script.length - 1] = longer;
    else script.push(row);
  }
  const stepAt = (tick: number) => steps.get(tick) ?? steps.size;
  const [initial, cells] = [[] as Pointer[], [] as TokenCell[]];
  layout.blocks.forEach((block, b) => {
    const { name: channel } = shaper.chart.model.channels[block.channel];
    for (let k = block.first; k <= block.last; k++) {
      const [from, to] = [stepAt(shaper.arrival(block, k)), stepAt(shaper.departure(block, k))];
      cells.push({ channel, token: k + 1, address: scribe.address(b, k), from, to });
    }
    const residents = shaper.residents(block);
    if (residents === 0) return;
    initial.push(scribe.pointer(b, 0, residents));
    const [from, left] = [
      steps.get(shaper.homeTicks.get(block.channel)!),
      shaper.chart.tokens[block.channel].born.length,
    ];
    for (let k = 0; from !== undefined && k < residents; k++) {
      cells.push({ channel, token: left - residents + k + 1, address: scribe.address(b, k), from, to: steps.size });
    }
  });
  return { script, initial, cells, stepAt };
}
