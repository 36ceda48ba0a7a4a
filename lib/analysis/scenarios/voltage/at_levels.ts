/** A mapped model at fixed levels, as one that the analyses of latency and of runs take. */
import { toTime } from "../../../model/time.ts";
import { machineOfPattern } from "../machine.ts";
import type { Mapped } from "./mapped.ts";
import type { Parametric, Point } from "./parametric.ts";

/** The model whose graphs have the stretched times, and whose processors lose their switching time. */
export function atLevels(parametric: Parametric, point: Point): Mapped {
  const { mapped, grouping } = parametric;
  const { hosts } = mapped;
  const scenarios = new Map([...mapped.scenarios].map(([name, scenario]) => {
    const { graph, host, times } = scenario;
    const factors = parametric.mode(name, point).map((level, p) => hosts[p].levels[level]);
    const actors = graph.actors.map((actor, a) =>
      host[a] < 0 ? actor : { ...actor, time: times[a].map((time) => toTime(factors[host[a]].mul(time))) }
    );
    return [name, { ...scenario, graph: { ...graph, actors } }];
  }));
  const delays = new Map(hosts.map(({ token, switchTime }) => [token, switchTime]));
  return { ...mapped, scenarios, handover: { delays, applies: grouping.switches } };
}

/** The model with the states of its whole expression, since the start matters to a latency. */
export function fromTheStart(mapped: Mapped): Mapped {
  const { expression } = mapped.model;
  return expression ? { ...mapped, machine: machineOfPattern(expression) } : mapped;
}
