/** Throughput, self-timed execution and periodic schedules. */
export {};
