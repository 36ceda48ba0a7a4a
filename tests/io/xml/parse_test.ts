import { Source } from "../../../lib/io/source.ts";
import { parseXml } from "../../../lib/io/xml/parse.ts";
import { FileError } from "../../../mod.ts";
import { assertEquals, assertThrows } from "../../assert.ts";

const read = (text) => parseXml(new Source(text, "f.xml"));

Deno.test("elements have attributes, children, text and lines", () => {
  const root = read(`<?xml version='1.0'?><!-- <a> -->\r\n<x:root a='"1"' b = " >2 ">\r<kid></kid>\n<KID c=""/>
    one <!-- no --> &lt;two&#x3e; <![CDATA[&<]]></x:root >`);
  assertEquals([root.name, root.line, root.attribute("a"), root.attribute("B")], ["root", 2, '"1"', ">2"]);
  assertEquals(root.all("kid").map((kid) => kid.line), [3, 4]);
  assertEquals(root.text, "one <two>&<");
  assertEquals(root.attribute("missing"), undefined);
});

Deno.test("white space in a value is normalised unless it is a reference", () => {
  assertEquals(read('<a v=" x\r\n\ty&#10;&#32;"/>').attribute("v"), "x  y\n ");
});

Deno.test("names that fall in one slot of the caches stay apart", () => {
  const values = Array.from({ length: 3000 }, (_, i) => `v${i % 1500}`);
  const root = read(`<r>${values.map((v) => `<${v} __proto__="${v}"/>`).join("")}</r>`);
  assertEquals(root.children.map((child) => child.name), values);
  assertEquals(root.children.map((child) => child.attribute("__proto__")), values);
});

Deno.test("malformed XML is refused with its line and column", () => {
  for (
    const [text, place, words] of [
      ["<a>\n  <b>\n</a>", "3:1", "<b> of line 2 is still open"],
      ["<a>\n<b/>", "2:5", "ends inside <a> of line 1"],
      ["<a x=1/>", "1:6", "straight quotes"],
      ['<a x="1/>\n<b/>', "1:6", "no closing quote"],
      ['<a x="1" x="2"/>', "1:10", "given twice"],
      ["<a x/>", "1:5", '"=" after the attribute "x"'],
      ['<a x="1"\n<b/>', "2:1", "ends the tag"],
      ["<a>x & y</a>", "1:6", "&amp;"],
      ["<a>&#0;</a>", "1:4", "unknown"],
      ["<a/><b/>", "1:5", "follows the root"],
      ["<a/>x", "1:5", "outside the root"],
      ["</a>", "1:1", "closes nothing"],
      ["<a><!-- x</a>", "1:4", "comment never ends"],
      ["<a ", "1:4", "ends inside a tag"],
      ["<!-- -->", "1:9", "no XML element"],
      ['<!DOCTYPE a [<!ATTLIST a x CDATA "1">]><a/>', "1:14", "not applied"],
    ]
  ) {
    const { place: { line, column } } = assertThrows(() => read(text), FileError, words);
    assertEquals(`${line}:${column}`, place, text);
  }
});

Deno.test("a document type is skipped, and its entities are never expanded", () => {
  const doctype = `<!DOCTYPE a SYSTEM "a.dtd" [<!-- ' --><!ENTITY e "x>"><!ENTITY f SYSTEM "other.xml">]>`;
  assertEquals(read(`${doctype}<a/>`).name, "a");
  for (const use of ["<a>&e;</a>", '<a v="&f;"/>']) {
    assertThrows(() => read(doctype + use), FileError, "never expanded");
  }
});

Deno.test("nesting and attributes have limits", () => {
  assertThrows(() => read("<a>".repeat(100_000)), FileError, "limit of 200 levels");
  const many = Array.from({ length: 500 }, (_, i) => `a${i}=""`).join(" ");
  assertThrows(() => read(`<a ${many}/>`), FileError, "limit of 200 attributes");
});
