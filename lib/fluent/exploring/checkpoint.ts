/** The file of a sweep in progress: a header, then a line of JSON per point. A kill can tear only the last line. */
import type { Reading } from "../../analysis/sweep/readings.ts";
import type { Space } from "../../analysis/sweep/space.ts";
import { FileError } from "../../base/errors.ts";
import { nodeCrypto } from "../../base/node.ts";
import { listOf } from "../../base/text.ts";
import { appendFile, isFile, readSource, writeFile } from "../../io/files.ts";
import { exploringEngine as engine } from "../engines.ts";
import { pack, unpack } from "./parcel.ts";
import type { PortableDesign } from "./portable.ts";

const FORMAT = "sluice-sweep";
const VERSION = 1;

function digest(value: unknown): string {
  return nodeCrypto().createHash("sha256").update(JSON.stringify(value)).digest("hex").slice(0, 16);
}

/** A line of ASCII, which stays valid text wherever it is cut. */
function lineOf(value: unknown): string {
  const escaped = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return `${JSON.stringify(value).replace(/[\u007f-\uffff]/g, escaped)}\n`;
}

function parsed(line: string): Record<string, unknown> {
  try {
    return Object(JSON.parse(line));
  } catch {
    return {};
  }
}

/** The reading of a line, unless the line is damaged. */
function readingOf({ reading }: Record<string, unknown>): Reading | undefined {
  try {
    const found = unpack(reading as never) as Reading;
    const sound = ["ok", "failed", "incomplete"].includes(found.status) &&
      found.measures.every(([name, value]) => typeof name === "string" && engine.isScalar(value));
    return sound ? found : undefined;
  } catch {
    return undefined;
  }
}

/** An open checkpoint. */
export class Checkpoint {
  /** The readings that earlier runs saved, by the position of their point. */
  readonly saved = new Map<number, Reading>();
  readonly #file: string;
  /** The text of an earlier run, until it is written anew: it may end in the middle of a line, or have become UTF-16. */
  #earlier: string | undefined;

  /** Reads the file, or starts it. A file of another sweep is refused and left as it is. */
  constructor(file: string, space: Space, design: PortableDesign) {
    this.#file = file;
    const identity = {
      parameters: digest([pack(space.dimensions), space.sampled && space.points]),
      "design function": digest(design.source.replace(/\r?\n\s*/g, "\n")),
      using: digest(design.using.toSorted(([a], [b]) => a < b ? -1 : 1)),
    };
    const text = isFile(file) ? readSource(file).text : "";
    if (text.trim() === "") writeFile(file, lineOf({ format: FORMAT, version: VERSION, identity }));
    else this.#resume(text, identity, space.points.length);
  }

  /** Saves one reading. `null` withdraws the one before. */
  add(index: number, reading: Reading | null): void {
    const line = lineOf({ index, reading: pack(reading) });
    if (this.#earlier === undefined) appendFile(this.#file, line);
    else writeFile(this.#file, `${this.#earlier.trim()}\n${line}`);
    this.#earlier = undefined;
  }

  /** Refuses the file, for a reason that is a sentence. */
  refuse(reason: string): never {
    throw new FileError(`${reason} Name another checkpoint file, or delete this one to start anew.`, {
      file: this.#file,
    });
  }

  #resume(text: string, identity: Readonly<Record<string, string>>, size: number): void {
    const [header, ...lines] = text.trim().split(/\r\n?|\n/).map(parsed);
    if (header.format !== FORMAT) this.refuse("This file is not the checkpoint of a sweep.");
    if (header.version !== VERSION) {
      this.refuse(`This checkpoint has version ${header.version}, but this Sluice reads version ${VERSION}.`);
    }
    const changed = Object.keys(identity).filter((key) => Object(header.identity)[key] !== identity[key]);
    if (changed.length > 0) this.refuse(`This is the checkpoint of another sweep: it differs in ${listOf(changed)}.`);
    for (const line of lines) {
      const [index, reading] = [line.index as number, readingOf(line)];
      // The cause of an error, such as a missing file, may be gone by now.
      if (line.reading === null || reading?.faulted) this.saved.delete(index);
      else if (reading && Number.isInteger(index) && index >= 0 && index < size) this.saved.set(index, reading);
    }
    this.#earlier = text;
  }
}
