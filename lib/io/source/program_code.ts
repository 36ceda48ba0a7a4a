/** The declarations of a generated program, as structures for ts-morph to print. */
import { plural } from "../../base/text.ts";
import { ARRAYS, type ElementType } from "./choices.ts";
import { Identifiers } from "./identifiers.ts";
import { bracketed, inComment, literal, quoted } from "./literals.ts";
import { append, type Dialect, foldStatements, plus, type Statement } from "./loops.ts";
import type { Declaration } from "./morph.ts";
import type { CallStep, MemoryStep, ProgramPlan } from "./program_plan.ts";
import { type Parameter, type Signature, widthOf } from "./signatures.ts";

/** What an actor's function and the type of its argument are called. */
export interface ActorNames {
  readonly body: string;
  readonly firing: string;
}

/** The names that a program declares besides those of its actors. */
export const RUNTIME_NAMES = ["arena", "reset", "iterate", "run", "swapBytes", "loadTokens"] as const;

const TYPESCRIPT: Dialect = {
  loop: (counter, count) => `for (let ${counter} = 0; ${counter} < ${count}; ${counter}++)`,
  table: (name, values, indent) => `const ${name} = ${literal(values, indent, indent.length + name.length + 10)};`,
};

function property({ model, types, pieced }: ProgramPlan, parameter: Parameter) {
  const { name, channel, side } = parameter;
  const { name: channelName, produce, consume, fromPort, toPort, tokenSize = 1 } = model.channels[channel];
  const [rates, access] = side === "input" ? [consume, toPort?.access] : [produce, fromPort?.access];
  const tokens = new Set(rates).size === 1 ? plural(rates[0], "token") : "as many tokens as the phase says";
  const each = tokenSize === widthOf(types[channel]) ? "" : ` of ${tokenSize / widthOf(types[channel])} numbers`;
  const doc = `${side === "input" ? "Read" : "Write"} ${tokens}${each} on ${inComment(channelName)}.` +
    (side === "input" && access === "unused" ? " Marked as unused, so they are garbage." : "");
  const type = access === "read-only" ? `Readonly<${ARRAYS[types[channel]]}>` : ARRAYS[types[channel]];
  return pieced.has(parameter) ? { name, type: `readonly ${type}[]`, doc: `${doc} In pieces.` } : { name, type, doc };
}

/** The type of an actor's argument. Its tag ties the actor to its function in later generations. */
export function firingType(plan: ProgramPlan, signature: Signature, { body, firing }: ActorNames): Declaration {
  const { name, parameters, actors } = signature;
  const { time, memory } = plan.model.actors[actors[0]];
  const index = (name: string, count: number, doc: string) =>
    count > 1 ? [{ name, type: "number", doc: `${doc}, from 0 to ${count - 1}.` }] : [];
  const properties = [
    ...parameters.map((parameter) => property(plan, parameter)),
    ...index("phase", time.length, "The phase"),
    ...index("instance", actors.length, "Which copy of the actor fires"),
    ...memory
      ? [{ name: "scratch", type: "Uint8Array", doc: `${plural(memory, "byte")}, lost after the firing.` }]
      : [],
  ];
  const overlap = actors.some((a) => plan.inPlace.has(a))
    ? "\nInputs and outputs overlap as its memory script allows."
    : "";
  const doc = `The views of one firing, which are valid until it returns.${overlap}\n@actor ${inComment(name)} ${body}`;
  return { kind: "interface", name: firing, doc, properties };
}

/** The function that the user fills in. */
export function stub({ name }: Signature, { body, firing }: ActorNames): Declaration {
  return {
    kind: "function",
    name: body,
    doc: `One firing of ${inComment(name)}.`,
    exported: true,
    parameters: [{ name: "_firing", type: firing }],
    lines: ["// Read the inputs and fill the outputs."],
  };
}

function callStatement(plan: ProgramPlan, step: CallStep, body: string): Statement {
  const { signature: { parameters, actors }, instance, phase, ports, scratch } = step;
  const code = ([which, ...addresses]: readonly string[], indent: string) => {
    const view = (type: ElementType, size: number) =>
      `new ${ARRAYS[type]}(arena.buffer, ${addresses.shift()}, ${size / widthOf(type)})`;
    const fields = parameters.map((parameter, p) => {
      const views = ports[p].map(({ size }) => view(plan.types[parameter.channel], size));
      const value = plan.pieced.has(parameter) ? bracketed("[", views, "]", `${indent}  `, 40) : views[0];
      return `${parameter.name}: ${value}`;
    });
    if (plan.model.actors[actors[0]].time.length > 1) fields.push(`phase: ${phase}`);
    if (actors.length > 1) fields.push(`instance: ${which}`);
    if (scratch) fields.push(`scratch: ${view("uint8", scratch.size)}`);
    return `${body}(${bracketed("{", fields, "}", indent, indent.length + body.length + 2)});`;
  };
  const positions = [instance, ...[...ports.flat(), ...scratch ? [scratch] : []].map(({ address }) => address)];
  return {
    key: `${body} ${phase} ${ports.map((pieces) => pieces.map(({ size }) => size)).join(" ")}`,
    positions,
    code,
  };
}

