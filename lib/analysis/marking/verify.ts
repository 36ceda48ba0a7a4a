/** Checks a marking or a set of capacities on the graph that it gives. */
import { confirm } from "../../base/errors.ts";
import { show } from "../../base/text.ts";
import { bigGcd, floorDiv } from "../../math/integer.ts";
import { Rational } from "../../math/rational.ts";
import type { GraphModel } from "../../model/graph.ts";
import { makeExplicit } from "../../transform/explicit.ts";
import { requireIteration } from "../consistency/balance.ts";
import { verifyConflict } from "../consistency/verify.ts";
import { applyRemedy, verifyChanged, verifyStarvation } from "../liveness/verify.ts";
import { type Arc, arcsOf, lack } from "../liveness/verify_arcs.ts";
import { periodicSchedule } from "../periodic/periodic.ts";
import { verifyPeriodic } from "../periodic/verify.ts";
import type { TokenData } from "./marking.ts";

/**
 * Throws unless every token of the arc is made before it is needed, when each phase recurs at its actor's own pace.
 *
 * Over all cycles of its ends, two phases meet at every offset that is a multiple of `lap` tokens. So it is enough to
 * sweep once through the tokens of two laps, with each phase moved there, and to keep the latest end so far.
 */
function verifyArc(arc: Arc, model: GraphModel, starts: readonly (readonly Rational[])[], perToken: Rational): void {
  const { source, target } = arc;
  const lap = bigGcd(source.total, target.total);
  const moved = (token: bigint, time: Rational) => {
    const laps = floorDiv(token, lap);
    return { token: token - laps * lap, time: time.sub(perToken.mul(laps * lap)) };
  };
  const makes = model.actors[source.actor].time.flatMap((time, k) => {
    if (source.rates[source.initial + k] === 0n) return [];
    const made = moved(arc.tokens + source.moved(BigInt(source.initial + k)), starts[source.actor][k].add(time));
    return [{ ...made, waits: false }, {
      token: made.token - lap,
      time: made.time.sub(perToken.mul(lap)),
      waits: false,
    }];
  });
  const needs = starts[target.actor].map((start, k) => (
    { ...moved(lack(arc, 0n, BigInt(target.initial + k)) + arc.tokens - 1n, start), waits: true }
  ));
  let latest: Rational | undefined;
  for (const { time, waits } of [...makes, ...needs].sort((a, b) => Number(a.token - b.token))) {
    if (!waits) latest = Rational.max(latest ?? time, time);
    else confirm(latest!.le(time), () => `the schedule takes ${arc.needs} from ${show(arc.channel)} too early.`);
  }
}

function verifySchedule(graph: GraphModel, period: Rational, named: NonNullable<TokenData["starts"]>): void {
  const { model } = makeExplicit(graph);
  const { cycles } = requireIteration(model, "verify()");
  const starts = model.actors.map(({ name, time }, a) => {
    const own = Object.hasOwn(named, name) ? named[name] : [];
    const ordered = own.length === time.length &&
      own.every((start, k) => start.le(own[k + 1] ?? own[0].add(period.div(cycles[a]))));
    confirm(ordered, () => `the phases of ${show(name)} do not start in order.`);
    return own;
  });
  for (const arc of arcsOf(model)) {
    if (arc.source.total > 0n) verifyArc(arc, model, starts, period.div(cycles[arc.source.actor] * arc.source.total));
  }
}

/** Initial tokens that stand for "as many as you like". */
const PLENTY = 2 ** 50;

/** Throws unless the best one-periodic schedule is too slow even when the chosen channels hold nothing up. */
function verifyUnreachable(
  model: GraphModel,
  { channels, period, bestPeriod }: TokenData,
  field: "tokens" | "capacities",
): void {
  const chosen = new Set(channels);
  const loosened = {
    ...model,
    channels: model.channels.map(({ capacity, ...channel }) => {
      if (field === "tokens") return chosen.has(channel.name) ? { ...channel, tokens: PLENTY } : channel;
      return chosen.has(channel.name) || capacity === undefined ? channel : { ...channel, capacity };
    }),
  };
  const best = periodicSchedule(loosened, model.actors.map(() => 1));
  verifyPeriodic(loosened, best);
  confirm(period !== null && (best.period?.gt(period) ?? true), "the period is within reach.");
  confirm(String(best.period) === String(bestPeriod), `the least period is ${best.period}, not ${bestPeriod}.`);
}

/** Throws unless the new graph is live, has the stated size and keeps the period, or the stated obstacle is real. */
export function verifyTokens(model: GraphModel, data: TokenData, field: "tokens" | "capacities"): void {
  const { status, tokens, capacities, conflict, starvedCycle, period, starts } = data;
  if (status === "inconsistent") {
    confirm(conflict !== null, "an inconsistent graph needs a conflicting cycle.");
    verifyConflict(model, conflict);
  } else if (status === "deadlock") {
    confirm(starvedCycle !== null, "a deadlock needs a starved cycle.");
    verifyStarvation(model, starvedCycle);
    const chosen = new Set(data.channels);
    const freed = starvedCycle.links.some(({ channel, needs }) =>
      chosen.has(channel) && (needs === "tokens") === (field === "tokens")
    );
    confirm(!freed, "the starved cycle passes a channel that could have been given more.");
  } else if (status === "infeasible") {
    verifyUnreachable(model, data, field);
  } else if (status === "feasible") {
    confirm(tokens !== null && capacities !== null, "the values are missing.");
    const changed = applyRemedy(model, { tokens, capacities });
    confirm(changed.channels.every(({ tokens, capacity = tokens }) => tokens <= capacity), "a buffer is overfilled.");
    const values = data[field]!;
    const size = model.channels.reduce(
      (total, { name, tokenSize = 1 }) =>
        total + (Object.hasOwn(values, name) ? values[name] * (data.unit === "bytes" ? tokenSize : 1) : 0),
      0,
    );
    confirm(size === data.size, `the values add up to ${size}, not ${data.size}.`);
    verifyChanged(changed);
    if (!period) return;
    confirm(starts !== null, "a period needs a schedule.");
    verifySchedule(changed, period, starts);
  }
}
