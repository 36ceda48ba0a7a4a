/** From whatever a design function returns or throws to the measures of one point. */
import type { Reading } from "../../analysis/sweep/readings.ts";
import type { ParameterValue } from "../../analysis/sweep/space.ts";
import { SluiceError, VerificationError } from "../../base/errors.ts";
import { show } from "../../base/text.ts";
import { Displayable } from "../display/displayable.ts";
import { Result } from "../display/result.ts";
import { exploringEngine as engine } from "../engines.ts";

/** A design function, once the types of its parameters no longer matter. */
export type Evaluator = (parameters: Record<string, ParameterValue>) => unknown;

/** The fields of results that become measures. The first that a result has is its headline. */
const MEASURES = ["latency", "size", "bytes", "count", "total", "period", "makespan", "live", "consistent"];
const VERDICTS = ["live", "consistent", "fits", "feasible", "schedulable", "meetsDeadline"];
const NO_ANSWER = /^(deadlock|inconsistent|infeasible)/;

function failed(reason: string): Reading {
  return { status: "failed", measures: [], reason, guarantee: "exact" };
}

function readResult(result: Result, name?: string): Reading {
  const field = (key: string): unknown => Reflect.get(result, key);
  const { guarantee, complete } = result;
  if (NO_ANSWER.test(String(field("status"))) || VERDICTS.some((key) => field(key) === false) || field("deadlock")) {
    return { ...failed(result.finding), guarantee };
  }
  const found = MEASURES.map((key) => [key, field(key)] as const)
    .filter((entry): entry is [string, ParameterValue] => engine.isScalar(entry[1]));
  const own = found.find(([key]) => key === name) ?? found[0];
  const measures = name === undefined || !own ? found : [[name, own[1]] as const];
  if (!complete) return { status: "incomplete", measures, reason: result.finding, guarantee };
  if (own) return { status: "ok", measures, guarantee };
  if (MEASURES.some((key) => key in result)) return failed(result.finding);
  return failed(`A ${result.constructor.name} has no single number. Return those that you want, as in { n: ... }.`);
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
    return failed("The design function returned a promise. Analyses are synchronous: leave out async and await.");
  }
  const subject = name === undefined ? "The design function returned" : `${name} is`;
  return failed(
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
    guarantee: engine.weakest(parts.map(({ guarantee }) => guarantee)),
  };
}

/** Runs the design function at one point. An error is a failed point, unless it comes from verifying the results. */
export function takeReading(design: Evaluator, parameters: Record<string, ParameterValue>, verify = false): Reading {
  try {
    return read(design(parameters), verify);
  } catch (error) {
    if (verify && error instanceof VerificationError) throw error;
    return failed(error instanceof SluiceError ? error.message : error instanceof Error ? String(error) : show(error));
  }
}

/** Whether two readings of one point say the same. One that a limit cut short may differ from run to run. */
export function agree(a: Reading, b: Reading): boolean {
  if (a.status === "incomplete" || b.status === "incomplete") return true;
  const text = ({ status, measures }: Reading) => JSON.stringify([status, measures.map((entry) => entry.map(String))]);
  return text(a) === text(b);
}