function memoryStatement({ op, to, from, size, purpose: [words, name] }: MemoryStep): Statement {
  const code = ([target, source]: readonly string[]) => {
    const action = op === "copy"
      ? `arena.copyWithin(${target}, ${source}, ${plus(source, size)})`
      : op === "swap"
      ? `swapBytes(${target}, ${source}, ${size})`
      : `arena.fill(0, ${target}, ${plus(target, size)})`;
    return `${action}; // ${words} ${inComment(name)}`;
  };
  return { key: `:${op} ${size} ${words} ${name}`, positions: [to, from], code };
}

function iterate(plan: ProgramPlan, bodies: ReadonlyMap<Signature, ActorNames>): Declaration {
  const statements: Statement[] = [];
  for (const step of plan.steps) {
    const statement = step.op === "call"
      ? callStatement(plan, step, bodies.get(step.signature)!.body)
      : memoryStatement(step);
    append(statements, statement, "program()");
  }
  const scope = new Identifiers("typescript", [...bodies.values()].map(({ body }) => body));
  const lines = foldStatements(statements, TYPESCRIPT, scope).map((line) => line.replace(/^ {2}/gm, ""));
  return { kind: "function", name: "iterate", doc: "Runs one iteration.", exported: true, parameters: [], lines };
}

function reset({ model, types, initial }: ProgramPlan): Declaration {
  const names = new Identifiers("typescript");
  const delays = [...initial].map(([c, pieces]) => {
    const { name, tokens, tokenSize = 1 } = model.channels[c];
    const key = names.fresh(name.replace("->", " to "), "channel");
    const where = literal(pieces.map(({ start, address, size }) => [start, address, size]), "", 60);
    const array = `new ${ARRAYS[types[c]]}(${tokens * tokenSize / widthOf(types[c])})`;
    return { key, line: `loadTokens(${quoted(name)}, initial.${key}, ${array}, ${where});` };
  });
  const type = bracketed("{", delays.map(({ key }) => `${key}?: ArrayLike<number>`), "}", "", 40).replaceAll(",", ";");
  return {
    kind: "function",
    name: "reset",
    doc: `Starts afresh.${delays.length > 0 ? " Initial tokens are zeros unless they are given." : ""}`,
    exported: true,
    parameters: delays.length > 0 ? [{ name: "initial", type, initializer: "{}" }] : [],
    lines: ["arena.fill(0);", ...delays.map(({ line }) => line)],
  };
}

const LOAD_TOKENS: Declaration = {
  kind: "function",
  name: "loadTokens",
  doc: "Spreads a channel's initial tokens over the arena.",
  parameters: [
    { name: "channel", type: "string" },
    { name: "values", type: "ArrayLike<number> | undefined" },
    { name: "tokens", type: 'ArrayBufferView & Pick<Uint8Array, "length" | "set">' },
    { name: "pieces", type: "number[][]" },
  ],
  lines: [
    "if (values === undefined) return;",
    "if (values.length !== tokens.length) {",
    "  throw new RangeError(`Channel ${channel} starts with ${tokens.length} numbers, not ${values.length}.`);",
    "}",
    "tokens.set(values);",
    "for (const [start, address, size] of pieces) arena.set(new Uint8Array(tokens.buffer, start, size), address);",
  ],
};

const SWAP_BYTES: Declaration = {
  kind: "function",
  name: "swapBytes",
  doc: "Exchanges two ranges of the arena.",
  parameters: ["a", "b", "size"].map((name) => ({ name, type: "number" })),
  lines: ["for (let i = 0; i < size; i++) [arena[a + i], arena[b + i]] = [arena[b + i], arena[a + i]];"],
};

const RUN: Declaration = {
  kind: "function",
  name: "run",
  doc: "Runs further iterations.",
  exported: true,
  parameters: [{ name: "iterations", initializer: "1" }],
  lines: ["for (let i = 0; i < iterations; i++) iterate();"],
};

/** The arena, the looped schedule, and the helpers that they need. */
export function runtime(plan: ProgramPlan, bodies: ReadonlyMap<Signature, ActorNames>): Declaration[] {
  const extra = plan.bytes - plan.allocated;
  const doc = `All buffers of ${inComment(plan.model.name)}.` +
    (extra > 0 ? ` The last ${plural(extra, "byte")} gather ports that are scattered or misaligned.` : "");
  return [
    { kind: "constant", name: "arena", doc, type: "Uint8Array<ArrayBuffer>", value: `new Uint8Array(${plan.bytes})` },
    reset(plan),
    iterate(plan, bodies),
    RUN,
    ...plan.initial.size > 0 ? [LOAD_TOKENS] : [],
    ...plan.steps.some(({ op }) => op === "swap") ? [SWAP_BYTES] : [],
  ];
}
