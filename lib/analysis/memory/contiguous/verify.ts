/** Replays schedules on token counts, and scripts on tagged tokens. It knows nothing of blocks. */
import { confirm } from "../../../base/errors.ts";
import { indexByName } from "../../../base/names.ts";
import { show } from "../../../base/text.ts";
import type { Channel, GraphModel } from "../../../model/graph.ts";
import { portsOf } from "../../../model/graph_queries.ts";
import type { ContiguousData, SelectionData } from "./contiguous.ts";
import type { SchemesData } from "./schemes.ts";
import type { Pointer, TokenCell } from "./script.ts";

/** What one firing moves on one data channel. */
interface Access {
  readonly channel: string;
  readonly count: number;
}

interface Firing {
  readonly actor: string;
  readonly reads: readonly Access[];
  readonly writes: readonly Access[];
}

/** Confirms that the firings can be made and restore the graph, or else leave a part of it stuck for good. */
function replay(model: GraphModel, names: readonly string[], live: boolean) {
  const { actors, channels } = model;
  const [ports, index] = [portsOf(model), indexByName(actors)];
  const [held, fired] = [channels.map(({ tokens }) => tokens), actors.map(() => 0)];
  const rate = (rates: readonly number[], a: number) => rates[fired[a] % rates.length];
  const blockers = (a: number): number[] => [
    ...ports[a].inputs.filter((c) => held[c] < rate(channels[c].consume, a)).map((c) => channels[c].from),
    ...ports[a].outputs.filter((c) => held[c] + rate(channels[c].produce, a) > (channels[c].capacity ?? Infinity))
      .map((c) => channels[c].to),
  ];
  let stored = channels.reduce((total, { role, tokens }) => role ? total : total + tokens, 0);
  const peak = { between: stored, during: stored };
  const firings = names.map((actor, step): Firing => {
    const a = index.get(actor);
    confirm(a !== undefined && blockers(a).length === 0, () => `${show(actor)} cannot fire at step ${step + 1}.`);
    const move = (side: readonly number[], ratesOf: (channel: Channel) => readonly number[], sign: number) =>
      side.flatMap((c) => {
        const count = rate(ratesOf(channels[c]), a);
        held[c] += sign * count;
        if (channels[c].role) return [];
        stored += sign * count;
        return [{ channel: channels[c].name, count }];
      });
    const writes = move(ports[a].outputs, ({ produce }) => produce, 1);
    peak.during = Math.max(peak.during, stored);
    const reads = move(ports[a].inputs, ({ consume }) => consume, -1);
    peak.between = Math.max(peak.between, stored);
    fired[a]++;
    return { actor, reads, writes };
  });
  if (live) {
    confirm(held.every((count, c) => count === channels[c].tokens), "the schedule does not restore the tokens.");
    confirm(fired.every((n, a) => n > 0 && n % actors[a].time.length === 0), "the schedule leaves firings out.");
  } else confirm(waitInCircle(actors.map((_, a) => blockers(a))), "no actors wait for each other at the end.");
  return { firings, peak };
}

/** Whether the relation "waits for" has a cycle. */
function waitInCircle(waitsFor: readonly (readonly number[])[]): boolean {
  const [open, waiters] = [waitsFor.map(({ length }) => length), waitsFor.map((): number[] => [])];
  waitsFor.forEach((others, a) => others.forEach((b) => waiters[b].push(a)));
  const free = [...open.keys()].filter((a) => open[a] === 0);
  for (const b of free) for (const a of waiters[b]) if (--open[a] === 0) free.push(a);
  return free.length < open.length;
}

/** Confirms that every schedule runs with the stated peak. That none is lower is not replayed. */
export function verifySelection(model: GraphModel, { live, firings, peak }: SelectionData): void {
  confirm(
    new Set(firings.map((names) => JSON.stringify(names))).size === firings.length,
    "a schedule is listed twice.",
  );
  confirm(firings.length > 0, "there is no schedule.");
  for (const names of firings) {
    const { between } = replay(model, names, live).peak;
    confirm(!live || between === peak, `a schedule holds ${between} tokens, not ${peak}.`);
  }
}

/** Cells that each hold the channel and number of a token that has yet to be read. */
class TaggedMemory {
  readonly #depth: number;
  readonly #cells = new Map<number, { channel: string; token: number }>();
  readonly #written = new Map<string, number>();
  readonly #read = new Map<string, number>();
  top = 0;

  constructor(depth: number) {
    this.#depth = depth;
  }

  write(channel: string, address: number): void {
    const token = this.#written.get(channel) ?? 0;
    this.#written.set(channel, token + 1);
    this.#put(address, { channel, token });
  }

