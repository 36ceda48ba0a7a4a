/** Static orders and contention. */
export type { OrderItem } from "../../model/order_syntax.ts";
export type { OrderOptions, StoreOptions } from "./decisions.ts";
export type { CompleteOptions, ContentionOptions, ScheduledGraphOptions, ScheduleOptions } from "./options.ts";
export type { Contention, DecisionStates, MappingSimulation, MappingThroughput } from "./results.ts";
