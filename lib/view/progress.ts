/** Showing that a long search is at work, in a way that leaves nothing behind. */
import type { Progress } from "../math/budget.ts";
import { printable } from "./words.ts";

/** Shows a line in place of the one before; an empty line ends the display. */
export type StatusLine = (line: string) => void;

/** Sends a message to the notebook. */
export type Broadcast = (type: string, content: Record<string, unknown>) => unknown;

const BAR = 16;

/** A report as one line. The bar is the share of the time limit that is used. */
export function progressText({ task, status, elapsed, timeLimit }: Progress): string {
  const words = printable(`${task}${status && `: ${status}`}`);
  if (!Number.isFinite(timeLimit)) return `${Math.floor(elapsed)} s  ${words}`;
  const filled = Math.min(BAR, Math.round(BAR * elapsed / timeLimit));
  return `${"█".repeat(filled)}${"░".repeat(BAR - filled)} ${Math.floor(elapsed)} s of at most ${timeLimit}  ${words}`;
}

/** A display in the running cell. A search cannot await, and need not: messages leave at once. */
export function notebookLine(broadcast: Broadcast): StatusLine {
  let [id, shownAt]: [string | undefined, number] = [undefined, 0];
  return (line) => {
    // An interrupt ends a search without a last report, and the next search must not write into that old cell.
    const fresh = id === undefined || (line !== "" && performance.now() - shownAt > 950);
    const send = (type: string, text: string): void => {
      const content = {
        data: text ? { "text/plain": text } : {},
        metadata: { sluice: { progress: true } },
        transient: { display_id: id },
      };
      broadcast(type, content);
    };
    if (fresh && id !== undefined) send("update_display_data", "");
    if (fresh) id = crypto.randomUUID();
    send(fresh ? "display_data" : "update_display_data", line);
    [id, shownAt] = [line ? id : undefined, performance.now()];
  };
}

/** A line that rewrites itself. Wrapping is off while it is written, so that one erasure clears it. */
export function terminalLine(write: (text: string) => void): StatusLine {
  return (line) => write(`\r\x1b[2K${line && `\x1b[?7l${line}\x1b[?7h`}`);
}

function kernelBroadcast(): Broadcast | undefined {
  try {
    return Deno.jupyter.broadcast;
  } catch {
    return undefined; // Outside a kernel, reading Deno.jupyter throws.
  }
}

function chooseLine(): StatusLine {
  if ("WorkerGlobalScope" in globalThis) return () => {};
  const broadcast = kernelBroadcast();
  if (broadcast) return notebookLine(broadcast);
  if (!Deno.stderr.isTerminal()) return () => {};
  return terminalLine((text) => Deno.stderr.writeSync(new TextEncoder().encode(text)));
}

let show: StatusLine | undefined;

/** Shows a report in the notebook or on the terminal, and nowhere if there is neither. */
export function showProgress(progress: Progress): void {
  (show ??= chooseLine())(progress.done ? "" : progressText(progress));
}
