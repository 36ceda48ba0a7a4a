import { fileURLToPath } from "node:url";
import { graph, ModelError, UsageError } from "../../mod.ts";
import { readArguments } from "../../tools/analyze/arguments.ts";
import { askAll, isApplication } from "../../tools/analyze/questions.ts";
import { section } from "../../tools/analyze/report.ts";
import { assert, assertEquals, assertFalse, assertStringIncludes, assertThrows } from "../assert.ts";
import { MODELS } from "../fluent/files/kinds.ts";
import { inFolder } from "../io/support.ts";

const CONFIG = fileURLToPath(new URL("../../deno.json", import.meta.url));

const mixer = graph("mixer", { concurrency: 1 }).actor("a", { time: 100 }).actor("b", { time: 300 })
  .channel("a", "b", { produce: 20, consume: 50 });

/** Runs the task as a user does who stands in `folder`. */
function analyze(folder, ...args) {
  const { INIT_CWD: _outer, ...env } = Deno.env.toObject();
  const { code, stdout, stderr } = new Deno.Command(Deno.execPath(), {
    args: ["task", "--quiet", "--config", CONFIG, "analyze", ...args],
    cwd: folder,
    clearEnv: true,
    env: { ...env, NO_COLOR: "1" },
  }).outputSync();
  return { code, out: new TextDecoder().decode(stdout), error: new TextDecoder().decode(stderr) };
}

function asked(model, options = {}) {
  const answers = new Map();
  const verdict = askAll(model, { timeLimit: 30, front: true, ...options }, (q, answer) => answers.set(q, answer));
  return { verdict, questions: [...answers.keys()], answers };
}

Deno.test("the report and the picture go by paths from the user's folder", () =>
  inFolder((folder) => {
    mixer.save(`${folder}/my mixer.xml`);
    const { code, out, error } = analyze(folder, "my mixer.xml", "--svg", "out.svg");
    assertEquals([code, error], [0, ""]);
    for (const words of ["2 actors", "consistent", "live", "period 600", "Pareto"]) assertStringIncludes(out, words);
    assert(Deno.readTextFileSync(`${folder}/out.svg`).startsWith("<svg"));
  }));

Deno.test("--json prints nothing else, and a deadlock exits with 1", () =>
  inFolder((folder) => {
    mixer.save(`${folder}/live.tur`);
    const live = JSON.parse(analyze(folder, "--json", "live.tur").out);
    assertEquals([live.verdict, live.model.actors, live.throughput.period], ["live", 2, "600"]);
    assertEquals(live.bufferFront.points[0].size, 60);
    mixer.withCapacities({ "a->b": 59 }).save(`${folder}/stuck.json`);
    const { code, out } = analyze(folder, "stuck.json", "--json");
    assertEquals([code, JSON.parse(out).verdict, JSON.parse(out).throughput], [1, "deadlock", null]);
  }));

Deno.test("a user's mistake exits with 2 and one line", () =>
  inFolder((folder) => {
    Deno.writeFileSync(`${folder}/old.tur`, Uint8Array.of(0x63, 0xe9, 0x20));
    const { code, out, error } = analyze(folder, "old.tur");
    assertEquals([code, out, error.trim().split("\n").length], [2, "", 1]);
    assert(error.startsWith("old.tur:1:2:") && error.includes("--encoding windows-1252"), error);
    assertStringIncludes(analyze(folder, "--help").out, "Exit codes");
  }));

Deno.test("wrong arguments get a remedy", () => {
  for (
    const [args, words] of [
      [[], "Name the file"],
      [["a", "b"], "one file"],
      [["a", "--jsn"], 'Did you mean "--json"?'],
      [["a", "--time-limit", "soon"], "number of seconds"],
      [["a", "--time-limit=-1"], "number of seconds"],
      [["a", "--svg", "--json"], "needs a value"],
      [["--svg", "a.xml", "b.xml"], "ends in .svg"],
      [["a", "--json=no"], "takes no value"],
    ]
  ) assertThrows(() => readArguments(args), UsageError, words);
  assertEquals(readArguments(["--", "a", "--time-limit=2.5"]).timeLimit, 2.5);
});

Deno.test("the questions stop at the first fault, and the front can be skipped", () => {
  const { verdict, questions } = asked(mixer.channel("b", "a"));
  assertEquals([verdict, questions], ["inconsistent", ["consistency"]]);
  assertEquals(asked(mixer, { front: false }).questions, ["consistency", "liveness", "throughput"]);
  assertEquals(asked(graph("empty")).verdict, "live");
});

Deno.test("every kind of application gets a full report", () => {
  const { platform, ...applications } = MODELS;
  assertFalse(isApplication(platform));
  for (const [kind, model] of Object.entries(applications)) {
    const { verdict, answers } = asked(model);
    assertEquals([isApplication(model), verdict], [true, "live"], kind);
    assertEquals(answers.has("bufferFront"), kind === "graph" || kind === "mapping", kind);
    for (const [question, answer] of answers) assertFalse(section(question, answer).includes("No answer"), kind);
  }
});

Deno.test("another kind of model is asked what it answers, and no answer is no yes", () => {
  const other = { consistency: () => mixer.consistency(), liveness: () => mixer.liveness() };
  assertFalse(isApplication(other));
  assertEquals(asked({ ...other, throughput: () => mixer.throughput() }).verdict, "live");
  assertEquals(asked({ ...other, throughput: () => ({ complete: false }) }).verdict, "unknown");
  const { verdict, answers } = asked({
    ...other,
    throughput() {
      throw new ModelError("Give it times.");
    },
  });
  assertEquals(verdict, "unknown");
  assertStringIncludes(section("throughput", answers.get("throughput")), "No answer. Give it times.");
});
