/** Checks runs and quasi-static schedules by counting tokens, one firing at a time. */
import { confirm, LimitError } from "../../base/errors.ts";
import { indexByName } from "../../base/names.ts";
import { show } from "../../base/text.ts";
import { Budget } from "../../math/budget.ts";
import { bigSum, sum } from "../../math/integer.ts";
import { evaluateCount } from "../../model/expression_value.ts";
import { portsOf } from "../../model/graph_queries.ts";
import { makeExplicit } from "../../transform/explicit.ts";
import type { Level } from "../hierarchy/level.ts";
import { judge } from "./configurations.ts";
import { MOST_TRACED, type RunData, type Witness } from "./execute.ts";
import type { Claim, QuasiStaticData, QuasiStaticStep } from "./quasi_static.ts";
import { verifyVerdict } from "./schedulability.ts";

const MOST_REPLAYED = 50_000_000;

/** Throws unless `order` is one iteration of the level's actors in which no channel between them runs dry. */
function replay(level: Level<unknown>, order: Iterable<number>): void {
  const { model } = makeExplicit(level.graph);
  const ports = portsOf(model);
  const isActor = (a: number) => level.nodes[a].type === "actor";
  const held = model.channels.map(({ from, to, tokens }) => isActor(from) && isActor(to) ? tokens : Infinity);
  const fired = model.actors.map(() => 0);
  for (const a of order) {
    const phase = fired[a]++ % model.actors[a].time.length;
    for (const c of ports[a].inputs) {
      held[c] -= model.channels[c].consume[phase];
      confirm(
        held[c] >= 0,
        () => `${show(model.actors[a].name)} fires while ${show(model.channels[c].name)} lacks tokens.`,
      );
    }
    for (const c of ports[a].outputs) held[c] += model.channels[c].produce[phase];
  }
  const wrong = model.actors.find((_, a) => isActor(a) && BigInt(fired[a]) !== level.firings[a]);
  confirm(!wrong, () => `${show(wrong?.name)} does not fire as often as an iteration needs.`);
}

/** Throws unless each configured graph ran one whole iteration, and a failed run met a graph that cannot. */
export function verifyRun({ status, firings, trace, configurations }: RunData, witnesses: readonly Witness[]): void {
  confirm(trace.length === Math.min(MOST_TRACED, sum(Object.values(firings))), "the trace and the counts disagree.");
  for (const { instance, order } of witnesses) {
    if (order) replay(judge(instance, Budget.unlimited()).level!, order);
    else verifyVerdict(instance, configurations.at(-1)!.status);
  }
  const ended = witnesses.some(({ order }) => !order);
  confirm(status === "stopped" || ended === (status === "failed"), `the run is not ${status}.`);
}

/** Throws unless the loops give a valid iteration in each configuration. */
export function verifyQuasiStatic({ steps, configurations }: QuasiStaticData, claims: readonly Claim[]): void {
  confirm(
    claims.length === configurations && (claims.at(-1)?.steps ?? null) === steps,
    "these steps were not checked.",
  );
  if (bigSum(claims.flatMap(({ level }) => level.firings)) > MOST_REPLAYED) {
    throw new LimitError(
      `verify(): the configurations have over ${MOST_REPLAYED} firings to replay. Narrow the domains.`,
    );
  }
  for (const { steps, level } of claims) {
    const index = indexByName(level.graph.actors);
    const unrolled = function* (body: readonly QuasiStaticStep[]): Generator<number> {
      for (const step of body) {
        if ("fire" in step) {
          confirm(index.has(step.fire), () => `${show(step.fire)} fires although it is switched off.`);
          yield index.get(step.fire)!;
        } else {
          for (let n = evaluateCount(step.repeat, level.instance.lookup, () => "The count"); n > 0; n--) {
            yield* unrolled(step.steps);
          }
        }
      }
    };
    replay(level, unrolled(steps));
  }
}
