import { FileError, hierarchy } from "../../../mod.ts";
import { assertEquals, assertThrows } from "../../assert.ts";
import { assertWarns, example, EXAMPLES, FILES } from "../preesm/support.ts";
import { inFolder } from "../support.ts";

const body = hierarchy("body").configInput("N").actor("x");
const top = hierarchy("top").parameter("N", 4).actor("é").actor("=a,b").subgraph("left", body).subgraph("right", body);
const times = (h) => h.flatten().actors.filter(({ role }) => !role).map(({ time }) => Number(time[0]));

Deno.test("tables as spreadsheets save them give the same times", () => {
  const tables = [
    'actor,time\né,1234.5\n"=a,b",2\nleft/x,2*N\n',
    "\ufeffTimes, measured on Monday, at noon;;\r\nBoard 2, cold;;\r\n;;\r\n Actor ; Time (ms) ;\r\né;1234,5;\r\n;;\r\n'=a,b;2;\r\ntop/left/x; 2*N ;",
    "sep=;\nActors;x86\né;1.234,50\n=a,b;2,00\nleft/x;8\n",
    'TIME, ACTOR\r"1,234.5", é\r2, "=a,b"\r8, left/x\r',
    "\tAkteur\tZeit\n\té\t1\u202f234,5\n\t=a,b\t2\n\tleft/x\t8E0\n",
    "Timings\né|1234.5\n=a,b|2\nleft/x|8",
    [{ actor: "é", time: 1234.5 }, { actor: "=a,b", time: 2n }, { actor: "left/x", time: "max(N, 8)" }],
  ];
  for (const table of tables) {
    const timed = top.withTimesFrom(table);
    assertEquals([times(timed), timed.warnings], [[1234.5, 2, 8, 1], []], String(table));
  }
});

Deno.test("files are decoded by their mark or the option", () =>
  inFolder((folder) => {
    const codes = [..."actor;time\né;3\n"].map((letter) => letter.charCodeAt(0));
    Deno.writeFileSync(`${folder}/wide.csv`, new Uint8Array(Uint16Array.of(0xfeff, ...codes).buffer));
    Deno.writeFileSync(`${folder}/old.csv`, Uint8Array.from(codes));
    assertEquals(times(top.withTimesFrom(`${folder}/wide.csv`))[0], 3);
    assertEquals(times(top.withTimesFrom(`${folder}/old.csv`, { encoding: "windows-1252" }))[0], 3);
    assertThrows(() => top.withTimesFrom(`${folder}/old.csv`), FileError, "encoding");
  }));

Deno.test("times per type come as columns or as rows, and the first is the default", () => {
  for (const table of ["actor,arm,dsp\né,5,2\n", "actor,type,time\né,arm,5\né,dsp,2\n"]) {
    const timed = top.withTimesFrom(table);
    assertEquals([times(timed)[0], times(timed.withProcessorType("dsp"))[0]], [5, 2]);
  }
  const scenario = example("scenario");
  assertEquals(Number(scenario.withTimesFrom(`${EXAMPLES}/${FILES.csv}`).workload().total), 12.5 + 10 + 6 * (24 + 4));
  assertEquals(Number(scenario.withTimesFrom("actor;ARM\nshow;0\n").workload().total), 144);
  assertEquals(Number(scenario.withTimesFrom("actor;time\nshow;0\n").workload().total), 144);
  assertWarns(scenario.withTimesFrom("actor,gpu\nshow,1\ngrab,1\n"), 'times for "gpu" are ignored');
});

Deno.test("what is not used is a warning with its line", () => {
  const timed = top.withTimesFrom('"A title\nof two lines"\nactor,time,remark\nx,3\né,\nleft,2\nleft/x,1\nleft/x,2\n');
  const expected = [
    ':3: Besides "time", "remark"',
    ':4: The timing for "x" matches no actor',
    ":5: The row",
    ":6: The timing",
    ":8: This",
  ];
  for (const words of expected) assertWarns(timed, words);
  assertEquals(times(timed), [1, 1, 2, 1]);
  assertWarns(top.withTimesFrom("nobody;1\né;2\n"), '"nobody" matches no actor');
});

