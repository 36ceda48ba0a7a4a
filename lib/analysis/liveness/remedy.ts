/** Tokens and buffer space that make a deadlocked graph live. */
import type { Budget } from "../../math/budget.ts";
import { type Count, toCount } from "../../math/integer.ts";
import type { GraphModel } from "../../model/graph.ts";
import { isSwitchedOff } from "../../model/graph_queries.ts";
import type { ExplicitGraph } from "../../transform/explicit.ts";
import { lastingShortage } from "./deadlock.ts";
import { Execution, type Shortage } from "./execution.ts";
import { bigMax, cyclicParts, type Part, totalsOf } from "./parts.ts";

/** New values for the channels that must change. Apply the capacities first. */
export interface Remedy {
  /** The new capacity by channel, for `withCapacities`. */
  readonly capacities: Readonly<Record<string, Count>>;
  /** The new number of initial tokens by channel, for `withTokens`. */
  readonly tokens: Readonly<Record<string, Count>>;
}

/** Tokens to add, by position in the explicit graph. */
type Additions = Map<number, bigint>;

/** After this many top-ups a channel's addition doubles, so that large rates need few rounds. */
const GENTLE_TOP_UPS = 8;
/** The work spent on freeing the parts, and again on shrinking the remedy. Being no time, it keeps answers repeatable. */
const MOST_STEPS = 4e6;

interface Effort {
  readonly budget: Budget;
  steps: number;
}

/** Runs the part, and tops up one channel of each starved cycle: buffer space if possible, which changes no data. */
function free({ model, origins }: ExplicitGraph, part: Part, effort: Effort): Additions | undefined {
  const execution = new Execution(model, part);
  const added: Additions = new Map();
  const topUps = new Map<number, number>();
  const rank = ({ channel }: Shortage) => (origins[channel].kind === "space" ? 0 : 2) + Number(!added.has(channel));
  let ending = execution.run(effort.budget, effort.steps);
  while (typeof ending !== "string") {
    const { channel, missing } = ending.reduce((best, link) =>
      (rank(link) - rank(best) || Number(link.missing - best.missing)) < 0 ? link : best
    );
    const [before, count] = [added.get(channel) ?? 0n, topUps.get(channel) ?? 0];
    const amount = count < GENTLE_TOP_UPS ? missing : bigMax([missing, before]);
    topUps.set(channel, count + 1);
    added.set(channel, before + amount);
    execution.add(channel, amount);
    ending = execution.run(effort.budget, effort.steps);
  }
  effort.steps -= execution.steps;
  return ending === "live" ? added : undefined;
}

/** Lowers each addition by bisection, as far as the part stays live. */
function shrink(model: GraphModel, part: Part, added: Additions, floor: (c: number) => bigint, effort: Effort): void {
  const isLive = (): boolean => {
    const execution = new Execution(model, part);
    added.forEach((amount, channel) => execution.add(channel, amount));
    const ending = execution.run(effort.budget, effort.steps);
    // Setting a part up costs far more per channel than a step does.
    effort.steps -= execution.steps + 50 * part.channels.length;
    return ending === "live";
  };
  for (const [channel, amount] of added) {
    let [low, high] = [floor(channel), amount];
    while (low < high && effort.steps > 0 && !effort.budget.spent()) {
      const middle = (low + high) >> 1n;
      added.set(channel, middle);
      if (isLive()) high = middle;
      else low = middle + 1n;
    }
    added.set(channel, high);
  }
}

/** For a part too large to execute: a whole iteration of tokens on every channel that runs against the actors' order. */
function flood(model: GraphModel, part: Part): Additions {
  const cycles = new Map(part.actors.map((a, i) => [a, part.cycles[i]]));
  const added: Additions = new Map();
  for (const c of part.channels) {
    const channel = model.channels[c];
    const { needed, consume, produced, produce } = totalsOf(channel, BigInt);
    const earlier = channel.from < channel.to;
    const supply = earlier ? produced.at(-1)! + (cycles.get(channel.from)! - 1n) * produce : 0n;
    const lacking = bigMax(needed) + (cycles.get(channel.to)! - 1n) * consume - supply - BigInt(channel.tokens);
    if (lacking > 0n) added.set(c, lacking);
  }
  return added;
}

/** Changes that make the graph live. `open` selects the parts that are not known to be live already. */
export function findRemedy(
  original: GraphModel,
  explicit: ExplicitGraph,
  cycles: readonly bigint[],
  open: (part: Part) => boolean,
  budget: Budget,
): Remedy {
  const extraTokens: Additions = new Map();
  const extraSpace: Additions = new Map();
  const record = (c: number, amount: bigint) => {
    const origin = explicit.origins[c];
    if (origin.kind === "concurrency") return;
    const extra = origin.kind === "data" ? extraTokens : extraSpace;
    extra.set(origin.channel, (extra.get(origin.channel) ?? 0n) + amount);
  };
  const channels = explicit.model.channels.map((channel, c) => {
    const missing = lastingShortage(channel, c)?.missing;
    if (missing) record(c, missing);
    return missing ? { ...channel, tokens: channel.tokens + Number(missing) } : channel;
  });
  const model = { ...explicit.model, channels };
  const spaceOf = new Map(
    explicit.origins.flatMap((origin, c) => origin.kind === "space" ? [[origin.channel, c]] : []),
  );
  const [freeing, shrinking] = [{ budget, steps: MOST_STEPS }, { budget, steps: MOST_STEPS }];
  for (const part of cyclicParts(model, cycles).filter(open)) {
    freeing.steps += 100 * part.channels.length;
    const added = free({ ...explicit, model }, part, freeing);
    if (added) {
      shrink(model, part, added, () => 0n, shrinking);
      // New tokens should sit in the space that a buffer already has, where the part stays live without that space.
      const floors: Additions = new Map();
      for (const [c, amount] of [...added]) {
        const space = spaceOf.get(c);
        if (space === undefined || part.actors.length === 1 || isSwitchedOff(channels[c])) continue;
        floors.set(space, bigMax([-amount, -BigInt(channels[space].tokens)]));
        added.set(space, added.get(space) ?? 0n);
      }
      if (floors.size > 0) shrink(model, part, added, (c) => floors.get(c) ?? added.get(c)!, shrinking);
    }
    (added ?? flood(model, part)).forEach((amount, c) => record(c, amount));
  }
  const changes = (value: (c: number) => bigint, field: "tokens" | "capacity") =>
    Object.fromEntries(original.channels.flatMap((channel, c) => {
      const old = channel[field];
      return old === undefined || value(c) <= 0n ? [] : [[channel.name, toCount(BigInt(old) + value(c))]];
    }));
  return {
    capacities: changes((c) => (extraTokens.get(c) ?? 0n) + (extraSpace.get(c) ?? 0n), "capacity"),
    tokens: changes((c) => extraTokens.get(c) ?? 0n, "tokens"),
  };
}
