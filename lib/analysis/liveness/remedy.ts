/** Tokens and buffer space that make a deadlocked graph live. */
import type { Budget } from "../../math/budget.ts";
import { type Count, toCount } from "../../math/integer.ts";
import type { GraphModel } from "../../model/graph.ts";
import { isSwitchedOff } from "../../model/graph_queries.ts";
import type { ExplicitGraph } from "../../transform/explicit.ts";
import { stepOf } from "../../transform/normalise.ts";
import { livenessSystem, settingNear } from "../marking/system.ts";
import { tighten } from "../marking/tighten.ts";
import { isTestable } from "./condition.ts";
import { lastingShortage } from "./deadlock.ts";
import type { Shortage } from "./execution.ts";
import { feedbackArcs } from "./feedback_arcs.ts";
import { bigMax, cyclicParts, type Part } from "./parts.ts";
import { type Additions, shrink, topUp } from "./top_up.ts";

/** New values for the channels that must change. Apply the capacities first. */
export interface Remedy {
  /** The new capacity by channel, for `withCapacities`. */
  readonly capacities: Readonly<Record<string, Count>>;
  /** The new number of initial tokens by channel, for `withTokens`. */
  readonly tokens: Readonly<Record<string, Count>>;
}

/** The work spent on freeing the parts, and again on shrinking the remedy. */
const MOST_STEPS = 4e6;

/** For a part too large to execute: what the sufficient condition asks for, in space alone if that is enough. */
function byCondition({ model, origins }: ExplicitGraph, part: Part, budget: Budget): Additions | undefined {
  if (!isTestable(model, part)) return undefined;
  for (const free of [part.channels.filter((c) => origins[c].kind === "space"), part.channels]) {
    const sized = new Map(
      free.map((channel) => [channel, { channel, step: stepOf(model.channels[channel]), weight: 1 }]),
    );
    const system = livenessSystem(model, part, sized);
    const setting = settingNear(system);
    if (!setting) continue;
    tighten(system, setting, budget);
    return new Map(system.levers.map(({ buffer }, i) => [buffer.channel, setting.levels[i] * BigInt(buffer.step)]));
  }
}

/**
 * Changes that make the graph live. `open` selects the parts that are not known to be live already. The
 * `fixed` channels change only where no other will do.
 */
export function findRemedy(
  original: GraphModel,
  explicit: ExplicitGraph,
  cycles: readonly bigint[],
  open: (part: Part) => boolean,
  budget: Budget,
  fixed?: ReadonlySet<string>,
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
  // Space is preferred, since it changes no data, and then a channel that has changed already.
  const basePrice = (c: number) => explicit.origins[c].kind === "space" ? 0 : fixed?.has(channels[c].name) ? 4 : 2;
  const price = ({ channel, missing }: Shortage, added: Additions) =>
    basePrice(channel) + Number(!added.has(channel)) - 1 / (1 + Number(missing));
  const [freeing, shrinking] = [{ budget, steps: MOST_STEPS }, { budget, steps: MOST_STEPS }];
  for (const part of cyclicParts(model, cycles).filter(open)) {
    freeing.steps += 100 * part.channels.length;
    const found = topUp(model, part, price, freeing);
    const added = typeof found === "string" ? undefined : found;
    if (added) {
      shrink(model, part, added, shrinking);
      // New tokens should sit in the space that a buffer already has, where the part stays live without that space.
      const floors: Additions = new Map();
      for (const [c, amount] of [...added]) {
        const space = spaceOf.get(c);
        if (space === undefined || part.actors.length === 1 || isSwitchedOff(channels[c])) continue;
        floors.set(space, bigMax([-amount, -BigInt(channels[space].tokens)]));
        added.set(space, added.get(space) ?? 0n);
      }
      if (floors.size > 0) shrink(model, part, added, shrinking, (c) => floors.get(c) ?? added.get(c)!);
    }
    (added ?? byCondition({ ...explicit, model }, part, budget) ?? feedbackArcs(model, part)).forEach((amount, c) =>
      record(c, amount)
    );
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
