/** The answers about a hierarchy whose parameters change. */
import type { RunData, RunStatus } from "../../analysis/pisdf/execute.ts";
import type { QuasiStaticData, QuasiStaticStep } from "../../analysis/pisdf/quasi_static.ts";
import type { Configuration, SchedulabilityData } from "../../analysis/pisdf/schedulability.ts";
import { Result } from "../display/result.ts";
import { hierarchyEngine as engine } from "../engines.ts";

/** Whether every configuration that the parameters' domains allow is consistent and live. */
export class Schedulability extends Result<SchedulabilityData> {
  /** `false` if some configuration fails; `null` if none was seen to, but a limit came or a domain is missing. */
  get schedulable(): boolean | null {
    return this.data.schedulable;
  }

  /** Each graph with each set of values that it can get. */
  get configurations(): readonly Configuration[] {
    return this.data.configurations;
  }

  /** Those that are invalid, inconsistent or deadlocked. */
  get failures(): readonly Configuration[] {
    return this.configurations.filter(({ status }) => status !== "schedulable" && status !== "unknown");
  }
}

/** What a hierarchy computed, and which actors fired under which configurations. */
export class HierarchyRun<Token = unknown> extends Result<RunData<Token>> {
  /** `"completed"`; `"failed"` if the last of `configurations` was not schedulable; `"stopped"` by a limit. */
  get status(): RunStatus {
    return this.data.status;
  }

  /** The iterations that were completed. */
  get iterations(): number {
    return this.data.iterations;
  }

  /** The tokens that left each output of the top graph in those iterations. */
  get outputs(): Readonly<Record<string, readonly Token[]>> {
    return this.data.outputs;
  }

  /** How often each actor fired, by path. */
  get firings(): Readonly<Record<string, number>> {
    return this.data.firings;
  }

  /** The paths of the actors in the order of their firings; the first 100,000. */
  get trace(): readonly string[] {
    return this.data.trace;
  }

  /** The values that configuration actors chose, in order; the first 100,000. */
  get configurations(): readonly Configuration[] {
    return this.data.configurations;
  }
}

/** Nested loops, with counts that are expressions, which run one iteration in any configuration. */
export class QuasiStaticSchedule extends Result<QuasiStaticData> {
  /** The loops and firings in order; `null` if none were found. */
  get steps(): readonly QuasiStaticStep[] | null {
    return this.data.steps;
  }

  /** The loops and firings as indented text; `null` if none were found. */
  get listing(): string | null {
    return this.data.steps && engine.scheduleListing(this.data.steps);
  }

  /** Why none were found; `null` if they were. */
  get reason(): string | null {
    return this.data.reason;
  }
}
