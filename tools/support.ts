/** What every command in `tools/` needs: the checkout's location, files, child processes and a tidy exit. */

import { dirname } from "node:path";

/** The absolute path of the checkout. */
export const ROOT: string = dirname(import.meta.dirname!);

/** A failure that the user can put right. Its message gives the cause and the remedy, so no stack is shown. */
export class ToolError extends Error {
  override name = "ToolError";
}

/** How a child process ended. */
export interface Finished {
  /** Whether it started and exited with code 0. */
  readonly ok: boolean;
  readonly stdout: string;
  readonly stderr: string;
}

/** Runs a program to its end and collects what it prints. A program that cannot start counts as one that failed. */
export async function capture(
  program: string,
  args: readonly string[],
  options: Pick<Deno.CommandOptions, "cwd" | "env" | "clearEnv"> = {},
): Promise<Finished> {
  try {
    const output = await new Deno.Command(program, { ...options, args: [...args], stdin: "null" }).output();
    const decoder = new TextDecoder();
    return { ok: output.success, stdout: decoder.decode(output.stdout), stderr: decoder.decode(output.stderr) };
  } catch (error) {
    return { ok: false, stdout: "", stderr: messageOf(error) };
  }
}

/** The message of anything thrown. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The last lines of a program's output, indented for quoting in a message. */
export function tail(text: string, lines = 12): string {
  return text.trim().split(/\r?\n/).slice(-lines).map((line) => `    ${line}`).join("\n");
}

/** Whether a file or folder exists. A dangling link does not. */
export function exists(path: string): boolean {
  try {
    Deno.statSync(path);
    return true;
  } catch {
    return false;
  }
}

/** The text of a file, or `undefined` if there is no such file. */
export function readIfPresent(path: string): string | undefined {
  return exists(path) ? Deno.readTextFileSync(path) : undefined;
}

/**
 * Gives a file this text, so that a reader sees either the old text or the new one, never a part.
 *
 * @returns whether the file changed.
 */
export function writeAtomically(path: string, text: string): boolean {
  if (readIfPresent(path) === text) return false;
  Deno.mkdirSync(dirname(path), { recursive: true });
  const draft = `${path}.${Deno.pid}.tmp`;
  try {
    Deno.writeTextFileSync(draft, text);
    Deno.renameSync(draft, path);
  } finally {
    if (exists(draft)) Deno.removeSync(draft);
  }
  return true;
}

/** Runs a command and exits with its code. A {@link ToolError} is printed plainly and exits with code 2. */
export async function runCommand(command: () => Promise<number>): Promise<never> {
  try {
    Deno.exit(await command());
  } catch (error) {
    if (!(error instanceof ToolError)) throw error;
    console.error(error.message);
    Deno.exit(2);
  }
}
