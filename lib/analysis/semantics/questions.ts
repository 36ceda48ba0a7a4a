/**
 * Throughput, liveness and buffer sizes under the blocking semantics. Each is asked of the transformed graph, and
 * verified on it. An inconsistent graph is so under every semantics, and answers for itself.
 */
import { confirm } from "../../base/errors.ts";
import type { Outcome } from "../../base/outcome.ts";
import type { Budget } from "../../math/budget.ts";
import { toCount } from "../../math/integer.ts";
import type { GraphModel } from "../../model/graph.ts";
import { makeExplicit } from "../../transform/explicit.ts";
import { balance, requireIteration } from "../consistency/balance.ts";
import type { Shortage } from "../liveness/execution.ts";
import {
  type Dependency,
  type DependencyCycle,
  liveness,
  type LivenessData,
  type LivenessMethod,
} from "../liveness/liveness.ts";
import { cyclicParts } from "../liveness/parts.ts";
import type { Remedy } from "../liveness/remedy.ts";
import { shrink, topUp } from "../liveness/top_up.ts";
import { applyRemedy, verifyChanged, verifyLiveness } from "../liveness/verify.ts";
import { throughput, type ThroughputData, type ThroughputMethod } from "../throughput/throughput.ts";
import { verifyThroughput } from "../throughput/verify.ts";
import type { Translation } from "./translation.ts";

/** An answer in the application's names, and the check of the evidence behind it. */
export interface Translated<Data> {
  readonly data: Data;
  readonly verify: () => void;
}

/** The data with the translation's semantics and warnings. */
export function labelled<Data extends Outcome>({ labels }: Translation, data: Data): Data {
  return { ...data, semantics: labels.semantics, warnings: [...data.warnings ?? [], ...labels.warnings] };
}

function subjectOf({ model, inner }: Translation): GraphModel {
  return "conflict" in balance(model) ? model : inner.model;
}

/** The period, with its critical cycle. */
export function blockingThroughput(
  translation: Translation,
  options: { readonly method?: ThroughputMethod },
  budget: Budget,
): Translated<ThroughputData> {
  const subject = subjectOf(translation);
  const inner = throughput(subject, options, budget);
  const criticalCycle = inner.criticalCycle && translation.cycle(inner.criticalCycle);
  const data = labelled(translation, { ...inner, criticalCycle });
  return { data, verify: () => verifyThroughput(subject, { ...data, criticalCycle: inner.criticalCycle }) };
}

/** The work spent on freeing a graph, and again on shrinking the remedy. */
const MOST_STEPS = 2e7;

/** Space, or failing that tokens, on the application's channels alone; `null` if the effort ends first. */
function ownRemedy({ model, inner }: Translation, budget: Budget): Remedy | null {
  const { model: explicit, origins } = makeExplicit(inner.model);
  const price = ({ channel }: Shortage): number => {
    const origin = origins[channel];
    if (origin.kind === "concurrency" || origin.channel >= model.channels.length) return Infinity;
    return origin.kind === "space" ? 0 : 1;
  };
  const extra = { data: model.channels.map(() => 0n), space: model.channels.map(() => 0n) };
  for (const part of cyclicParts(explicit, requireIteration(explicit, "liveness()").cycles)) {
    const added = topUp(explicit, part, price, { budget, steps: MOST_STEPS });
    if (typeof added === "string") return null;
    shrink(explicit, part, added, { budget, steps: MOST_STEPS });
    added.forEach((amount, c) => {
      const origin = origins[c];
      if (origin.kind !== "concurrency") extra[origin.kind][origin.channel] += amount;
    });
  }
  const changes = (field: "tokens" | "capacity", more: (c: number) => bigint) =>
    Object.fromEntries(
      model.channels.flatMap(({ name, [field]: old }, c) =>
        old === undefined || more(c) === 0n ? [] : [[name, toCount(BigInt(old) + more(c))]]
      ),
    );
  return {
    capacities: changes("capacity", (c) => extra.data[c] + extra.space[c]),
    tokens: changes("tokens", (c) => extra.data[c]),
  };
}

function ownCycle<Link extends Dependency>(
  translation: Translation,
  cycle: DependencyCycle<Link> | null,
  translate: (link: Link) => Partial<Link> = () => ({}),
): DependencyCycle<Link> | null {
  const links = (cycle?.links ?? []).filter(({ channel }) => translation.isOwn(channel)).map((link) => (
    { ...link, ...translate(link), from: translation.owner(link.from), to: translation.owner(link.to) }
  ));
  if (links.length === 0) return null;
  return { actors: links.map(({ from }) => from), channels: links.map(({ channel }) => channel), links };
}

/** The verdict. On deadlock, a link's `fired` counts the firings that the waiting actor has taken to their end. */
export function blockingLiveness(
  translation: Translation,
  method: LivenessMethod | undefined,
  budget: Budget,
): Translated<LivenessData> {
  const subject = subjectOf(translation);
  const inner = liveness(subject, budget, method);
  const usable = Object.keys(inner.remedy?.tokens ?? {}).every((channel) => translation.isOwn(channel));
  const remedy = usable ? inner.remedy : ownRemedy(translation, budget);
  const data = labelled(translation, {
    ...inner,
    starvedCycle: ownCycle(
      translation,
      inner.starvedCycle,
      ({ to, fired }) => ({ fired: translation.firing(to, fired) }),
    ),
    criticalCycle: ownCycle(translation, inner.criticalCycle),
    remedy,
    weights: [],
  });
  const verify = () => {
    confirm(data.status === inner.status, "the verdict is not that of the transformed graph.");
    verifyLiveness(subject, inner);
    if (remedy) verifyChanged(applyRemedy(subject, remedy));
  };
  return { data, verify };
}
