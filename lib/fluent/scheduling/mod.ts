/** Static orders and contention. */
export {};
