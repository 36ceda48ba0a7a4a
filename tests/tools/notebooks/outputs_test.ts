import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { normalizeOutputs, OUTPUT_LIMIT, outputProblems, SHARED } from "../../../tools/notebooks/outputs.ts";
import { ROOT } from "../../../tools/support.ts";
import { assertEquals, assertStringIncludes } from "../../assert.ts";
import { displayed, printed } from "./cells.ts";

Deno.test("printed text is the same however it was cut, and stays apart from other streams", () => {
  const warning = { ...printed("careful\n"), name: "stderr" };
  assertEquals(
    normalizeOutputs([printed("a"), printed(["b\n", "c"]), printed("\n"), warning, printed("d\n")]),
    [printed("ab\nc\n"), warning, printed("d\n")],
  );
});

Deno.test("progress bars leave nothing behind, not even a split in the text around them", () => {
  const bars = [
    displayed({}),
    displayed({ "text/html": "", "text/plain": [] }),
    displayed({ "text/plain": "90%" }, { sluice: { progress: true } }),
    printed("10%\r20%\r"),
  ];
  assertEquals(normalizeOutputs([printed("start\n"), ...bars, printed("done\r\n")]), [printed("start\ndone\n")]);
});

Deno.test("an error keeps its message and loses its stack and colours", () => {
  const error = { output_type: "error", ename: "E", evalue: "\x1b[31mbad\x1b[0m", traceback: ["E: bad", "  at x:1"] };
  assertEquals(normalizeOutputs([error]), [{ ...error, evalue: "bad", traceback: ["E: bad"] }]);
});

Deno.test("paths into the checkout and the shared folder become relative", () => {
  const text = `${join(ROOT, "lib", "a.ts")} (${pathToFileURL(join(ROOT, "b.ts"))}) "${join(SHARED, "c.xml")}"`;
  assertEquals(normalizeOutputs([printed(text)]), [printed('lib/a.ts (b.ts) "../shared/c.xml"')]);
});

Deno.test("machine paths are found in text and inside JSON", () => {
  for (const path of ["/home/ada/x.xml", "/tmp/abc/x.svg", "C:\\Users\\ada", "file:///srv/x.ts", ROOT.split(" ")[0]]) {
    for (const output of [printed(`saved ${path}`), displayed({ "application/json": { deep: [{ path }] } })]) {
      assertStringIncludes(outputProblems([output]).join(), path);
    }
  }
});

Deno.test("web addresses, actor paths, markup and encoded images are not machine paths", () => {
  const text = "https://example.org/home/x top/root/leaf ../tmp/x </root> data:image/png;base64,AA+/tmp/AA";
  assertEquals(outputProblems([printed(text)]), []);
});

Deno.test("an output may be as large as the limit and no larger", () => {
  assertEquals(outputProblems([printed("x".repeat(OUTPUT_LIMIT - 100))]), []);
  assertStringIncludes(outputProblems([printed("é".repeat(OUTPUT_LIMIT / 2))]).join(), "over the limit of 500 kB");
});
