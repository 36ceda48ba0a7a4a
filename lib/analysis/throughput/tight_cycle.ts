/** The critical cycle of a periodic execution: from any firing, go back to what held it up until a firing recurs. */
import { Rational } from "../../math/rational.ts";
import type { Plan } from "../expansion/expand.ts";
import { countUpTo, runningTotals } from "../expansion/network.ts";
import type { Simulator } from "../simulation/simulator.ts";
import { type FiringCycle, fromStart, type Hop } from "./firing_cycle.ts";

/** A cyclic firing of the actor at `place`, and the channel by which it holds up the next, or -1 on its own actor. */
interface Cause {
  readonly place: number;
  readonly firing: number;
  readonly channel: number;
}

/** Reads the last `block` firings of each actor as a period of an execution that has no beginning and no end. */
function causeFinder(plan: Plan, simulator: Simulator, block: readonly number[], ticks: bigint) {
  const { network, actors, channels, inputs, source, serial } = plan;
  const { fired, program, huge } = simulator;
  const shift = Number(ticks);
  const timeOf = (event: "start" | "end", a: number, firing: number): number | bigint => {
    const n = firing + program.initial[a];
    const periods = Math.floor((n - fired[a]) / block[a]) + 1;
    const time = event === "end"
      ? simulator.end(a, n - periods * block[a])
      : simulator.start(a, n - periods * block[a]);
    return huge ? BigInt(time) + BigInt(periods) * ticks : (time as number) + periods * shift;
  };
  return (a: number, firing: number): Cause | undefined => {
    const start = timeOf("start", a, firing);
    const own = timeOf(serial[a] >= 0 ? "end" : "start", a, firing - 1);
    if (own === start) return { place: a, firing: firing - 1, channel: -1 };
    for (let at = inputs.start[a]; at < inputs.start[a + 1]; at++) {
      const place = source[inputs.items[at]], channel = channels[inputs.items[at]];
      const { made, need, produced, consumed } = network.rates(channel);
      if (Math.max(firing * consumed, network.marking[channel]) > 2 ** 51) return undefined;
      const token = Math.floor(firing / need.length) * consumed + need[firing % need.length] - 1 -
        network.marking[channel];
      const cycle = Math.floor(token / produced), phases = made.length - 1;
      const phase = countUpTo(made, token - cycle * produced) - 1;
      const inOrder = serial[place] >= 0 || network.durations(actors[place]).uniform;
      for (let back = 0; back < (inOrder ? 1 : phases); back++) {
        const earlier = cycle * phases + phase - back, itsPhase = back > phase ? phase - back + phases : phase - back;
        if (made[itsPhase + 1] > made[itsPhase] && timeOf("end", place, earlier) === start) {
          return { place, firing: earlier, channel };
        }
      }
    }
  };
}

/**
 * The cycle, given that the last `block` firings of each actor are recorded and repeat every `ticks`, which is positive.
 * `undefined` if a period moves too many tokens to number.
 */
export function tightCycle(
  plan: Plan,
  simulator: Simulator,
  block: readonly number[],
  ticks: bigint,
): FiringCycle | undefined {
  const causeOf = causeFinder(plan, simulator, block, ticks);
  const offsets = runningTotals(block);
  const seen = new Int32Array(offsets[block.length]);
  // Entry i is the cause of the firing that entry i - 1 names, once that is moved into the first block.
  const path: Cause[] = [{ place: 0, firing: 0, channel: -1 }];
  const inFirstBlock = ({ place, firing }: Cause) => firing - Math.floor(firing / block[place]) * block[place];
  let first: number;
  for (;;) {
    const last = path[path.length - 1], firing = inFirstBlock(last);
    if ((first = seen[offsets[last.place] + firing]) > 0) break;
    const cause = causeOf(last.place, firing);
    if (!cause) return undefined;
    seen[offsets[last.place] + firing] = path.push(cause) - 1;
  }

  const { network, actors, serial } = plan;
  const hops: Hop[] = [], channels = new Set<number>();
  let periods = 0;
  for (let i = path.length - 1; i >= first; i--) {
    const cause = path[i], { place } = path[i - 1];
    periods -= Math.floor(cause.firing / block[cause.place]);
    if (cause.channel < 0 && serial[place] >= 0) channels.add(serial[place]);
    if (cause.channel < 0) continue;
    channels.add(cause.channel);
    const producer = BigInt(cause.firing + periods * block[cause.place]);
    hops.push({
      channel: cause.channel,
      producer,
      consumer: BigInt(inFirstBlock(path[i - 1]) + periods * block[place]),
    });
  }
  if (hops.length === 0) return undefined;
  const firings = network.cycles[actors[0]] * BigInt(network.phases(actors[0]));
  const iterations = Rational.of(BigInt(periods) * BigInt(block[0]), firings);
  const time = Rational.of(BigInt(periods) * ticks, network.scale);
  return { hops: fromStart(network, hops), channels: [...channels], iterations, time };
}
