/** The homogeneous graph in which groups of firings have become single actors. */
import { nameSupply } from "../../base/names.ts";
import { Rational } from "../../math/rational.ts";
import type { Actor, Channel, GraphModel } from "../../model/graph.ts";
import { type Time, toTime } from "../../model/time.ts";
import type { Expanded } from "../expansion/single_rate.ts";

/** Groups of nodes of an expansion. Each is ascending, and they are in the order of their first nodes. */
export type Partition = readonly (readonly number[])[];

/** The partition in which nodes with the same owner are one group. */
export function partitionOf(owner: ArrayLike<number>): Partition {
  return [...Map.groupBy(Array.from(owner, (_, v) => v), (v) => owner[v]).values()];
}

/** A name spells out this many runs of firings. */
const MOST_RUNS = 3;

/** `b_0-2` for the firings 0 to 2 of b, and `b_0+2` for 0 and 2. */
function clusterName({ model, nodes }: Expanded, members: readonly number[]): string {
  const runs: [number, number][] = [];
  for (const v of members) {
    const run = runs.at(-1);
    if (run?.[1] === v - 1 && nodes[v].firing > 0) run[1] = v;
    else runs.push([v, v]);
  }
  const parts = runs.slice(0, MOST_RUNS).map(([first, last], i) => {
    const continues = i > 0 && nodes[runs[i - 1][0]].actor === nodes[first].actor;
    return `${continues ? nodes[first].firing : model.actors[first].name}${
      last > first ? `-${nodes[last].firing}` : ""
    }`;
  });
  return parts.join("+") + (runs.length > MOST_RUNS ? "+…" : "");
}

/** One actor that runs the members one after another. */
function mergedActor(name: string, members: readonly Actor[]): Actor {
  const total = (
    timeOf: (member: Actor) => readonly Time[],
  ) => [toTime(Rational.sum(members.map((m) => timeOf(m)[0])))];
  const [{ times, memory, role }] = members;
  const timeOn = (member: Actor, type: string) => member.times?.find((entry) => entry.type === type)?.time;
  const types = times?.filter(({ type }) => members.every((member) => timeOn(member, type))) ?? [];
  return {
    name,
    time: total(({ time }) => time),
    ...members.some(({ bestTime }) => bestTime) && { bestTime: total(({ time, bestTime }) => bestTime ?? time) },
    ...types.length > 0 && { times: types.map(({ type }) => ({ type, time: total((m) => timeOn(m, type)!) })) },
    ...memory !== undefined && { memory },
    ...role && { role },
  };
}

/**
 * Adds the times within each group, and drops the channels in it that hold no token. Parts of one original channel that
 * now join the same two actors with the same tokens become one, whose token is as large as theirs together.
 */
export function quotient(expanded: Expanded, partition: Partition): GraphModel {
  const { model, edges } = expanded;
  const [group, fresh] = [new Int32Array(model.actors.length), nameSupply()];
  const actors = partition.map((members, g) => {
    for (const v of members) group[v] = g;
    const name = fresh(clusterName(expanded, members));
    return members.length === 1
      ? { ...model.actors[members[0]], name }
      : mergedActor(name, members.map((v) => model.actors[v]));
  });
  const channels = new Map<string, Channel>();
  model.channels.forEach((channel, c) => {
    const [from, to] = [group[channel.from], group[channel.to]];
    if (from === to && channel.tokens === 0) return;
    const key = `${edges[c].channel} ${from} ${to} ${channel.tokens} ${channel.role}`;
    const twin = channels.get(key);
    const tokenSize = (twin?.tokenSize ?? 1) + (channel.tokenSize ?? 1);
    if (!twin) channels.set(key, { ...channel, from, to });
    else if (!twin.role && Number.isSafeInteger(tokenSize)) channels.set(key, { ...twin, tokenSize });
  });
  return { name: model.name, actors, channels: [...channels.values()] };
}
