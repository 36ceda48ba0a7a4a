/** The verifiers' own worst case over all runs of a state machine or an expression. */
import type { Rational } from "../../math/rational.ts";
import type { Pattern, ScenarioModel } from "../../model/scenarios.ts";
import { chain, either, latest, named, type Transfer, valueAt } from "./verify_replay.ts";

/** A time per token. */
export type Times = ReadonlyMap<string, Rational>;

/** A machine by names. */
export interface Chart {
  readonly scenarioOf: ReadonlyMap<string, string>;
  readonly next: ReadonlyMap<string, readonly string[]>;
  readonly first: readonly string[];
}

/** The states of a model without an expression that a run can reach. */
export function chartOf({ scenarios, states, transitions, initial }: ScenarioModel): Chart {
  const all = new Map(states.length ? states.map((s) => [s.name, s.scenario]) : scenarios.map((s) => [s.name, s.name]));
  const leaving = Map.groupBy(transitions, ([from]) => from);
  const first = initial === undefined ? [...all.keys()] : [initial];
  const [seen, next] = [new Set(first), new Map<string, string[]>()];
  for (const state of seen) {
    next.set(state, transitions.length === 0 ? [...all.keys()] : leaving.get(state)?.map(([, to]) => to) ?? []);
    for (const successor of next.get(state)!) seen.add(successor);
  }
  return { scenarioOf: new Map([...seen].map((state) => [state, all.get(state)!])), next, first };
}

/** The transfer with `amount` taken off every time. */
export function earlier(transfer: Transfer, amount: Rational): Transfer {
  return new Map([...transfer].map(([name, form]) => [name, latest([form], amount.neg())]));
}

/** The times after a transfer. */
export function applied(transfer: Transfer, times: Times): Times {
  return new Map([...transfer].flatMap(([name, form]) => {
    const value = valueAt(form, (source) => times.get(source));
    return value ? [[name, value]] : [];
  }));
}

/** The latest times after each state over all runs from `first`, or `null` if they grow for ever. */
export function latestTimes(
  { next, first }: Chart,
  start: Times,
  enter: (state: string, times: Times, previous?: string) => Times,
): Map<string, Times> | null {
  const best = new Map(first.map((state) => [state, new Map(enter(state, start))]));
  let changed = new Set(first);
  for (let round = 0; changed.size > 0; round++) {
    if (round > next.size * (start.size + 1)) return null;
    const raised = new Set<string>();
    for (const state of changed) {
      for (const successor of next.get(state)!) {
        if (!best.has(successor)) raised.add(successor);
        const known = best.get(successor) ?? new Map<string, Rational>();
        enter(successor, best.get(state)!, state).forEach((time, name) => {
          if (known.get(name)?.ge(time)) return;
          known.set(name, time);
          raised.add(successor);
        });
        best.set(successor, known);
      }
    }
    changed = raised;
  }
  return best;
}

/** The worst transfer of an expression on `names`, or `null` if a repetition without bound makes a time grow. */
export function worstTransfer(
  pattern: Pattern,
  transfers: ReadonlyMap<string, Transfer>,
  names: readonly string[],
): Transfer | null {
  if (pattern.kind === "scenario") return transfers.get(pattern.name)!;
  const unchanged: Transfer = new Map(names.map((name) => [name, named(name)]));
  if ("parts" in pattern) {
    const parts = pattern.parts.map((part) => worstTransfer(part, transfers, names));
    if (!parts.every((part) => part !== null)) return null;
    return pattern.kind === "choice" ? parts.reduce(either) : parts.reduce(chain, unchanged);
  }
  const body = worstTransfer(pattern.body, transfers, names);
  if (!body) return null;
  const times = (base: Transfer, count: number): Transfer =>
    [...count.toString(2)].reduce((half, bit) => chain(chain(half, half), bit === "1" ? base : unchanged), unchanged);
  if (pattern.kind === "power") return times(body, pattern.count);
  const closed = times(either(body, unchanged), names.length);
  return [...closed].some(([name, form]) => form.get(name)?.gt(0)) ? null : closed;
}
