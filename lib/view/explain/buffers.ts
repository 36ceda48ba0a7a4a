/** The derivation of a buffer front, and of the smallest buffers for a period. */
import { leastCapacity } from "../../analysis/buffers/bounds.ts";
import type { FrontData, MinimalBuffersData } from "../../analysis/buffers/front.ts";
import type { BufferPoint } from "../../analysis/buffers/search.ts";
import { liveness } from "../../analysis/liveness/liveness.ts";
import { throughput } from "../../analysis/throughput/throughput.ts";
import { Budget } from "../../math/budget.ts";
import { gcd, sum } from "../../math/integer.ts";
import type { Channel, GraphModel } from "../../model/graph.ts";
import { isBuffer } from "../../model/graph_queries.ts";
import { type Derivation, type Line, listed, MOST_ROWS, named, say, type Step, table, tex } from "./document.ts";
import { explainLiveness } from "./liveness.ts";
import { linkLine } from "./throughput.ts";

/** The analyses that a derivation repeats share this budget. */
const newBudget = () => new Budget("", { timeLimit: 10 });

function bounded(model: GraphModel, capacities: BufferPoint["capacities"]): GraphModel {
  const sized = (own: Channel) =>
    Object.hasOwn(capacities, own.name) ? { ...own, capacity: capacities[own.name] } : own;
  return { ...model, channels: model.channels.map(sized) };
}

const sizedIn = ({ channels }: GraphModel, { capacities }: BufferPoint) =>
  channels.filter(({ name }) => Object.hasOwn(capacities, name));

function leastStep(model: GraphModel, { points, unit }: FrontData): Step[] {
  const channels = points.length > 0 ? sizedIn(model, points[0]) : [];
  if (channels.length === 0) return [];
  const size = sum(channels.map((channel) => leastCapacity(channel) * (unit === "bytes" ? channel.tokenSize ?? 1 : 1)));
  const rows = table(["Channel", "Least capacity"], channels, (channel) => {
    const { name, produce: [p, ...ps], consume: [c, ...cs], tokens: d, threshold, initialProduce, initialConsume } =
      channel;
    const [least, g] = [leastCapacity(channel), gcd(p, c)];
    if (ps.length + cs.length > 0 || threshold || initialProduce || initialConsume || g === 0) {
      return [named(name), say`${least}, from its worst pair of phases`];
    }
    const formula = `${p} + ${c} - ${g} + ${d % g}`;
    return [named(name), d > p + c - g + d % g ? tex`\max(${d}, ${formula}) = ${least}` : tex`${formula} = ${least}`];
  });
  return [{
    title: "Size each channel on its own",
    blocks: [
      say`With rates ${tex`p`} and ${tex`c`}, ${tex`d`} initial tokens and ${tex`g = \gcd(p, c)`}, the two ends of a channel
        block each other below a capacity of ${tex`p + c - g + (d \bmod g)`}. It must hold its initial tokens too.`,
      ...rows,
      say`So no size below ${size} ${unit} runs at all.`,
    ],
  }];
}

function bestStep({ bestPeriod, endless }: FrontData): Step {
  const line = endless
    ? say`Nothing but the buffers limits this graph. Larger ones bring the period ever closer to 0.`
    : say`With the largest buffers allowed, the period is ${tex`${bestPeriod!}`}. Smaller ones only add waiting.`;
  return { title: "Find the best period", blocks: [line] };
}

function pointsStep(model: GraphModel, points: readonly BufferPoint[], title: string): Step[] {
  if (points.length === 0) return [];
  const [channels, budget] = [sizedIn(model, points[0]), newBudget()];
  const rows = table(["Size", "Capacities", "Period", "The critical cycle waits for"], points, (point) => {
    const { criticalCycle, complete } = throughput(bounded(model, point.capacities), {}, budget);
    const values = [point.size, listed(channels, ({ name }) => point.capacities[name]), tex`${point.period}`];
    if (!complete || !criticalCycle) return [...values, point.period.eq(0) ? "nothing" : "(not traced)"];
    const space = criticalCycle.links.filter(({ kind }) => kind === "space");
    return [...values, space.length > 0 ? listed(space, linkLine) : "no space"];
  });
  const idea =
    say`The period is set by a critical cycle. Only a buffer whose space that cycle waits for can shorten it, so
    the search grows just those (Stuijk et al. 2008).`;
  const key = channels.length > 0
    ? say` The capacities are those of ${listed(channels, ({ name }) => named(name))}.`
    : "";
  return [{ title, blocks: [say`${idea}${key}`, ...rows] }];
}

