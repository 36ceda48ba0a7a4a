/** From whatever a design function returns or throws to the measures of one point. */
import type { Reading } from "../../analysis/sweep/readings.ts";
import type { ParameterValue } from "../../analysis/sweep/space.ts";
import { SluiceError, VerificationError } from "../../base/errors.ts";
import { show } from "../../base/text.ts";
import { Displayable } from "../display/displayable.ts";
import { hasMember } from "../display/referral.ts";
import { Result } from "../display/result.ts";
import { exploringEngine as engine } from "../engines.ts";

/** A design function, once the types of its parameters no longer matter. */
export type Evaluator = (parameters: Record<string, ParameterValue>) => unknown;

/** The fields of results that become measures. The first that a result has is its headline. */
const MEASURES = [
  ...["latency", "size", "bytes", "depth", "peak", "count", "total"],
  ...["period", "energy", "makespan", "processors", "live", "consistent"],
];
const VERDICTS = ["live", "consistent", "fits", "feasible", "schedulable", "meetsDeadline"];
const NO_ANSWER = /^(deadlock|inconsistent|infeasible)/;
/** A column of such a name would mislead if it held another quantity. */
const TIMINGS = ["period", "throughput", "latency", "makespan"];
const AMOUNTS = ["size", "bytes", "memory"];

function fault(reason: string): Reading {
  return { status: "failed", measures: [], reason, guarantee: "exact", faulted: true };
}

/** The field of `result` that the measure `name` stands for, unless that would be another quantity. */
function fieldFor(result: Result, name: string): string | undefined {
  const value = Reflect.get(result, name);
  if (hasMember(result, name) && (value === null || value === undefined || engine.isScalar(value))) return name;
  const headline = MEASURES.find((key) => hasMember(result, key));
  const misleads = TIMINGS.includes(name) || (AMOUNTS.includes(name) && TIMINGS.includes(headline ?? ""));
  return misleads ? undefined : headline;
}

function readResult(result: Result, name?: string): Reading {
  const field = (key: string): unknown => Reflect.get(result, key);
  const { guarantee, complete } = result;
  const unanswered = (): Reading => ({ status: "failed", measures: [], reason: result.finding, guarantee });
  if (NO_ANSWER.test(String(field("status"))) || VERDICTS.some((key) => field(key) === false) || field("deadlock")) {
    return unanswered();
  }
  const keys = name === undefined
    ? MEASURES.filter((key) => hasMember(result, key))
    : [fieldFor(result, name) ?? []].flat();
  if (keys.length === 0) {
    const lacks = `A ${result.constructor.name} has no ${name ?? "single number"}.`;
    return fault(`${lacks} Return the analysis or the number that you want, as in { ${name ?? "n"}: ... }.`);
  }
  const measures = keys.map((key) => [name ?? key, field(key)] as const)
    .filter((entry): entry is [string, ParameterValue] => engine.isScalar(entry[1]));
  if (!complete) return { status: "incomplete", measures, reason: result.finding, guarantee };
  if (name === "throughput" && Number(field("period") ?? NaN) === 0) measures.push([name, Infinity]);
  return measures.length > 0 ? { status: "ok", measures, guarantee } : unanswered();
}

function readOne(value: unknown, name: string | undefined, verify: boolean): Reading {
  if (value instanceof Result) {
    if (verify) value.verify();
    return readResult(value, name);
  }
  if (value instanceof Displayable && "throughput" in value && typeof value.throughput === "function") {
    return readOne(value.throughput(), name, verify);
  }
  if (engine.isScalar(value) && !Number.isNaN(value)) {
    return { status: "ok", measures: [[name ?? "value", value]], guarantee: "exact" };
  }
  if (value instanceof Promise) {
    value.catch(() => {});
    return fault("The design function returned a promise. Analyses are synchronous: leave out async and await.");
  }
  const subject = name === undefined ? "The design function returned" : `${name} is`;
  return fault(
    value === null
      ? `${subject} null. Return the result itself, such as g.throughput(), to see why.`
      : `${subject} ${show(value)}. Return a model, a result, a number, or an object of those.`,
  );
}

function read(value: unknown, verify: boolean): Reading {
  const isRecord = typeof value === "object" && value !== null && Object.getPrototypeOf(value) === Object.prototype;
  if (!isRecord) return readOne(value, undefined, verify);
  const parts = Object.entries(value).map(([name, part]) => readOne(part, name, verify));
  const worst = parts.find(({ status }) => status === "failed") ?? parts.find(({ status }) => status !== "ok");
  return {
    status: worst?.status ?? "ok",
    measures: parts.flatMap(({ measures }) => measures),
    ...worst && { reason: worst.reason },
    ...parts.some(({ faulted }) => faulted) && { faulted: true },
    guarantee: engine.weakest(parts.map(({ guarantee }) => guarantee)),
  };
}

/** Runs the design function at one point. An error is a failed point, unless it comes from verifying the results. */
export function takeReading(design: Evaluator, parameters: Record<string, ParameterValue>, verify = false): Reading {
  try {
    return read(design(parameters), verify);
  } catch (error) {
    if (verify && error instanceof VerificationError) throw error;
    return fault(error instanceof SluiceError ? error.message : error instanceof Error ? String(error) : show(error));
  }
}

/** Whether two readings of one point say the same. One that a limit cut short may differ from run to run. */
export function agree(a: Reading, b: Reading): boolean {
  if (a.status === "incomplete" || b.status === "incomplete") return true;
  const text = ({ status, measures }: Reading) => JSON.stringify([status, measures.map((entry) => entry.map(String))]);
  return text(a) === text(b);
}
