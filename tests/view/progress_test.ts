import { notebookLine, progressText, terminalLine } from "../../lib/view/progress.ts";
import { assertEquals, assertMatch, assertNotEquals } from "../assert.ts";

Deno.test("a report shows the task, the status and the time used", () => {
  const report = { id: 1, task: "Buffer front", status: "3 points\x1b", elapsed: 15.2, timeLimit: 30, done: false };
  assertEquals(progressText(report), "████████░░░░░░░░ 15 s of at most 30  Buffer front: 3 points\ufffd");
  assertEquals(progressText({ ...report, status: "", timeLimit: Infinity }), "15 s  Buffer front");
});

Deno.test("a notebook gets one display per search, which ends empty", () => {
  const sent = [];
  const show = notebookLine((type, { data, transient }) => void sent.push({ type, data, id: transient.display_id }));
  for (const line of ["one", "two", "", "next"]) show(line);
  assertEquals(sent.map(({ type }) => type), [
    "display_data",
    "update_display_data",
    "update_display_data",
    "display_data",
  ]);
  assertEquals([sent[2].data, sent[2].id], [{}, sent[0].id]);
  assertNotEquals(sent[3].id, sent[0].id);
});

Deno.test("a terminal's line is erased at the end", () => {
  const written = [];
  const show = terminalLine((text) => written.push(text));
  show("busy");
  show("");
  assertMatch(written[0], /^\r.*busy[^\n]*$/);
  assertEquals(written[1], "\r\x1b[2K");
});
