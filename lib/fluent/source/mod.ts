/** Generated source code. */
export {};