Deno.test("what is ambiguous or malformed is an error with its line", () => {
  const cases = [
    ["actor;time\né;1,234\n", 2, "may mean 1234 or 1.234"],
    ["actor,time\n\né,1,5\n", 3, "has 3 cells"],
    ["actor,time\né,12 ms\n", 2, "an operator is needed"],
    ["actor,time\né,n/a\n", 2, 'unknown parameter "n"'],
    ["actor,time\né,-1\n", 2, "0 or more"],
    ["actor,time\né,01/02/2024\n", 2, "is the date"],
    ['actor,time\n"é,1\nleft/x,2\n', 2, "quote is not closed"],
    ['actor,time,remark\né,1,"slow\nleft/x,2,\n', 2, "quote is not closed"],
    ['é;"=AVERAGE(R65:R99;U65:U99)"\n', 1, "is the formula"],
    ["é;#DIV/0!\n", 1, "an error of the spreadsheet"],
    ["actor,time\né,10-20\n", 2, "is -10"],
    ["a,b\nc,d\n", 1, "no header"],
  ];
  for (const [table, line, words] of cases) {
    assertEquals(assertThrows(() => top.withTimesFrom(table), FileError, words).place.line, line, table);
  }
  assertEquals(times(top.withTimesFrom("actor;time\né;1,234\n", { decimal: "." }))[0], 1234);
  assertEquals(times(top.withTimesFrom("actor;time\né;1,234\nleft/x;0,5\n"))[0], 1.234);
});

Deno.test("a path matches the only actor that looks like it", () => {
  const timed = top.withTimesFrom("actor;time\nE\u0301;3\n=a,b\u200b;4\nTop\\Left\\X;5\n");
  assertEquals([times(timed), timed.warnings], [[3, 4, 5, 1], []]);
  const twins = hierarchy().actor("a b").actor("fft").actor("FFT").withTimesFrom("a\u00a0b;2\nFFT;3\nFft;4\n");
  assertEquals(times(twins), [2, 1, 3]);
  assertWarns(twins, ':3: The timing for "Fft" matches no actor');
});

Deno.test("the column of times is found among others, or a warning says which was taken", () => {
  const cases = [
    ["id,actor,time_ms\n7,é,3\n", ':1: Besides "time_ms", "id" is ignored'],
    ["Actor;Calls;Mean run time in µs\né;7;3\n", '"Calls" is ignored'],
    ["actor;min;max\né;3;9\n", ':1: "min" and "max" are read as processor types'],
    ["actor,,time\né,7,3\n", ':2: The column with "7" has no heading'],
    ['actor,time,remark\n"é" , "3" ,"slow,\nthen fast"\n', '"remark" is ignored'],
    ["Name;Camera test\n\nActor;Calls;Time\né;7;3\n", '"Calls" is ignored'],
    ["sep=:\nactor:calls:time\né:7:3\n", '"calls" is ignored'],
  ];
  for (const [table, words] of cases) {
    const timed = top.withTimesFrom(table);
    assertEquals([times(timed)[0], timed.warnings.length], [3, 1], table);
    assertWarns(timed, words);
  }
});

Deno.test("a table sets the time on the type in use, in any letter case", () => {
  const typed = hierarchy().actor("a", { times: { arm: 5, dsp: 2 }, concurrency: 1 }).withProcessorType("arm");
  for (
    const table of ["actor,time\na,9\n", "actor,type,time\na,ARM,9\n", "actor,Arm\na,9\n", "actor,dsp,arm\na,1,9\n"]
  ) {
    const timed = typed.withTimesFrom(table);
    assertEquals([String(timed.throughput().period), timed.warnings], ["9", []], table);
  }
});
