/** Static orders and contention. */
export type { Wait } from "../../analysis/scheduling/causes.ts";
export type { DecisionCount, DecisionState } from "../../analysis/scheduling/decision_report.ts";
export type { Priority } from "../../analysis/scheduling/choices.ts";
export type { ContentionStage } from "../../analysis/scheduling/period.ts";
export type { OrderEncoding } from "../../analysis/scheduling/scheduled_graph.ts";
export type { IdleTime, MappedFiring } from "../../analysis/scheduling/timetable.ts";
export type { OrderItem } from "../../model/order_syntax.ts";
export type { OrderOptions, StoreOptions } from "./decisions.ts";
export type { CompleteOptions, ContentionOptions, ScheduledGraphOptions, ScheduleOptions } from "./options.ts";
export type { Contention, DecisionStates, MappingSimulation, MappingThroughput } from "./results.ts";
