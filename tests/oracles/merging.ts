/** Merges judged by building each reduced graph and executing it. */
import { Rational } from "../../mod.ts";
import { oraclePeriod, oracleStarts } from "./self_timed.ts";

/** The reduced graph of a homogeneous `model`, for groups of its actors' positions. */
function reduce(model, groups) {
  const groupOf = (v) => groups.findIndex((members) => members.includes(v));
  const actors = groups.map((members, g) => (
    { name: `g${g}`, time: [Number(Rational.sum(members.map((v) => model.actors[v].time[0])))] }
  ));
  const channels = model.channels.map((channel) => ({
    ...channel,
    from: groupOf(channel.from),
    to: groupOf(channel.to),
  }))
    .filter(({ from, to, tokens }) => from !== to || tokens > 0);
  return { name: "reduced", actors, channels };
}

/** The end of the last of one firing per actor; `null` on deadlock. */
function firstIteration(reduced) {
  const direct = { ...reduced, channels: reduced.channels.filter(({ tokens }) => tokens === 0) };
  const starts = oracleStarts(direct, reduced.actors.map(() => 1));
  if (starts.some((own) => own.length === 0)) return null;
  return starts.map(([start], g) => start.add(reduced.actors[g].time[0])).reduce((a, b) => Rational.max(a, b));
}

/** Whether the groups are live and meet the constraints. Times must be whole. */
export function isValidMerge(model, groups, { period, latency }) {
  const reduced = reduce(model, groups);
  if (groups.some((members, g) => members.length > 1 && period.lt(reduced.actors[g].time[0]))) return false;
  return (firstIteration(reduced)?.le(latency) ?? false) && oraclePeriod(reduced).le(period);
}

/** Every partition of the nodes whose groups each lie within one actor. `owners` has the actor of each node. */
export function partitions(owners) {
  return owners.reduce((partial, owner, v) =>
    partial.flatMap((groups) => [
      [...groups, [v]],
      ...groups.flatMap((members, g) => owners[members[0]] === owner ? [groups.with(g, [...members, v])] : []),
    ]), [[]]);
}

/** The heuristic without its filter, for actors in the given order, judging every pair from scratch. */
export function mergeByTrial(model, owners, order, limits) {
  let groups = owners.map((_, v) => [v]);
  for (let before = Infinity; groups.length < before;) {
    before = groups.length;
    for (const actor of order) {
      for (let i = 0; i < groups.length; i++) {
        for (let j = i + 1; owners[groups[i][0]] === actor && owners[groups[j]?.[0]] === actor; j++) {
          const merged = groups.with(i, [...groups[i], ...groups[j]].sort((a, b) => a - b)).toSpliced(j, 1);
          if (isValidMerge(model, merged, limits)) [groups, j] = [merged, j - 1];
        }
      }
    }
  }
  return groups;
}
