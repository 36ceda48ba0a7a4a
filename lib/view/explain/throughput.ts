/** The derivation of a period from its critical cycle. */
import { balance } from "../../analysis/consistency/balance.ts";
import type { CriticalCycle, CycleLink } from "../../analysis/throughput/critical_cycle.ts";
import type { ThroughputData } from "../../analysis/throughput/throughput.ts";
import { subjectOf } from "../../analysis/throughput/verify_basics.ts";
import { indexByName } from "../../base/names.ts";
import { Rational } from "../../math/rational.ts";
import type { GraphModel } from "../../model/graph.ts";
import { conflictStep, iterationStep } from "./consistency.ts";
import { type Derivation, displayed, type Line, MOST_ROWS, named, say, type Step, table, tex } from "./document.ts";

/** What a link of a cycle waits for. */
export function linkLine({ kind, name }: CycleLink): Line {
  return kind === "concurrency" ? say`its own turn` : say`${kind === "data" ? "tokens" : "space"} on ${named(name)}`;
}

/** No actor with a concurrency limit gets through its work faster than that limit lets it. */
function workStep(model: GraphModel, lowerBound: Rational): Step[] {
  const solved = balance(model);
  if (!("iteration" in solved)) return [];
  const loads = model.actors.flatMap(({ name, time, concurrency }, a) => {
    if (concurrency === undefined) return [];
    const [cycles, work] = [solved.iteration.cycles[a], Rational.sum(time)];
    return { name, cycles, work, concurrency, bound: work.mul(cycles).div(concurrency) };
  }).sort((a, b) => b.bound.compare(a.bound));
  // The busiest may exceed the bound of a search that stopped early, or the period of a mapping that spans iterations.
  if (loads.length === 0 || loads[0].bound.gt(lowerBound)) return [];
  return [{
    title: "Bound the period by each actor's work",
    blocks: [
      say`An actor that cannot overlap itself freely needs its time, summed over an iteration and divided by the number
        of firings that may overlap.`,
      ...table(["Actor", "Work per iteration"], loads, ({ name, cycles, work, concurrency, bound }) => {
        return [named(name), tex`${cycles} \cdot ${work}${concurrency > 1 ? ` / ${concurrency}` : ""} = ${bound}`];
      }),
      say`So the period is at least ${tex`${loads[0].bound}`}. Cycles of channels can only add to that.`,
    ],
  }];
}

/** For each step, the firings of its waiting actor that the chain runs through, and their time. */
function stays(model: GraphModel, { steps, iterations }: CriticalCycle) {
  const [{ cycles, times, serial, scale }, index] = [subjectOf(model), indexByName(model.actors)];
  return steps.map(({ to, toFiring }, i) => {
    const a = index.get(to)!;
    const lap = i + 1 === steps.length ? iterations.mul(cycles[a]).num * times[a].length : 0n;
    const last = BigInt(steps[(i + 1) % steps.length].fromFiring) + lap;
    const [first, initial] = [serial[a] ? BigInt(toFiring) : last, BigInt(model.actors[a].initialTime?.length ?? 0)];
    const time = Rational.of(times[a].before(last - initial + 1n) - times[a].before(first - initial), scale);
    return { first, last, time };
  });
}

const firing = (actor: string, n: number | bigint): Line => say`${named(actor)} ${tex`[${n}]`}`;

