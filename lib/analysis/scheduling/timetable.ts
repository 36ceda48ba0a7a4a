/** A trace of a mapping by name: its firings with their resources, and the idle time between them. */
import { indexByName } from "../../base/names.ts";
import { Rational } from "../../math/rational.ts";
import { type Firing, firingsOf, type Trace } from "../simulation/trace.ts";
import { heldBy, lanesOf, reasonsOf } from "./activity.ts";
import type { Wait } from "./causes.ts";
import type { Running } from "./running.ts";
import type { Scheduled } from "./scheduled.ts";

/** A firing of an actor, or the transfer of one token. */
export interface MappedFiring extends Firing {
  /** The processor or cluster that it runs on, or the links and buses that it holds. */
  readonly resources: readonly string[];
}

/** A stretch in which a processor, link or bus does nothing, although it has more to do. */
export interface IdleTime {
  /** The processor, link or bus. */
  readonly resource: string;
  /** When it falls idle. */
  readonly start: Rational;
  /** When `next` starts. */
  readonly end: Rational;
  /** The actor or transfer whose turn it is. */
  readonly next: string;
  /** What that one waits for last. With `"order"`, it is another link of its route. */
  readonly kind: Wait["kind"];
  /** The channel, actor, link or memory that it waits for. */
  readonly name: string;
}

/** The firings of the actors and transfers, by rising start. */
export function mappedFirings({ graph, scheduled, mapping }: Running, trace: Trace): MappedFiring[] {
  const shown = scheduled?.design.graph ?? graph;
  const position = indexByName(shown.actors);
  return firingsOf(shown, trace).map((firing) => {
    const [a, place] = [position.get(firing.actor)!, mapping.places.get(firing.actor)];
    const resources = scheduled ? heldBy(scheduled, a, firing.firing) : place === undefined ? [] : [place];
    const phases = mapping.graph.actors[a]?.time.length ?? 1;
    return { ...firing, phase: firing.phase < 0 ? firing.phase : firing.phase % phases, resources };
  });
}

/** The idle stretches of each resource that follows an order. */
export function idleTimes(scheduled: Scheduled, trace: Trace): IdleTime[] {
  const lanes = lanesOf(scheduled, trace);
  const reasons = reasonsOf(scheduled, trace, lanes);
  return scheduled.enforced.flatMap(({ resource }) =>
    lanes.get(resource)!.flatMap(({ actor, firing, start }, i, lane) => {
      const [free, reason] = [lane[i - 1]?.end ?? 0, reasons[actor][firing]];
      if (free >= start || !reason) return [];
      const times = { start: Rational.of(free, trace.scale), end: Rational.of(start, trace.scale) };
      return [{ resource, ...times, next: scheduled.graph.actors[actor].name, ...reason }];
    })
  );
}
