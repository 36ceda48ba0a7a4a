/** How a model that cannot answer a common question says what to call instead. */
import { ModelError } from "../../base/errors.ts";

/** The questions that users try on any model. */
export const COMMON_QUESTIONS = [
  "consistency",
  "liveness",
  "throughput",
  "latency",
  "simulate",
  "bufferFront",
  "minimalBuffers",
  "memoryBounds",
  "allocateMemory",
] as const;

/** One of {@link COMMON_QUESTIONS}. */
export type CommonQuestion = typeof COMMON_QUESTIONS[number];

const referrals = new WeakSet<object>();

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

/**
 * Gives a kind of model a method that throws, for each common question that it does not answer. They stay out of its
 * type, so that a type checker refuses the call as well; they are for cells and for models from `load()`.
 */
export function refer(
  { prototype }: { readonly prototype: object },
  kind: string,
  advice: (question: CommonQuestion) => string,
): void {
  for (const question of COMMON_QUESTIONS.filter((one) => !answers(prototype, one))) {
    const value = (): never => {
      throw new ModelError(`${kind} does not answer ${question}(). ${advice(question)}`);
    };
    referrals.add(value);
    Object.defineProperty(prototype, question, { value, writable: true, configurable: true });
  }
}
