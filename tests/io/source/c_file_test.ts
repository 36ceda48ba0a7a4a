import { idct2dClip } from "../../../examples/hierarchies/mod.ts";
import { hierarchy, ModelError, UsageError } from "../../../mod.ts";
import { assert, assertEquals, assertStringIncludes, assertThrows } from "../../assert.ts";
import { build, hierarchies, interpret, mix } from "../../oracles/hierarchy.ts";
import { fc } from "../../random.ts";
import { Scratch } from "../../tools/scratch.ts";
import * as idct from "./idct.ts";
import { HOSTILE } from "./support.ts";

const FACTOR = Number(Deno.env.get("SLUICE_RUNS") ?? 1);
const SEED = Number(Deno.env.get("SLUICE_SEED") ?? 2006);

function outputOf(command, args = []) {
  const { success, stdout, stderr } = new Deno.Command(command, { args }).outputSync();
  assert(success, new TextDecoder().decode(stderr));
  return new TextDecoder().decode(stdout);
}

const compiler = ["cc", "gcc", "clang"].find((command) => {
  try {
    return outputOf(command, ["--version"]);
  } catch {
    return false;
  }
});

function cTest(name, fn) {
  Deno.test({ name: compiler ? name : `${name} (needs a C compiler)`, ignore: !compiler, fn });
}

/** Compiles one file without a warning, runs it, and returns its lines. */
function compiledAndRun(code) {
  using scratch = new Scratch();
  const flags = ["-std=c99", "-pedantic", "-Wall", "-Werror"];
  outputOf(compiler, [...flags, scratch.write("main.c", code), "-o", scratch.path("main"), "-lm"]);
  return outputOf(scratch.path("main")).trimEnd().split(/\r?\n/);
}

Deno.test("the IDCT gets the loops and buffers of Piat's listing", () => {
  assertStringIncludes(
    idct2dClip.toC(),
    `static void run_idct2d(const token blockIn[64], token blockOut[64]) {
  token trans_to_mux[64];
  token trig_to_mux[2];
  token mux_to_idct[64];
  token idct_to_trans[64];
  init_delay(trans_to_mux, 64);
  idct2d_trig(trig_to_mux);
  for (long i = 0; i < 2; i++) {
    idct2d_mux(blockIn, trans_to_mux, &trig_to_mux[i], mux_to_idct);
    for (long j = 0; j < 8; j++) {
      idct2d_idct(&mux_to_idct[8 * j], &idct_to_trans[8 * j]);
    }
    idct2d_trans(idct_to_trans, trans_to_mux, blockOut);
  }
}`,
  );
});

Deno.test("an interface that is read again is indexed modulo its size", () => {
  const h = hierarchy("h").input("in", { rate: 6 }).output("out", { rate: 9 }).actor("a")
    .channel("in", "a", { consume: 2 }).channel("a", "out");
  assertStringIncludes(h.toC(), "h_a(&in[(2 * i) % 6], &out[i]);");
});

cTest("the looped C of the IDCT equals the direct transform", () => {
  const lines = compiledAndRun(`${idct2dClip.toC({ tokenType: "double" })}
#include <math.h>
#include <stdio.h>
#define EACH(i, n) for (int i = 0; i < n; i++)
void idct2d_trig(token pass[2]) { EACH(i, 2) pass[i] = i; }
void idct2d_mux(const token fresh[64], const token back[64], const token pass[1], token out[64]) {
  EACH(i, 64) out[i] = pass[0] ? back[i] : fresh[i];
}
void idct2d_idct(const token in[8], token out[8]) {
  EACH(x, 8) { out[x] = 0; EACH(u, 8) out[x] += in[u] * cos((2 * x + 1) * u * acos(-1) / 16) * (u ? 1 : sqrt(.5)) / 2; }
}
void idct2d_trans(const token in[64], token back[64], token out[64]) { EACH(i, 64) back[i] = out[i] = in[i % 8 * 8 + i / 8]; }
void idct2d_clip_clip(const token in[64], const token sign[1], token out[64]) {
  EACH(i, 64) out[i] = fmin(255, fmax(-256 * sign[0], floor(in[i] + .5)));
}
int main(void) {
  token blocks[] = {${idct.blocks}}, signs[] = {${idct.signs}}, out[64];
  EACH(b, 2) { run_idct2d_clip(&blocks[64 * b], &signs[b], out); EACH(i, 64) printf("%d\\n", (int)out[i]); }
}`);
  assertEquals(lines.map(Number), idct.samples);
});

/** The oracle's `mix` in C, which also prints what each firing reads. */
const MIX = `#include <stdio.h>
static long hash;
static void begin(const char *path) { printf("%s ", path); for (hash = 7; *path; path++) hash = (hash * 31 + *path) % 1000003; }
static void take(const int *in, int n, int port) {
  for (int i = 0; i < n; i++) { printf(i ? ",%d" : port ? " %d" : "%d", in[i]); hash = (hash * 31 + in[i]) % 1000003; }
}
static void give(int *out, int n, int port) { for (int i = 0; i < n; i++) out[i] = (hash + 101 * port + i) % 1000003; }`;

