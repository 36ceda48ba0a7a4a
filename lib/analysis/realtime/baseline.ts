/** The pessimistic analysis that Fakih (2016, equation 7.13) compares with, after Shabbir et al. (2010). */
import type { Budget } from "../../math/budget.ts";
import { largest, sum } from "../../math/integer.ts";
import { Rational } from "../../math/rational.ts";
import { type MappingModel, openMapping } from "../../model/mapping.ts";
import { toTime } from "../../model/time.ts";
import { scheduled, scheduledPeriod } from "../scheduling/scheduled.ts";
import { coupledLanes } from "./bounds.ts";
import { withActorsOnly } from "./isolate.ts";
import { accessesOf, accessTime, inUnits, type System } from "./system.ts";

/**
 * Per tile, what each attempt over a bus is charged: the largest communication time of an actor on each other tile. Under
 * TDMA a tile also waits for idle slots, so each transaction is charged a whole wheel (equation 2.4) if that is more.
 */
export function penalties({ tiles, lanes, tasks, buses }: System): number[] {
  const [most, wheels] = [tiles.map(() => 0), tiles.map(() => 0)];
  for (const task of tasks) {
    const [{ tile }, shared] = [lanes[task.lane], accessesOf(task).filter(({ route }) => route.length > 0)];
    most[tile] = Math.max(most[tile], sum(shared.map((access) => accessTime(access, "hi") - access.driver.hi)));
    for (const { route, beats, check } of shared) {
      const { masters, slot } = buses[route[route.length - 1]];
      wheels[tile] = Math.max(wheels[tile], (beats + (check ? 1 : 0)) * masters.length * slot);
    }
  }
  return most.map((own, tile) => Math.max(sum(most) - own, wheels[tile]));
}

/** The time of each firing with its communication and penalties, and under round-robin a turn of each other lane. */
function responseTimes(system: System, attempts: readonly number[]): number[] {
  const [{ tiles, lanes, tasks }, penalty] = [system, penalties(system)];
  const own = tasks.map((task, a) => {
    const { tile } = lanes[task.lane];
    const communication = sum(accessesOf(task).map((access) => accessTime(access, "hi")));
    return tiles[tile].schedule.hi + task.compute.hi + communication + attempts[a] * penalty[tile];
  });
  const turns = lanes.map(({ runs }) => largest(runs.map(({ task }) => own[task])));
  return tasks.map(({ lane }, a) => own[a] + sum(tiles[lanes[lane].tile].lanes.map((l) => turns[l])) - turns[lane]);
}

/** The graph with those times, and a processor of its own for each lane. */
function inflated(system: System, times: readonly number[]): MappingModel {
  const { mapping: { graph }, lanes, tasks } = system;
  const actors = tasks.map(({ name }, a) => ({ name, time: [toTime(inUnits(system, times[a]))] }));
  const parts = lanes.map((_, lane) => ({ kind: "processor" as const, name: `${lane}` }));
  const loops = lanes.map(({ runs }) => runs.map(({ task, count }) => ({ body: tasks[task].name, count })));
  return {
    ...openMapping({ ...graph, actors }, { name: "lanes", parts }),
    places: new Map(tasks.map(({ name, lane }) => [name, `${lane}`])),
    orders: new Map(loops.map((loop, lane) => [`${lane}`, { prefix: [], loop }])),
  };
}

/**
 * Per application, the mean period when each firing makes `attempts` attempts and every one waits for all other tiles.
 * It is `null` if the budget ends, or if the buffers are too small for firings that claim their space at the start.
 */
export function baselines(system: System, attempts: readonly number[], budget: Budget): (Rational | null)[] {
  const [{ applications, tasks }, group] = [system, coupledLanes(system)];
  const whole = inflated(system, responseTimes(system, attempts));
  const periods = new Map<number, Rational | null>();
  for (const [key, members] of Map.groupBy(tasks.keys(), (a) => group[tasks[a].lane])) {
    const mean = budget.spent() ? null : scheduledPeriod(scheduled(withActorsOnly(whole, members), "timing()"), budget);
    const releases = members.map((a) => applications[tasks[a].application].trigger?.hi ?? 0);
    periods.set(key, mean ? Rational.max(mean, inUnits(system, largest(releases))) : null);
  }
  return applications.map(({ sink }) => periods.get(group[tasks[sink].lane]) ?? null);
}
