/** Replays a scenario's schedule against its constraints, timings and platform. */
import { confirm } from "../../base/errors.ts";
import { show } from "../../base/text.ts";
import { Rational } from "../../math/rational.ts";
import type { Deployment } from "../../model/deployment.ts";
import type { GraphModel } from "../../model/graph.ts";
import { timeOn } from "../../model/graph_queries.ts";
import { partsOf } from "../../model/platform.ts";
import { Router, routeTime } from "../../model/routes.ts";
import { type FiringScheduleData, verifyOccupation } from "../virtual_dag/schedule.ts";
import type { ScenarioScheduleSettings } from "./schedule.ts";

/** Throws unless each firing of `graph` runs where it may, for as long as it should, and after its data has come. */
export function verifyScenarioSchedule(
  data: FiringScheduleData,
  graph: GraphModel,
  deployment: Deployment,
  { transfers = true, copies = false }: ScenarioScheduleSettings,
): void {
  const { firings } = data;
  confirm(firings.length === graph.actors.length, "the schedule does not hold each firing once.");
  verifyOccupation(data);
  const router = new Router(deployment.platform);
  const written = new Array<number>(firings.length).fill(0);
  for (const { name, from, to, role, tokens, consume, tokenSize = 1 } of graph.channels) {
    const [writer, reader, bytes] = [firings[from], firings[to], role ? 0 : consume[0] * tokenSize];
    written[from] += bytes;
    if (tokens >= consume[0]) continue;
    const route = transfers && bytes > 0 ? router.shortest(writer.processor ?? "", reader.processor ?? "") : [];
    confirm(route !== undefined, () => `${show(name)} has no route.`);
    confirm(writer.end.add(routeTime(route, bytes)).le(reader.start), () => `${show(name)} is read before it arrives.`);
  }
  const types = new Map(partsOf(deployment.platform, "processor").map(({ name, type }) => [name, type]));
  const [allowed, speeds] = [new Map(deployment.allowed), new Map(deployment.copySpeeds)];
  graph.actors.forEach((actor, a) => {
    const { firing, actor: path, processor, start, end } = firings[a];
    confirm(firing === actor.name, () => `${show(actor.name)} is missing.`);
    if (processor === null) return confirm(actor.role === "order", () => `${show(firing)} has no processor.`);
    const list = allowed.get(path) ?? (actor.kind ? deployment.special : []);
    const [time] = timeOn(actor, types.get(processor)) ?? [];
    const admitted = types.has(processor) && (list.length === 0 || list.includes(processor));
    confirm(admitted && time !== undefined, () => `${show(firing)} may not run on ${show(processor)}.`);
    const speed = copies && actor.kind && time === 0 ? speeds.get(types.get(processor) ?? "") : undefined;
    const needed = speed ? Rational.from(speed.perByte).mul(written[a]).add(speed.setup) : Rational.from(time);
    confirm(end.sub(start).eq(needed), () => `${show(firing)} does not take ${needed}.`);
  });
}