/** The hierarchy's code with every actor defined by `mix`, in a name space of its own. */
function withActors(h, id, pathOf) {
  const code = h.toC().replace("typedef int token;", "").replace(/\b(init_delay|copy_tokens)\b/g, `$1_${id}`);
  return code.replace(/^void (\w+)\((.*)\); \/\* (".*") \*\/$/gm, (_, name, parameters, actor) => {
    const ports = [...parameters.matchAll(/(const )?token (\w+)\[(\d+)\]/g)];
    const calls = (verb, side) =>
      side.map(([, , array, count], port) => `${verb}(${array}, ${count}, ${port});`).join(" ");
    const body = calls("take", ports.filter(([, reads]) => reads)) + calls("give", ports.filter(([, reads]) => !reads));
    return `void ${name}(${parameters}) { begin("${pathOf(name, JSON.parse(actor))}"); ${body} puts(""); }`;
  });
}

/** Runs three iterations of each hierarchy in one program, and returns the sorted firings of each. */
function firingsInC(cases) {
  const runs = cases.map(({ h }) => `for (int i = 0; i < 3; i++) { run_${h.name}(); } puts("=");`);
  const parts = cases.map(({ h, pathOf }, id) => withActors(h, id, pathOf));
  const lines = compiledAndRun(
    `typedef int token;\n${MIX}\n${parts.join("\n")}\nint main(void) { ${runs.join("\n")} }`,
  );
  return lines.join("\n").split("=").slice(0, -1).map((part) => part.split("\n").filter(Boolean).sort());
}

cTest("random hierarchies compute what the token interpreter does, under every persistence", () => {
  const cases = fc.sample(hierarchies(), { numRuns: 60 * FACTOR, seed: SEED }).flatMap((spec, i) => {
    const totals = i % 2 ? "cover" : "multiple";
    const expected = interpret(spec, { iterations: 3, totals })?.firings;
    const pathOf = (name) => name.split("_").slice(1).map((step) => step.replace(/^\d/, "a$&")).join("/");
    return expected ? [{ h: build(spec, { totals }, `t${i}`), pathOf, expected }] : [];
  });
  assert(cases.length > 20);
  assertEquals(firingsInC(cases), cases.map(({ expected }) => expected));
});

cTest("special actors, setters and getters compute what execute() does", () => {
  const inner = hierarchy("inner").input("in", { rate: 3 }).output("out", { rate: 2 }).addActors(["step", "last"])
    .channel("step", "step", { tokens: 3, setter: "in", getter: { actor: "last", rate: 1 } })
    .channel("last", "out", { produce: 2 });
  const h = hierarchy("top").addActors(["source", "left", "sink"]).subgraph("sub", inner)
    .addActors(["fork", "join", "broadcast", "round-buffer"].map((kind) => ({ name: kind, kind })))
    .channel("source", "fork", { produce: 5, consume: 5, tokens: 2 })
    .channel("fork", "left", { produce: 2 }).channel("fork", "sub", { produce: 3 })
    .channel("left", "join", { consume: 2 }).channel("sub", "join", { consume: 2 })
    .channel("join", "broadcast", { produce: 4, consume: 4 })
    .channel("broadcast", "round-buffer", { produce: 12, consume: 12 }).channel("broadcast", "sink", {
      produce: 4,
      consume: 2,
    })
    .channel("round-buffer", "sink", { produce: 6, consume: 3 });
  const expected = [];
  const behaviour =
    (name) => (inputs, { produce }) => (expected.push(`${name} ${inputs.join(" ")}`), mix(name, inputs, produce));
  h.execute({
    iterations: 3,
    actors: new Map(["source", "left", "sink", "step", "last"].map((name) => [name, behaviour(name)])),
  });
  assertEquals(firingsInC([{ h, pathOf: (_, actor) => actor }]), [expected.sort()]);
});

cTest("phases are passed, and hostile names stay text", () => {
  const h = hierarchy("*/ int").input("for").addActors(HOSTILE).actor("p")
    .addChannels(HOSTILE.slice(1).map((to, i) => ({ from: HOSTILE[i], to, name: to, toPort: HOSTILE[i], tokens: 1 })))
    .channel("for", "p", { consume: [0, 1] });
  const code = h.toC().replace(/^(void .*phase\));/m, '$1 { printf("%d\\n", phase); }').replace(
    /^(void [^{;\n]*\));/gm,
    "$1 {}",
  );
  assertEquals(compiledAndRun(`#include <stdio.h>\n${code}int main(void) { token in[1] = {0}; run_int(in); }`), [
    "0",
    "1",
  ]);
});

Deno.test("a hierarchy without fixed loops is refused", () => {
  const pair = hierarchy().actor("a").actor("b").channel("a", "b");
  assertThrows(() => pair.channel("b", "a").toC(), ModelError, "deadlocks");
  assertThrows(() => pair.channel("a", "b", { produce: 2 }).toC(), ModelError, "inconsistent");
  const dynamic = pair.actor("c").parameter("n", { value: 1, setBy: "c" });
  assertThrows(() => dynamic.toC(), ModelError, "in place of setBy");
  assertThrows(() => pair.toC({ tokenType: "int; x" }), UsageError, "C type");
});
