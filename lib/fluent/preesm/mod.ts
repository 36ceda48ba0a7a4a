/** PREESM scenarios, and timings from tables. */
export type { TimesFromOptions } from "./hierarchy_methods.ts";
export { PreesmScenario, type ScenarioScheduleOptions } from "./scenario.ts";
export { preesmScenario, type PreesmScenarioOptions } from "./builder.ts";
export type { PreesmSchedule } from "./schedule.ts";
