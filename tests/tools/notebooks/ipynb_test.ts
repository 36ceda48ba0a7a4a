import { parseNotebook, serializeNotebook } from "../../../tools/notebooks/ipynb.ts";
import { ToolError } from "../../../tools/support.ts";
import { assertEquals, assertThrows } from "../../assert.ts";
import { code, displayed } from "./cells.ts";

const stored = (cells) => parseNotebook(serializeNotebook({ cells })).cells;

Deno.test("writing a notebook that was read changes nothing", () => {
  const figure = displayed({ "text/plain": "a\nb", "application/vnd.vegalite.v5+json": { z: ["x\n"], a: null } });
  const text = serializeNotebook({ cells: [code("1;\n2;", [figure])], metadata: { title: "Débit" } });
  assertEquals(serializeNotebook(parseNotebook(`\uFEFF${text}`)), text);
});

Deno.test("cells are numbered as in one run from the top, without a record of when they ran", () => {
  const ran = { ...code("1;"), execution_count: 17, metadata: { execution: { started: "noon" }, tags: ["timing"] } };
  const cells = stored([{ cell_type: "markdown", metadata: {}, source: "# A" }, ran, code(""), code("2;")]);
  assertEquals(cells.map((cell) => cell.execution_count), [undefined, 1, null, 2]);
  assertEquals(cells[1].metadata, { tags: ["timing"] });
});

Deno.test("cells keep their ids, and those without a unique one get one", () => {
  const cells = stored([undefined, "cell-1", "mine", "mine"].map((id) => ({ ...code("1;"), id })));
  assertEquals(cells.map((cell) => cell.id), ["cell-2", "cell-1", "mine", "cell-3"]);
});

Deno.test("a damaged notebook is refused with the cause", () => {
  assertThrows(() => parseNotebook("<<<<<<< HEAD"), ToolError, "merge conflict");
  assertThrows(() => parseNotebook("null"), ToolError, "format 4");
  assertThrows(() => parseNotebook('{ "nbformat": 4, "cells": [{}] }'), ToolError, "cell 1 lacks");
});
