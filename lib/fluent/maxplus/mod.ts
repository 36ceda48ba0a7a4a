/** Max-plus matrices and shared resources. */
export {};
