/** The assertions of `@std/assert` that the tests use, on `node:assert`. */
import nodeAssert from "node:assert/strict";

export function assert(value, message = "Expected a truthy value.") {
  nodeAssert.ok(value, message);
}

export function assertFalse(value, message = "Expected a falsy value.") {
  nodeAssert.ok(!value, message);
}

export function assertEquals(actual, expected, message?) {
  nodeAssert.deepEqual(actual, expected, message && `${message}: ${Deno.inspect(actual)} != ${Deno.inspect(expected)}`);
}

export function assertNotEquals(actual, expected, message?) {
  nodeAssert.notDeepEqual(actual, expected, message);
}

export function assertStrictEquals(actual, expected, message?) {
  nodeAssert.equal(actual, expected, message);
}

export function assertAlmostEquals(actual, expected, tolerance = 1e-7, message?) {
  assert(Math.abs(actual - expected) <= tolerance, message ?? `${actual} is not within ${tolerance} of ${expected}.`);
}

export function assertMatch(actual, pattern, message?) {
  nodeAssert.match(actual, pattern, message);
}

export function assertStringIncludes(actual, expected, message?) {
  assert(actual.includes(expected), message ?? `${JSON.stringify(expected)} is not in: ${actual.slice(0, 2000)}`);
}

function expectError(error, ErrorClass, includes) {
  if (ErrorClass && !(error instanceof ErrorClass)) throw new Error(`Expected a ${ErrorClass.name}.`, { cause: error });
  if (includes) assertStringIncludes(error.message, includes);
  return error;
}

export function assertThrows(run, ErrorClass?, includes?) {
  try {
    run();
  } catch (error) {
    return expectError(error, ErrorClass, includes);
  }
  nodeAssert.fail("Expected the function to throw.");
}

export async function assertRejects(run, ErrorClass?, includes?) {
  try {
    await run();
  } catch (error) {
    return expectError(error, ErrorClass, includes);
  }
  nodeAssert.fail("Expected the function to reject.");
}
