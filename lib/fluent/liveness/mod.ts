/** Liveness, markings and normalisation. */
export {};
