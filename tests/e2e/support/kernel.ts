/** Talks to a Deno kernel through JupyterLab's server, as the notebook page does, but without a browser. */

import type { Lab } from "./lab.ts";
import { until } from "./requirements.ts";

interface Message {
  readonly header: { readonly msg_type: string };
  readonly parent_header: { readonly msg_id?: string };
  readonly content: {
    readonly execution_state?: string;
    readonly status?: string;
    readonly text?: string;
    readonly data?: Readonly<Record<string, unknown>>;
    readonly evalue?: string;
  };
}

/** One cell on its way through the kernel. Like JupyterLab, it ignores what arrives after the cell has ended. */
export class CellRun {
  /** What it has printed so far. */
  printed = "";
  /** The plain text of its value. */
  value: string | undefined;
  /** The message of what it threw. */
  error: string | undefined;
  /** `"ok"` or `"error"`, once the kernel has replied. */
  status: string | undefined;
  #idle = false;

  /** Waits for the cell to end. */
  async finished(): Promise<this> {
    await until("the cell to end", () => this.#ended);
    return this;
  }

  /** Takes in a message about this cell. */
  receive({ header, content }: Message): void {
    if (this.#ended) return;
    if (header.msg_type === "stream") this.printed += content.text;
    if (header.msg_type === "execute_result") this.value = String(content.data?.["text/plain"]);
    if (header.msg_type === "error") this.error = content.evalue;
    if (header.msg_type === "execute_reply") this.status = content.status;
    if (content.execution_state === "idle") this.#idle = true;
  }

  get #ended(): boolean {
    return this.#idle && this.status !== undefined;
  }
}

/** A connection to a kernel. The kernel itself ends with its server. */
export interface Kernel extends Disposable {
  /** Queues a cell. */
  run(code: string): CellRun;
  /** Presses the Interrupt button. */
  interrupt(): Promise<void>;
}

/** Starts a kernel whose working folder is the one that the server serves. */
export async function startKernel(lab: Lab): Promise<Kernel> {
  const post = async (path: string, body: object = {}) => {
    const response = await fetch(lab.url(path), { method: "POST", body: JSON.stringify(body) });
    if (!response.ok) throw new Error(`POST ${path} gave ${response.status}: ${await response.text()}`);
    return await response.text();
  };
  const { id } = JSON.parse(await post("api/kernels", { name: "deno" }));
  const socket = new WebSocket(lab.url(`api/kernels/${id}/channels`).replace(/^http/, "ws"));
  const cells = new Map<string | undefined, CellRun>();
  socket.onmessage = ({ data }) => {
    const message: Message = JSON.parse(data);
    cells.get(message.parent_header.msg_id)?.receive(message);
  };
  await until("the kernel's socket to open", () => socket.readyState === WebSocket.OPEN);

  return {
    run(code) {
      const header = { msg_id: crypto.randomUUID(), msg_type: "execute_request", session: id, version: "5.3" };
      const cell = new CellRun();
      cells.set(header.msg_id, cell);
      socket.send(JSON.stringify({ channel: "shell", header, parent_header: {}, metadata: {}, content: { code } }));
      return cell;
    },
    interrupt: async () => void await post(`api/kernels/${id}/interrupt`),
    [Symbol.dispose]: () => socket.close(),
  };
}
