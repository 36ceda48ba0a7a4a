/**
 * The precedences that one channel imposes on a block of its producer's firings and a block of its consumer's, when
 * both blocks repeat for ever, each at its own pace.
 *
 * The blocks move P and C tokens, and so slide past each other in steps of g = gcd(P, C) tokens, called laps. An arc
 * says that its consumer starts no earlier than `laps` such steps before its producer ends. Bodin et al. (2016) have an
 * arc for each pair of firings. Here their number is linear, in one of two forms: direct arcs that skip every firing
 * whose precedence follows from another's, or a ring of junctions, one per residue modulo g, that all pairs share.
 */
import { bigGcd, floorDiv, gcd } from "../../math/integer.ts";
import { countUpTo, type Durations, type Rates } from "./network.ts";

/** One channel between two blocks of firings. */
export interface Link {
  readonly rates: Rates;
  readonly marking: number;
  /** Cycles of phases in the producer's block. */
  readonly producerCycles: number;
  /** Cycles of phases in the consumer's block. */
  readonly consumerCycles: number;
  /** The producer's times, if its firings may end out of order. */
  readonly overtaking: Durations | undefined;
}

/** A list of arcs. An end is a firing of its actor's block, or `-1 - j` for junction j. */
export class Arcs {
  readonly producer: Float64Array;
  readonly consumer: Float64Array;
  readonly laps: Float64Array;
  /** The laps that are beyond 2^53, by arc. */
  readonly hugeLaps = new Map<number, bigint>();
  length = 0;
  junctions = 0;

  /** Makes room for `capacity` arcs. */
  constructor(capacity: number) {
    const room = new Float64Array(3 * capacity);
    this.producer = room.subarray(0, capacity);
    this.consumer = room.subarray(capacity, 2 * capacity);
    this.laps = room.subarray(2 * capacity);
  }

  /** Appends an arc. */
  add(producer: number, consumer: number, laps: number): void {
    this.producer[this.length] = producer;
    this.consumer[this.length] = consumer;
    this.laps[this.length++] = laps;
  }

  /** Adds a ring of `count` junctions, and returns the end that stands for the first; the others count down from it. */
  addRing(count: number): number {
    const first = -1 - this.junctions;
    for (let j = 1; j < count; j++) this.add(first - j + 1, first - j, 0);
    if (count > 1) this.add(first - count + 1, first, 1);
    this.junctions += count;
    return first;
  }

  /** The exact laps of an arc. */
  exactLaps(arc: number): bigint {
    return this.hugeLaps.get(arc) ?? BigInt(this.laps[arc]);
  }
}

/** Token positions up to this size can be added and divided exactly. */
const LARGEST = 2 ** 51;

function fitsDoubles({ rates, marking, producerCycles, consumerCycles }: Link): boolean {
  const reach = Math.max(producerCycles * rates.produced, consumerCycles * rates.consumed);
  return reach <= LARGEST && Math.abs(marking) <= LARGEST && rates.need[rates.need.length - 1] <= LARGEST;
}

function ringSize({ rates, producerCycles, consumerCycles }: Link): number {
  return producerCycles * rates.makers + 2 * consumerCycles * rates.waiters;
}

function directSize(link: Link): number {
  if (!fitsDoubles(link)) return Infinity;
  const { rates, producerCycles, consumerCycles, overtaking } = link;
  const made = producerCycles * rates.produced, taken = consumerCycles * rates.consumed;
  const lap = gcd(made, taken);
  if (made / lap * taken > LARGEST) return Infinity;
  const waits = consumerCycles * rates.waiters * (made / lap) + 1;
  const makers = producerCycles * rates.makers * (taken / lap);
  return overtaking ? Math.min(makers + rates.makers, waits * rates.makers) : Math.min(makers, waits);
}

/** At most how many arcs {@link addPrecedences} adds. */
export function precedenceCount(link: Link): number {
  return Math.min(directSize(link), ringSize(link));
}

/** Adds the arcs of a channel, in the smaller form. */
export function addPrecedences(arcs: Arcs, link: Link): void {
  if (directSize(link) <= ringSize(link)) addDirect(arcs, link);
  else if (fitsDoubles(link)) addRing(arcs, link);
  else addHugeRing(arcs, link);
}

