/** The baseline of SDF3 and PREESM: a whole iteration of tokens on every channel of a feedback arc set. */
import { buckets } from "../../math/digraph.ts";
import type { GraphModel } from "../../model/graph.ts";
import { bigMax, type Part, totalsOf } from "./parts.ts";
import type { Additions } from "./top_up.ts";

/** The position of each of the part's actors in reverse depth-first postorder. Only back edges run against it. */
function depthFirstRanks({ channels }: GraphModel, part: Part): Map<number, number> {
  const local = new Map(part.actors.map((a, i) => [a, i]));
  const { start, items } = buckets(part.actors.length, part.channels.map((c) => local.get(channels[c].from)!));
  const cursor = start.slice();
  const seen = new Set([0]);
  const ranks = new Map<number, number>();
  for (const path = [0]; path.length > 0;) {
    const actor = path[path.length - 1];
    if (cursor[actor] === start[actor + 1]) {
      ranks.set(part.actors[path.pop()!], -ranks.size);
      continue;
    }
    const next = local.get(channels[part.channels[items[cursor[actor]++]]].to)!;
    if (!seen.has(next)) path.push(next);
    seen.add(next);
  }
  return ranks;
}

/** The tokens with which the part's actors can each run their initial phases and a whole iteration, one after another. */
export function feedbackArcs(model: GraphModel, part: Part): Additions {
  const ranks = depthFirstRanks(model, part);
  const cycles = new Map(part.actors.map((a, i) => [a, part.cycles[i]]));
  const added: Additions = new Map();
  for (const c of part.channels) {
    const channel = model.channels[c];
    const { needed, consume, produced, produce } = totalsOf(channel, BigInt);
    const forward = ranks.get(channel.from)! < ranks.get(channel.to)!;
    const supply = forward ? produced.at(-1)! + (cycles.get(channel.from)! - 1n) * produce : 0n;
    const opening = channel.initialConsume?.length ?? 0;
    const last = bigMax(needed.slice(opening)) + (cycles.get(channel.to)! - 1n) * consume;
    const lacking = bigMax([last, ...needed.slice(0, opening)]) - supply - BigInt(channel.tokens);
    if (lacking > 0n) added.set(c, lacking);
  }
  return added;
}
