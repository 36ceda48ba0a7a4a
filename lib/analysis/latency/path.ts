/** The chain of firings that sets a minimal latency. */
import { type Count, toCount } from "../../math/integer.ts";
import { Rational } from "../../math/rational.ts";
import type { Trace } from "../simulation/trace.ts";
import type { Hold } from "./hold.ts";

/** A firing of the latency path. It starts when the one before it ends. */
export interface LatencyStep {
  /** The actor's name. */
  readonly actor: string;
  /** Which of the actor's firings it is, from 0, counting those of the prologue too. */
  readonly firing: Count;
  /** Its start, measured from the release. */
  readonly start: Rational;
  /** Its end. */
  readonly end: Rational;
}

/** The firing whose end lets firing n of the trace start. Every firing but that of `src` has one. */
function cause({ counter, held, explicit }: Hold, { starts, ends }: Trace, actor: number, n: number): [number, number] {
  for (const { producer, firings, channel } of counter.awaited(actor, held[actor]! + BigInt(n))) {
    const before = held[producer];
    if (before === undefined) continue;
    const { produce, initialProduce = [] } = explicit.channels[channel];
    const [last, phases] = [Number(firings - before) - 1, produce.length];
    const shift = Number((before - BigInt(initialProduce.length)) % BigInt(phases));
    // A long phase can end after later ones, but not after its own next turn.
    for (let m = last; m >= 0 && m > last - phases; m--) {
      if (produce[(m + shift) % phases] > 0 && ends[producer][m] === starts[actor][n]) return [producer, m];
    }
  }
  throw new Error("A self-timed firing starts at the end of another.");
}

/** The path from a firing of the source to the last of the destination, for the trace of `respond`. */
export function latencyPath(hold: Hold, trace: Trace): LatencyStep[] {
  const steps: LatencyStep[] = [];
  const last = trace.ends[hold.dst].length - 1;
  for (let [a, n] = cause(hold, trace, hold.dst, last); a !== hold.src; [a, n] = cause(hold, trace, a, n)) {
    steps.push({
      actor: hold.model.actors[a].name,
      firing: toCount(hold.held[a]! + BigInt(n)),
      start: Rational.of(trace.starts[a][n], trace.scale),
      end: Rational.of(trace.ends[a][n], trace.scale),
    });
  }
  return steps.reverse();
}