/** Alternates between the first firing that needs the next token, and the last firing that this one waits for. */
function addDirect(arcs: Arcs, { rates, marking, producerCycles, consumerCycles, overtaking }: Link): void {
  const { made, need, produced, consumed } = rates;
  const sourcePhases = made.length - 1, targetPhases = need.length;
  const lap = gcd(producerCycles * produced, consumerCycles * consumed);
  const sourceLaps = producerCycles * produced / lap, targetLaps = consumerCycles * consumed / lap;
  const sourceBlock = producerCycles * sourcePhases, mostNeeded = need[targetPhases - 1];
  let unlinked = 0;
  for (let token = 0, end = sourceLaps * targetLaps * lap; token < end;) {
    const cycle = Math.floor((token + marking - mostNeeded) / consumed) + 1;
    const phase = targetPhases === 1 ? 0 : countUpTo(need, token + marking - cycle * consumed);
    const block = Math.floor(cycle / consumerCycles);
    const consumer = (cycle - block * consumerCycles) * targetPhases + phase;

    const lastToken = cycle * consumed + need[phase] - 1 - marking;
    const lastCycle = Math.floor(lastToken / produced);
    const lastPhase = sourcePhases === 1 ? 0 : countUpTo(made, lastToken - lastCycle * produced) - 1;
    const last = lastCycle * sourcePhases + lastPhase;
    // An earlier firing matters only if it takes longer than all later ones that the consumer waits for.
    const first = overtaking ? Math.max(unlinked, last - sourcePhases + 1) : last;
    for (let firing = last, at = lastPhase, longest = -1; firing >= first; firing--, at = (at || sourcePhases) - 1) {
      if (longest >= 0 && (made[at + 1] === made[at] || overtaking!.compare(at, longest) <= 0)) continue;
      longest = at;
      const blocks = Math.floor(firing / sourceBlock);
      arcs.add(firing - blocks * sourceBlock, consumer, block * targetLaps - blocks * sourceLaps);
    }
    unlinked = last + 1;
    token = lastCycle * produced + made[lastPhase + 1];
  }
}

/** The distinct values, ascending. It sorts `values`, and returns a view of them. */
export function sortedDistinct(values: Float64Array): Float64Array {
  values.sort();
  let count = 0;
  for (let i = 0; i < values.length; i++) if (i === 0 || values[i] !== values[i - 1]) values[count++] = values[i];
  return values.subarray(0, count);
}

/** A firing enters the ring where its first token lies, and leaves it where the last token that it needs lies. */
function addRing(arcs: Arcs, { rates, marking, producerCycles, consumerCycles }: Link): void {
  const { made, need, making, needing, produced, consumed } = rates;
  const lap = gcd(producerCycles * produced, consumerCycles * consumed);
  // The residues repeat once the consumer has taken a whole number of laps.
  const distinctCycles = lap / gcd(lap, consumed);
  const exits = new Float64Array(distinctCycles * needing.length);
  for (let cycle = 0, i = 0; cycle < distinctCycles; cycle++) {
    for (const phase of needing) exits[i++] = (cycle * consumed + need[phase] - 1 + lap) % lap;
  }
  const residues = sortedDistinct(exits);
  const ring = arcs.addRing(residues.length);
  for (let cycle = 0; cycle < producerCycles; cycle++) {
    for (const phase of making) {
      const token = marking + cycle * produced + made[phase];
      const laps = Math.floor(token / lap);
      const junction = countUpTo(residues, token - laps * lap - 1);
      const wraps = junction === residues.length;
      arcs.add(cycle * (made.length - 1) + phase, wraps ? ring : ring - junction, wraps ? laps + 1 : laps);
    }
  }
  for (let cycle = 0; cycle < consumerCycles; cycle++) {
    for (const phase of needing) {
      const token = cycle * consumed + need[phase] - 1;
      const laps = Math.floor(token / lap);
      arcs.add(ring - countUpTo(residues, token - laps * lap - 1), cycle * need.length + phase, 0 - laps);
    }
  }
}

/** The ring for token positions beyond doubles, with a junction per consuming firing. */
function addHugeRing(arcs: Arcs, { rates, marking, producerCycles, consumerCycles }: Link): void {
  const { made, need, making, needing, produced, consumed } = rates;
  const lap = bigGcd(BigInt(producerCycles) * BigInt(produced), BigInt(consumerCycles) * BigInt(consumed));
  const events: { firing: number; exit: boolean; laps: bigint; residue: bigint }[] = [];
  const record = (firing: number, exit: boolean, token: bigint) => {
    const laps = floorDiv(token, lap);
    events.push({ firing, exit, laps, residue: token - laps * lap });
  };
  for (let cycle = 0; cycle < producerCycles; cycle++) {
    const base = BigInt(marking) + BigInt(cycle) * BigInt(produced);
    for (const phase of making) record(cycle * (made.length - 1) + phase, false, base + BigInt(made[phase]));
  }
  for (let cycle = 0; cycle < consumerCycles; cycle++) {
    const base = BigInt(cycle) * BigInt(consumed) - 1n;
    for (const phase of needing) record(cycle * need.length + phase, true, base + BigInt(need[phase]));
  }
  // The sort is stable, so entries stay before the exits at the same residue.
  events.sort((a, b) => a.residue < b.residue ? -1 : a.residue > b.residue ? 1 : 0);
  const count = consumerCycles * needing.length;
  const ring = arcs.addRing(count);
  let junction = 0;
  for (const { firing, exit, laps } of events) {
    const exact = exit ? -laps : junction === count ? laps + 1n : laps;
    if (!Number.isSafeInteger(Number(exact))) arcs.hugeLaps.set(arcs.length, exact);
    if (exit) arcs.add(ring - junction++, firing, Number(exact));
    else arcs.add(firing, ring - junction % count, Number(exact));
  }
}
