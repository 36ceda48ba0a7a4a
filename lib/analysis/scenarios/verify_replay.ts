/** The verifiers' own interpreter, which moves tokens whose times are maxima of named times plus constants. */
import { Rational } from "../../math/rational.ts";
import type { Execution } from "./unfold.ts";

/** The maximum, over its entries, of the named time plus the constant. */
export type Form = ReadonlyMap<string, Rational>;

/** The time of each token after a run, in terms of those before it. */
export type Transfer = ReadonlyMap<string, Form>;

/** The name of time 0. No token has a blank name. */
export const ZERO_TIME = "";

/** The time of that name. */
export function named(name: string): Form {
  return new Map([[name, Rational.ZERO]]);
}

/** The latest of some times, plus `delay`. */
export function latest<K = string>(
  forms: Iterable<ReadonlyMap<K, Rational>>,
  delay = Rational.ZERO,
): ReadonlyMap<K, Rational> {
  const result = new Map<K, Rational>();
  for (const form of forms) form.forEach((value, name) => result.get(name)?.ge(value) || result.set(name, value));
  if (delay.num !== 0n) result.forEach((value, name) => result.set(name, value.add(delay)));
  return result;
}

/** The maximum of a few forms, each plus a constant. Firings share those forms, so none pays for every token. */
export type Moment = ReadonlyMap<Form, Rational>;

/** The same time as one form. */
export function formOf(moment: Moment): Form {
  return latest([...moment].map(([form, delay]) => latest([form], delay)));
}

function momentOf(form: Form): Moment {
  return new Map([[form, Rational.ZERO]]);
}

/**
 * Returns a function from the moments that an actor's next firing awaits to its start. Too many forms become one; where
 * that soon recurs, it costs more than it saves, so more are allowed.
 */
function starter(): (awaited: readonly Moment[]) => Moment {
  let [most, since] = [8, Infinity];
  return (awaited) => {
    const merged = latest(awaited);
    since++;
    if (merged.size <= most) return merged;
    if (since < 4) most *= 2;
    since = 0;
    return momentOf(formOf(merged));
  };
}

/** `first`, and then `second`. */
export function chain(first: Transfer, second: Transfer): Transfer {
  const inserted = (form: Form): Form =>
    latest([...form].map(([name, delay]) => latest([first.get(name) ?? new Map()], delay)));
  return new Map([...second].map(([name, form]) => [name, inserted(form)]));
}

/** The later of two outcomes, token by token. */
export function either(a: Transfer, b: Transfer): Transfer {
  const names = new Set([...a.keys(), ...b.keys()]);
  return new Map([...names].map((name) => [name, latest([a.get(name) ?? new Map(), b.get(name) ?? new Map()])]));
}

/** The value of a form, or `undefined` if none of its names has a time. */
export function valueAt(form: Form | undefined, time: (name: string) => Rational | undefined): Rational | undefined {
  const terms = [...form ?? []].flatMap(([name, delay]) => time(name)?.add(delay) ?? []);
  return terms.length > 0 ? terms.reduce((a, b) => Rational.max(a, b)) : undefined;
}

/** A processor that runs these actors in this order. It is a token of its own. */
export interface Turns {
  readonly token: string;
  readonly actors: readonly number[];
}

/** What a scenario did. */
export interface Replayed {
  readonly transfer: Transfer;
  /** The end of each firing, by actor. */
  readonly ends: readonly (readonly Moment[])[];
  readonly finished: boolean;
}

/** Fires for as long as any actor can. `time` gives the duration of a phase of an actor. */
export function replay(
  { graph, firings, before, after, starts }: Execution,
  time = (actor: number, phase: number): Rational => Rational.from(graph.actors[actor].time[phase]),
  processors: readonly Turns[] = [],
): Replayed {
  const origin = momentOf(named(ZERO_TIME));
  const lines = graph.channels.map((channel, c) => {
    const runs = before[c].map((name) => ({ moment: momentOf(named(name)), count: 1 }));
    runs.push({ moment: origin, count: channel.tokens - runs.length });
    return { ...channel, runs, head: 0, held: channel.tokens };
  });
  const take = (line: typeof lines[number], count: number): Moment[] => {
    const moments: Moment[] = [];
    for (line.held -= count; count > 0; line.head++) {
      const run = line.runs[line.head];
      if (run.count > 0) moments.push(run.moment);
      [count, run.count] = [count - run.count, Math.max(0, run.count - count)];
      if (run.count > 0) break;
    }
    return moments;
  };
  const [inputs, outputs] = [Map.groupBy(lines, (line) => line.to), Map.groupBy(lines, (line) => line.from)];
  const hosts = processors.map((turns) => ({ ...turns, turn: 0, free: momentOf(named(turns.token)) }));
  const hostOf = new Map(hosts.flatMap((host) => host.actors.map((actor) => [actor, host])));
  const begun = new Map([...starts].map(([actor, name]) => [actor, momentOf(named(name))]));
  const ends = graph.actors.map((): Moment[] => []);
  const startOf = graph.actors.map(starter);
  const agenda = [...graph.actors.keys()];
  for (let a = agenda.pop(); a !== undefined; a = agenda.pop()) {
    const [phase, host, own] = [ends[a].length % graph.actors[a].time.length, hostOf.get(a), inputs.get(a) ?? []];
    if (ends[a].length === firings[a] || (host && host.actors[host.turn] !== a)) continue;
    if (own.some((line) => line.held < line.consume[phase])) continue;
    const awaited = [...own.flatMap((line) => take(line, line.consume[phase])), begun.get(a), host?.free];
    const start = startOf[a]([origin, ...awaited.filter((moment) => moment !== undefined)]);
    const end = latest([start], time(a, phase));
    if (begun.has(a)) begun.set(a, start);
    ends[a].push(end);
    for (const line of outputs.get(a) ?? []) {
      line.runs.push({ moment: end, count: line.produce[phase] });
      line.held += line.produce[phase];
      agenda.push(line.to);
    }
    if (host) host.free = end;
    agenda.push(host?.actors[++host.turn] ?? a);
  }
  const finished = ends.every((list, a) => list.length === firings[a]);
  const transfer = new Map([[ZERO_TIME, named(ZERO_TIME)]]);
  if (finished) after.forEach((names, c) => names.forEach((name) => transfer.set(name, formOf(take(lines[c], 1)[0]))));
  starts.forEach((name, actor) => transfer.set(name, formOf(begun.get(actor)!)));
  for (const { token, free } of hosts) transfer.set(token, formOf(free));
  return { transfer, ends, finished };
}
