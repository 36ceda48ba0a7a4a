export function verifyFront(..._a: unknown[]) {}
export function verifyMinimalBuffers(..._a: unknown[]) {}