function chainStep(model: GraphModel, cycle: CriticalCycle, timed: boolean): Step {
  const { steps, time } = cycle;
  const spent = timed ? stays(model, cycle) : [];
  const adds = timed && Rational.sum(spent.map((stay) => stay.time)).eq(time);
  const rows = table(["Firing", "Waits for", "From", ...adds ? ["Then runs", "Time"] : []], steps, (step, i) => {
    const waits = [firing(step.to, step.toFiring), linkLine(step), firing(step.from, step.fromFiring)];
    if (!adds) return waits;
    const { first, last, time } = spent[i];
    return [...waits, say`${firing(step.to, first)}${last > first ? say` to ${tex`[${last}]`}` : ""}`, tex`${time}`];
  });
  const terms = spent.map((stay) => tex`${stay.time}`.tex).join(" + ");
  const total = adds && steps.length > 1 && steps.length <= MOST_ROWS ? tex`T = ${terms} = ${time}` : tex`T = ${time}`;
  return {
    title: "Follow a chain of firings that wait for each other",
    blocks: [
      say`Each actor's firings are numbered from 0, in square brackets.`,
      ...rows,
      timed
        ? say`The chain takes ${total}. It ends where it began, ${tex`k = ${cycle.iterations}`}
          ${cycle.iterations.eq(1) ? "iteration" : "iterations"} later, and so repeats for ever.`
        : say`The chain leads back to its own first firing, or to an earlier one. That firing waits for itself.`,
    ],
  };
}

function ratioStep({ time, iterations }: CriticalCycle, lowerBound: Rational): Step {
  const ratio = time.div(iterations);
  const spanned = say`An iteration of this graph holds ${tex`${ratio.div(lowerBound)}`} of the application, which gives
    ${tex`\lambda \ge ${lowerBound}`} for each of those.`;
  return {
    title: "Divide time by progress",
    blocks: [
      say`No execution can run this chain faster, so the period ${tex`\lambda`} satisfies`,
      displayed(
        tex`\lambda \ge T / k = ${time} / ${iterations.den === 1n ? iterations : `(${iterations})`} = ${ratio}`,
      ),
      ...ratio.eq(lowerBound) ? [] : [spanned],
    ],
  };
}

/** A lower bound from the critical cycle, and the schedule that meets it. */
export function explainThroughput(model: GraphModel, data: ThroughputData): Derivation {
  const [name, { conflict, criticalCycle, status, period, lowerBound, complete }] = [named(model.name), data];
  const title = say`Throughput of ${name}`;
  if (conflict) {
    return { title, steps: [conflictStep(conflict)], conclusion: say`${name} is inconsistent, so it has no period.` };
  }
  const steps = [iterationStep(model)];
  if (status === "deadlock" || !lowerBound) {
    if (criticalCycle) steps.push(chainStep(model, criticalCycle, false));
    return { title, steps, conclusion: say`${name} deadlocks, so its throughput is 0.` };
  }
  steps.push(...workStep(model, lowerBound));
  if (criticalCycle && lowerBound.gt(0)) {
    steps.push(chainStep(model, criticalCycle, true), ratioStep(criticalCycle, lowerBound));
  }
  const closing = (title: string, line: Line, conclusion: Line): Derivation => {
    return { title: say`Throughput of ${name}`, steps: [...steps, { title, blocks: [line] }], conclusion };
  };
  if (!complete || !period) {
    const found = period
      ? say`It has found a schedule with period ${tex`${period}`}.`
      : say`Deadlock is not ruled out.`;
    const bounds = period ? tex`${lowerBound} \le \lambda \le ${period}` : tex`\lambda \ge ${lowerBound}`;
    const line =
      say`The search reached its limit, so a slower chain may exist. ${found} Raise timeLimit or memoryLimit.`;
    return closing("See what is still open", line, say`The period of ${name} is not settled: ${bounds}.`);
  }
  if (period.eq(0)) {
    const line = say`No cycle of channels, buffer space or concurrency limits takes time. Any number of iterations can
      therefore run at once.`;
    return closing("Look for a cycle", line, say`${name} has period ${tex`\lambda = 0`}: its throughput is unbounded.`);
  }
  const kept = criticalCycle ? "No chain is slower" : "The slowest chain is too long to list";
  return closing(
    "Meet the bound",
    say`${kept}: Sluice found an execution with period ${tex`${period}`}, which verify() replays.`,
    say`${name} has period ${tex`\lambda = ${period}`}, and a throughput of ${tex`${
      Rational.ONE.div(period)
    }`} iterations
      per time unit.`,
  );
}
