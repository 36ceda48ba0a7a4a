/** Latency. */
export {};
