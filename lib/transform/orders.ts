/** Static orders as actors and channels. These encodings look at no execution, so they also hold for orders that deadlock. */
import { LimitError } from "../base/errors.ts";
import { show } from "../base/text.ts";
import type { Cause, Extension, Party, Turn } from "./extension.ts";

/** Consecutive firings of one party. */
export interface PartyRun {
  readonly party: Party;
  readonly count: number;
}

/** The order of one resource, written out. Neighbouring runs differ in party, and one party is always one object. */
export interface Sequence {
  readonly resource: string;
  readonly parties: readonly Party[];
  readonly prefix: readonly PartyRun[];
  readonly loop: readonly PartyRun[];
}

/** A sequencer has two rates per party and run. */
const MOST_RATES = 20_000_000;

/** The first and last firing of each run of a loop. */
export function turnsOf(loop: readonly PartyRun[]): { first: Turn; last: Turn }[] {
  const totals = new Map<Party, number>();
  const before = loop.map(({ party, count }) => {
    const index = totals.get(party) ?? 0;
    totals.set(party, index + count);
    return index;
  });
  return loop.map(({ party, count }, i) => {
    const [{ actor, mask }, total] = [party, totals.get(party)!];
    return {
      first: { actor, mask, count: total, index: before[i] },
      last: { actor, mask, count: total, index: before[i] + count - 1 },
    };
  });
}

/** Makes each run wait for the one before it. An SDF graph stays one, and grows by at most one actor per run. */
function addGates(extension: Extension, { resource, loop }: Sequence, cause: Cause): void {
  const turns = turnsOf(loop);
  turns.forEach(({ last }, i) => {
    const wraps = i === turns.length - 1;
    const { first } = turns[wraps ? 0 : i + 1];
    if (first.actor === last.actor) return;
    extension.precede(
      `${resource}:${wraps ? "end" : i + 1}`,
      last,
      wraps ? { ...first, index: first.count } : first,
      cause,
    );
  });
}

/** Adds a timeless cyclo-static actor whose phase i awaits the end of run i, and grants the next run. */
function addSequencer(extension: Extension, { resource, parties, prefix, loop }: Sequence, cause: Cause): void {
  if (2 * parties.length * (prefix.length + loop.length) > MOST_RATES) {
    throw new LimitError(
      `The order of ${
        show(resource)
      } is too long to have a prefix: that takes over ${MOST_RATES} rates. Use initial tokens instead.`,
    );
  }
  const once = prefix.length > 0;
  const actor = extension.addActor({
    name: `${resource}:order`,
    time: loop.map(() => 0),
    ...once && { initialTime: prefix.map(() => 0) },
    role: cause.role,
  });
  const [nextOnce, nextLooped] = [prefix, loop].map((runs) => runs.map((_, i) => runs[i + 1] ?? loop[0]));
  for (const party of parties) {
    const share = (run: PartyRun) => run.party === party ? run.count : 0;
    const own = extension.end(party, 1);
    const grant = { actor, rates: nextLooped.map(share), initial: once ? nextOnce.map(share) : undefined };
    extension.connect(grant, own, share(prefix[0] ?? loop[0]), cause);
    extension.connect(own, { actor, rates: loop.map(share), initial: once ? prefix.map(share) : undefined }, 0, cause);
  }
}

function takesSequencer({ parties, prefix, loop }: Sequence, compact: boolean): boolean {
  const repetitive = loop.length > 16 + parties.length ** 2 && 2 * parties.length * loop.length <= MOST_RATES;
  return prefix.length > 0 || compact && repetitive;
}

/** A lower bound on the channels that gates add for a loop. The last run may need none. */
function gateChannels(loop: readonly PartyRun[]): number {
  const totals = new Map<Party, number>();
  for (const { party, count } of loop) totals.set(party, (totals.get(party) ?? 0) + count);
  // A run whose actor and successor both fire more than once takes a gate, with two channels.
  const repeats = (i: number): boolean => totals.get(loop[i].party)! > 1;
  let channels = 0;
  for (let i = 1; i < loop.length; i++) channels += repeats(i - 1) && repeats(i) ? 2 : 1;
  return channels;
}

/**
 * Allows exactly the executions that follow the sequences. With `compact`, a loop that often returns to the same few
 * actors becomes one cyclo-static actor. An order with a prefix always does, and that actor has initial phases.
 */
export function addOrders(extension: Extension, sequences: readonly Sequence[], compact: boolean): void {
  const gated = sequences.filter((sequence) => !takesSequencer(sequence, compact));
  extension.requireRoom(gated.reduce((sum, { loop }) => sum + gateChannels(loop), 0));
  for (const sequence of sequences) {
    const cause = { role: "order", resource: sequence.resource };
    for (const party of sequence.parties) extension.serialise(party, cause);
    if (sequence.parties.length < 2) continue;
    if (takesSequencer(sequence, compact)) addSequencer(extension, sequence, cause);
    else addGates(extension, sequence, cause);
  }
}