  read(channel: string, address: number): void {
    const [token, found] = [this.#read.get(channel) ?? 0, this.#cells.get(address)];
    this.#read.set(channel, token + 1);
    const reason = () => `cell ${address} does not hold token ${token + 1} of ${show(channel)} when that is read.`;
    confirm(found?.channel === channel && found.token === token, reason);
    this.#cells.delete(address);
  }

  move(from: number, to: number): void {
    const tag = this.#cells.get(from);
    confirm(tag !== undefined, `a copy reads the empty cell ${from}.`);
    this.#cells.delete(from);
    this.#put(to, tag);
  }

  #put(address: number, tag: { channel: string; token: number }): void {
    confirm(Number.isInteger(address) && address >= 0 && address < this.#depth, `cell ${address} is out of range.`);
    confirm(!this.#cells.has(address), () => `${show(tag.channel)} overwrites a live token in cell ${address}.`);
    this.#cells.set(address, tag);
    this.top = Math.max(this.top, address + 1);
  }
}

function forEachCell(pointers: readonly Pointer[], turn: number, visit: (channel: string, cell: number) => void): void {
  for (const { channel, address, descending, count } of pointers) {
    for (let i = turn * count; i < (turn + 1) * count; i++) visit(channel, descending ? address - i : address + i);
  }
}

function sameAccesses(pointers: readonly Access[], due: readonly Access[]): boolean {
  return pointers.length === due.length &&
    due.every(({ channel, count }, port) => pointers[port].channel === channel && pointers[port].count === count);
}

/** Confirms that each read of the script meets the next token of its channel, also in the iterations that follow. */
export function verifyContiguous(model: GraphModel, data: ContiguousData): void {
  const { firings, peak } = replay(model, data.firings, data.live);
  if (!data.live) return;
  confirm(peak.between === data.peak.between && peak.during === data.peak.during, "the peaks are not the schedule's.");
  confirm(
    data.guarantee !== "exact" || data.depth === peak.during,
    "the depth is above the peak, so not proven least.",
  );
  const channels = model.channels.filter(({ role }) => !role);
  confirm(data.pointers === 2 * channels.length, "the pointers are not one per port.");
  const delays = new Map(channels.filter(({ tokens }) => tokens > 0).map(({ name, tokens }) => [name, tokens]));
  const placed = data.initial.every(({ channel, count }) => delays.get(channel) === count && delays.delete(channel));
  confirm(placed && delays.size === 0, "the initial tokens are not the graph's.");

  const memory = new TaggedMemory(data.depth ?? 0);
  forEachCell(data.initial, 0, (channel, cell) => memory.write(channel, cell));
  let step = 0;
  for (const { actor, repeat, inputs, outputs } of data.script) {
    for (let turn = 0; turn < repeat; turn++) {
      if (actor === null) {
        const sources: number[] = [];
        let next = 0;
        forEachCell(inputs, turn, (_, cell) => sources.push(cell));
        forEachCell(outputs, turn, (_, cell) => memory.move(sources[next++] ?? -1, cell));
        continue;
      }
      const due = firings[step++];
      const agrees = due?.actor === actor && sameAccesses(inputs, due.reads) && sameAccesses(outputs, due.writes);
      confirm(agrees, `firing ${step} of the script is not that of the schedule.`);
      forEachCell(outputs, turn, (channel, cell) => memory.write(channel, cell));
      forEachCell(inputs, turn, (channel, cell) => memory.read(channel, cell));
    }
  }
  confirm(step === firings.length, "the script ends before the schedule.");
  // The tokens that are left must lie where the first ones did.
  forEachCell(data.initial, 0, (channel, cell) => memory.read(channel, cell));
  confirm(memory.top === data.depth, `the script uses ${memory.top} cells, not ${data.depth}.`);
}

function verifyBaseline(
  model: GraphModel,
  firings: readonly Firing[],
  cells: readonly TokenCell[],
  size: number,
): void {
  const memory = new TaggedMemory(size);
  const queues = Map.groupBy(cells.toSorted((a, b) => b.token - a.token), ({ channel }) => channel);
  const [unwritten, unread] = [queues, structuredClone(queues)];
  const access = (how: "read" | "write", { channel, count }: Access) => {
    for (let i = 0; i < count; i++) {
      memory[how](channel, (how === "read" ? unread : unwritten).get(channel)?.pop()?.address ?? -1);
    }
  };
  for (const { name, role, tokens } of model.channels) if (!role) access("write", { channel: name, count: tokens });
  for (const { reads, writes } of firings) {
    for (const write of writes) access("write", write);
    for (const read of reads) access("read", read);
  }
  confirm(memory.top === size, `a scheme uses ${memory.top} cells, not ${size}.`);
}

/** Confirms that no scheme overwrites a live token, and that each uses the cells that it claims. */
export function verifySchemes(model: GraphModel, own: ContiguousData, { costs, cells }: SchemesData): void {
  verifyContiguous(model, own);
  confirm(costs.contiguous.data === own.depth, "the contiguous scheme is not the layout.");
  const { firings } = replay(model, own.firings, true);
  for (const { scheme, data, pointers, counters, total } of Object.values(costs)) {
    confirm(total === data + pointers + counters, `the total of the ${scheme} scheme is not its sum.`);
    if (scheme !== "contiguous") verifyBaseline(model, firings, cells[scheme], data);
  }
}
