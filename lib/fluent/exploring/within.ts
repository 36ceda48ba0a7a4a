/** A time limit for synchronous code that does not watch the clock itself. */
import { nodeVm } from "../../base/node.ts";

const LONGEST_TIMEOUT_MS = 2 ** 31 - 1;

let context: object | undefined;

/** Runs `work`, and breaks it off after `seconds` as an interrupt would: without running its `finally` blocks. */
export function within(seconds: number, work: () => void): void {
  const timeout = Math.ceil(Math.max(0, seconds) * 1000) + 1;
  if (timeout > LONGEST_TIMEOUT_MS) return work();
  try {
    nodeVm().runInContext("work()", Object.assign(context ??= nodeVm().createContext({}), { work }), { timeout });
  } catch (error) {
    if (Object(error).code !== "ERR_SCRIPT_EXECUTION_TIMEOUT") throw error;
  }
}
