/** What the idle time of a free schedule waits for. */
import { indexByName } from "../../base/names.ts";
import { Rational } from "../../math/rational.ts";
import type { GraphModel } from "../../model/graph.ts";
import { portsOf } from "../../model/graph_queries.ts";
import { makeExplicit } from "../../transform/explicit.ts";
import { TokenLine } from "../expansion/token_line.ts";
import type { ScheduledFiring } from "./timetable.ts";

/** A stretch in which a processor runs nothing. */
export interface Gap {
  readonly processor: string;
  readonly start: Rational;
  readonly end: Rational;
  /** What its next firing lacks: tokens, space or an earlier firing of its actor. With `"choice"`, it lacks nothing. */
  readonly kind: "data" | "space" | "concurrency" | "choice";
  /** The channel or actor that is waited for. */
  readonly name?: string;
}

/** When a firing starts, and when it and all earlier firings of its actor have ended. */
type Clock = (actor: number, firing: number) => { start: Rational; delivered: Rational } | undefined;

/** `round` is a whole schedule, or else its first round, which repeats every `duration`. */
function clockOf({ actors }: GraphModel, round: readonly ScheduledFiring[], duration?: Rational): Clock {
  const byActor = Map.groupBy(round, ({ actor }) => actor);
  const own = actors.map(({ name }) => {
    let delivered = Rational.ZERO;
    return (byActor.get(name) ?? []).sort((x, y) => x.firing - y.firing)
      .map(({ start, end }) => ({ start, delivered: delivered = Rational.max(delivered, end) }));
  });
  return (actor, firing) => {
    const { length } = own[actor];
    if (firing < length || !duration) return own[actor][firing];
    const [{ start, delivered }, shift] = [own[actor][firing % length], duration.mul(Math.floor(firing / length))];
    const before = own[actor][length - 1].delivered.sub(duration);
    return { start: start.add(shift), delivered: Rational.max(delivered, before).add(shift) };
  };
}

/** Returns a function from a firing to the last thing that it waits for, with the time at which that is there. */
function awaiter(graph: GraphModel, clock: Clock) {
  const { model, origins } = makeExplicit(graph);
  const [ports, position] = [portsOf(model), indexByName(graph.actors)];
  const lines = model.channels.map((channel) => new TokenLine(channel));
  return ({ actor, firing }: ScheduledFiring): Pick<Gap, "end" | "kind" | "name"> => {
    const a = position.get(actor)!;
    const waits = ports[a].inputs.map((c) => {
      const [origin, awaited] = [origins[c], Number(lines[c].awaitedBy(BigInt(firing))) - 1];
      const name = origin.kind === "concurrency" ? actor : graph.channels[origin.channel].name;
      return { end: clock(model.channels[c].from, awaited)?.delivered ?? Rational.ZERO, kind: origin.kind, name };
    });
    waits.push({ end: clock(a, firing - 1)?.start ?? Rational.ZERO, kind: "concurrency", name: actor });
    return waits.reduce((last, wait) => wait.end.gt(last.end) ? wait : last);
  };
}

/**
 * The gaps from `since` on before each of `firings`. Those are a stretch of the schedule `round`, or of its repetition
 * every `duration`.
 */
export function gapsBefore(
  graph: GraphModel,
  firings: readonly ScheduledFiring[],
  since: Rational,
  round: readonly ScheduledFiring[] = firings,
  duration?: Rational,
): Gap[] {
  const [awaited, free] = [awaiter(graph, clockOf(graph, round, duration)), new Map<string, Rational>()];
  return firings.toSorted((x, y) => x.start.compare(y.start) || x.end.compare(y.end)).flatMap((firing) => {
    const [{ processor, start: end }, start] = [firing, free.get(firing.processor) ?? since];
    free.set(processor, Rational.max(start, firing.end));
    if (end.le(start)) return [];
    const wait = awaited(firing);
    const gaps: Gap[] = [
      { processor, start, ...wait },
      { processor, start: Rational.max(start, wait.end), end, kind: "choice" },
    ];
    return gaps.filter((gap) => gap.end.gt(gap.start));
  });
}