function shrinkStep(model: GraphModel, point: BufferPoint): Step[] {
  const [channels, budget] = [sizedIn(model, point), newBudget()];
  const outcome = ({ name, tokens }: Channel): Line => {
    const capacity = point.capacities[name] - 1;
    if (capacity < tokens) return say`its initial tokens do not fit`;
    const { period, complete } = throughput(bounded(model, { ...point.capacities, [name]: capacity }), {}, budget);
    return !complete ? say`(not traced)` : period ? say`period ${tex`${period}`}` : say`deadlock`;
  };
  const rows = table(["Channel", "Capacity", "With one token less"], channels, (channel) => {
    return [named(channel.name), point.capacities[channel.name], outcome(channel)];
  });
  return rows.length > 0 ? [{ title: "Try to shrink each buffer", blocks: rows }] : [];
}

function openStep({ possible, points, proven, unit }: FrontData): Step[] {
  if (possible.length === 0) return [];
  const line =
    say`The search reached its limit. Of the ${points.length} points found, ${proven} are proven. Anything faster
    than those takes at least ${possible[0].size} ${unit}. Raise timeLimit, or size fewer channels.`;
  return [{ title: "See what is still open", blocks: [line] }];
}

/** The derivation where no buffers help, or where the search ended before it knew. */
function obstacle(model: GraphModel, { status }: FrontData, title: Line): Derivation {
  const name = named(model.name);
  if (status === "unknown") {
    const line = say`The search reached its limit before it had the period with the largest buffers. Raise timeLimit.`;
    const steps = [{ title: "Find the best period", blocks: [line] }];
    return { title, steps, conclusion: say`The buffers that ${name} needs are unknown.` };
  }
  const open = {
    ...model,
    channels: model.channels.map((own) => isBuffer(own) ? { ...own, capacity: undefined } : own),
  };
  const verdict = liveness(open, newBudget());
  const { steps } = verdict.live === false
    ? explainLiveness(open, verdict)
    : explainLiveness(model, liveness(model, newBudget()));
  const cause = status === "inconsistent" ? "is inconsistent" : "deadlocks even with the largest buffers allowed";
  return { title, steps, conclusion: say`${name} ${cause}, so no capacities make it run.` };
}

const pointLine = ({ size, period }: BufferPoint) => tex`(${size}, ${period})`;

/** From the least capacities to the best period, one critical cycle at a time. */
export function explainFront(model: GraphModel, data: FrontData): Derivation {
  const [title, { points, complete, unit, maxSize }] = [say`Buffer front of ${named(model.name)}`, data];
  if (data.status !== "live") return obstacle(model, data, title);
  const shown = points.length > MOST_ROWS ? [...points.slice(0, MOST_ROWS - 1), points[points.length - 1]] : points;
  const heading = shown === points
    ? "Grow the buffers"
    : `Grow the buffers (the first points of ${points.length}, and the last)`;
  const within = maxSize === null ? "" : ` up to size ${maxSize}`;
  return {
    title,
    steps: [...leastStep(model, data), bestStep(data), ...pointsStep(model, shown, heading), ...openStep(data)],
    conclusion: points.length === 0
      ? say`No capacities${within} ${complete ? "let the graph run" : "were found in time"}.`
      : say`As pairs of size in ${unit} and period, the ${
        complete ? "front" : "part of the front found so far"
      }${within} is
        ${listed(points, pointLine)}.`,
  };
}

/** The point that meets the period, and what one token less would do. */
export function explainMinimalBuffers(model: GraphModel, data: MinimalBuffersData): Derivation {
  const [title, { points: [point], target, unit, possible }] = [say`Minimal buffers of ${named(model.name)}`, data];
  if (data.status !== "live") return obstacle(model, data, title);
  const [steps, asked] = [[...leastStep(model, data), bestStep(data)], tex`${target!}`];
  if (!point) {
    const verdict = possible.length > 0 ? "were found in time that reach" : "reach";
    return { title, steps: [...steps, ...openStep(data)], conclusion: say`No capacities ${verdict} period ${asked}.` };
  }
  const proof = possible.length === 0
    ? "No smaller size does: the search ruled each out by a critical cycle that is too slow."
    : "A smaller size may do too.";
  return {
    title,
    steps: [
      ...steps,
      ...pointsStep(model, [point], "Grow the buffers"),
      ...shrinkStep(model, point),
      ...openStep(data),
    ],
    conclusion:
      say`Buffers of ${point.size} ${unit} in all give period ${tex`${point.period}`}, which meets ${asked}. ${proof}`,
  };
}
