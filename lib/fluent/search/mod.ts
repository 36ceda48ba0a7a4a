/** Mapping search and optimal schedules. */
export {};
