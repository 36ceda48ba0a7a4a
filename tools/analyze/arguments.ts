/** The command line of `deno task analyze`. */
import { parseArgs } from "node:util";
import { show, suggest } from "../../lib/base/text.ts";
import { type LoadOptions, UsageError } from "../../mod.ts";

/** The text of `--help`. */
export const HELP = `Usage: deno task analyze FILE [options]

Reports on the model in FILE: its size, consistency, liveness, throughput with the critical cycle, and
the front of buffer size against period. The content of FILE tells its format.

  --json                print one JSON object, with all evidence, in place of the report
  --svg OUT.svg         also draw the critical cycle and the front, or the cycle at fault
  --time-limit SECONDS  for all analyses together (default 30); then report what is known
  --no-front            skip the front, which takes longest
  --buffer-sizes        use the <bufferSize> elements of an SDF3 file as capacities
  --encoding NAME       the encoding of a file that is not Unicode, such as windows-1252
  -h, --help            show this text

Exit codes:
  0  the model is consistent and live, and its throughput is known (the front may be partial)
  1  the model is inconsistent, or deadlocks
  2  the command line or the file is wrong, or OUT.svg cannot be written
  3  liveness or throughput is still unknown, at the time limit or another limit
  4  Sluice itself failed`;

/** What the user asked for. */
export interface Request {
  readonly file: string;
  readonly load: LoadOptions;
  readonly json: boolean;
  readonly svg: string | undefined;
  readonly timeLimit: number;
  readonly front: boolean;
}

const OPTIONS = {
  "json": { type: "boolean" },
  "svg": { type: "string" },
  "time-limit": { type: "string" },
  "no-front": { type: "boolean" },
  "buffer-sizes": { type: "boolean" },
  "encoding": { type: "string" },
  "help": { type: "boolean", short: "h" },
} as const;

function refuse(problem: string): never {
  throw new UsageError(`${problem} See deno task analyze --help.`);
}

/** Parses leniently and checks afterwards, since the strict parser's own messages suggest nothing. */
function split(args: string[]): { files: string[]; given: Map<string, string> } {
  const { positionals, tokens } = parseArgs({ args, options: OPTIONS, strict: false, tokens: true });
  const given = new Map<string, string>();
  for (const token of tokens) {
    if (token.kind !== "option") continue;
    const { name, rawName, value } = token;
    if (!Object.hasOwn(OPTIONS, name)) {
      const known = Object.keys(OPTIONS).map((option) => `--${option}`);
      refuse(`Unknown option ${show(rawName)}. ${suggest(rawName, known, "options")}`);
    }
    const takesValue = OPTIONS[name as keyof typeof OPTIONS].type === "string";
    if (takesValue && (!value || value.startsWith("--"))) refuse(`${rawName} needs a value.`);
    if (!takesValue && value !== undefined) refuse(`${rawName} takes no value.`);
    given.set(name, value ?? "");
  }
  return { files: positionals, given };
}

/** The request, or `undefined` if the user asks for help. */
export function readArguments(args: string[]): Request | undefined {
  // Users of npm put "--" before a task's arguments, and Deno passes it on.
  const { files, given } = split(args[0] === "--" ? args.slice(1) : args);
  if (given.has("help")) return undefined;
  if (files.length === 0) refuse("Name the file to analyse.");
  if (files.length > 1) refuse(`Name one file, not ${files.length}. Put a path with spaces in quotes.`);
  const [seconds, svg] = [given.get("time-limit") ?? "30", given.get("svg")];
  if (!(Number(seconds) >= 0)) {
    refuse(`--time-limit must be a number of seconds, such as 2.5, but is ${show(seconds)}.`);
  }
  // This also keeps a model from being overwritten by its own picture.
  if (svg !== undefined && !/\.svg$/i.test(svg)) refuse(`--svg needs a name that ends in .svg, but got ${show(svg)}.`);
  return {
    file: files[0],
    load: { encoding: given.get("encoding"), bufferSizes: given.has("buffer-sizes") || undefined },
    json: given.has("json"),
    svg,
    timeLimit: Number(seconds),
    front: !given.has("no-front"),
  };
}
