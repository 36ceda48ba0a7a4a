/** How a model that cannot answer a common question says what to call instead. */
import { ModelError } from "../../base/errors.ts";

/** The questions of a graph that users try on any model. */
const GRAPH_QUESTIONS = [
  ...["consistency", "liveness", "throughput", "latency", "simulate", "periodicSchedule", "bottlenecks"],
  ...["latencyFront", "latencySchedule", "slack", "mergeFirings", "periodicTasks"],
  ...["bufferFront", "minimalBuffers", "liveCapacities", "liveMarking", "bufferSavings"],
  ...["memoryBounds", "allocateMemory", "memoryFootprints", "bufferMerges", "sequentialSchedules", "contiguousBuffers"],
  ...["processorFront", "processorsNeeded", "toHSDF", "toSingleRate", "toDAG", "toSDF3", "toDot"],
] as const;

/** The questions that need a platform. */
const MAPPING_QUESTIONS = [
  ...["findMapping", "compareMappings", "optimalSchedule", "fastestSchedule", "reach"],
  ...["contention", "timing", "packClusters", "clusterMemory"],
] as const;

/** The questions that every kind of model answers or refers. */
export const COMMON_QUESTIONS = [...GRAPH_QUESTIONS, ...MAPPING_QUESTIONS, "schedule"] as const;

/** One of {@link COMMON_QUESTIONS}. */
export type CommonQuestion = typeof COMMON_QUESTIONS[number];

/** What a kind of model says in place of an answer. Each is one sentence or more. */
export interface Advice {
  /** For a question that a graph answers. */
  readonly graph?: (question: CommonQuestion) => string;
  /** For a question that only a mapping answers. */
  readonly mapping?: (question: CommonQuestion) => string;
  /** For `schedule()`, which only a PREESM scenario answers. */
  readonly schedule?: string;
  /** For a call that wants a graph and gets this kind. */
  readonly asGraph?: string;
}

const referrals = new WeakSet<object>();
const advised = new WeakMap<object, Advice>();

/** Whether a method only says what to call instead. */
export function isReferral(method: unknown): boolean {
  return typeof method === "function" && referrals.has(method);
}

/** Whether a model answers a question itself. */
export function answers<Question extends CommonQuestion>(
  model: object,
  question: Question,
): model is Record<Question, () => unknown> {
  const method: unknown = Reflect.get(model, question);
  return typeof method === "function" && !isReferral(method);
}

function addReferral(prototype: object, question: CommonQuestion, message: () => string): void {
  const value = (): never => {
    throw new ModelError(message());
  };
  referrals.add(value);
  Object.defineProperty(prototype, question, { value, writable: true, configurable: true });
}

/**
 * Gives a kind of model a method that throws, for each common question that it does not answer. They stay out of its
 * type, so that a type checker refuses the call as well; they are for cells and for models from `load()`.
 */
export function refer({ prototype }: { readonly prototype: object }, kind: string, advice: Advice): void {
  advised.set(prototype, advice);
  for (const question of COMMON_QUESTIONS.filter((one) => !answers(prototype, one))) {
    const sort = MAPPING_QUESTIONS.some((one) => one === question) ? advice.mapping : advice.graph;
    const instead = () => question === "schedule" ? advice.schedule : sort?.(question);
    addReferral(prototype, question, () => `${kind} does not answer ${question}(). ${instead()}`);
  }
}

/**
 * Likewise for a result that holds a model of the kind `held` at `path`, such as `"best.mapping"`. The result keeps
 * its own members.
 */
export function referResult(
  result: { readonly prototype: object },
  path: string,
  held: { readonly prototype: object },
): void {
  for (const question of COMMON_QUESTIONS.filter((one) => !(one in result.prototype))) {
    addReferral(result.prototype, question, () => {
      const instead = answers(held.prototype, question)
        ? `Call .${path}.${question}().`
        : `Ask its .${path}, which says what to call for ${question}().`;
      return `This result does not answer ${question}(). ${instead}`;
    });
  }
}

/** Whether `value` has the member `key`, other than as a referral. */
export function hasMember(value: object, key: string): boolean {
  return key in value && !isReferral(Reflect.get(value, key));
}

/** How to get a graph or a design out of another model or a result, as a sentence; `undefined` if there is no way. */
export function wayToGraph(value: unknown): string | undefined {
  if (typeof value !== "object" || value === null) return undefined;
  if (!("finding" in value)) return advised.get(Object.getPrototypeOf(value))?.asGraph;
  const held = ["mapping", "graph"].find((key) => key in value);
  return held ? `That is a result: give its .${held}.` : "That is a result: give the model that it is about.";
}
