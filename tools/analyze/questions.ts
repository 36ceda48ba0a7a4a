/** Asks a model of any kind the questions that it answers, in order, until one rules out the rest. */
import { answers } from "../../lib/fluent/display/referral.ts";
import { type BudgetOptions, type Displayable, type Result, SluiceError } from "../../mod.ts";

/** What every application model answers. Only graphs and mappings have a front. */
export interface Application extends Displayable {
  consistency(): Result & { readonly consistent: boolean };
  liveness(options: BudgetOptions): Result & { readonly live: boolean | null };
  throughput(options: BudgetOptions): Result;
  bufferFront?(options: BudgetOptions): Result;
}

/** A question, by the name of its method. */
export type Question = "consistency" | "liveness" | "throughput" | "bufferFront";

/** The result, or the reason why this model cannot give one. */
export type Answer = Result | SluiceError;

/** The state of the model, as far as it was settled. */
export type Verdict = "live" | "inconsistent" | "deadlock" | "unknown";

/** Whether a loaded model is an application, and not, say, a platform. */
export function isApplication(model: object): model is Application {
  return (["consistency", "liveness", "throughput"] as const).every((question) => answers(model, question));
}

/** Gives each answer to `report` as soon as it is known. The questions share `timeLimit` seconds. */
export function askAll(
  model: Application,
  { timeLimit, front }: { readonly timeLimit: number; readonly front: boolean },
  report: (question: Question, answer: Answer) => void,
): Verdict {
  const end = performance.now() / 1000 + timeLimit;
  const left = (): number => Math.max(0, end - performance.now() / 1000);
  const ask = <R extends Result>(question: Question, run: () => R): R | undefined => {
    let answer: R | SluiceError;
    try {
      answer = run();
    } catch (error) {
      if (!(error instanceof SluiceError)) throw error;
      answer = error;
    }
    report(question, answer);
    return answer instanceof SluiceError ? undefined : answer;
  };

  if (ask("consistency", () => model.consistency())?.consistent === false) return "inconsistent";
  // Half the time is kept back, so that a hard liveness question still leaves bounds on the throughput.
  const live = ask("liveness", () => model.liveness({ timeLimit: left() / 2 }))?.live;
  if (live === false) return "deadlock";
  const throughput = ask("throughput", () => model.throughput({ timeLimit: left() }));
  const bufferFront = answers(model, "bufferFront") && model.bufferFront.bind(model);
  if (front && bufferFront && throughput?.complete) ask("bufferFront", () => bufferFront({ timeLimit: left() }));
  return live && throughput?.complete ? "live" : "unknown";
}
