/**
 * The one XML reader: a single pass without recursion, which reads nothing but its text.
 *
 * It is our own because loading counts in the time of an analysis, and the npm parsers that know positions took longer
 * on large graphs than the analysis itself.
 */
import { show } from "../../base/text.ts";
import { FILE_LIMITS } from "../limits.ts";
import type { Source } from "../source.ts";
import { localName, XmlElement } from "./element.ts";
import { resolveReferences } from "./references.ts";

const [SPACE, BANG, QUOTE, AMPERSAND, APOSTROPHE, SLASH, LESS, EQUALS, GREATER, QUESTION] = Array.from(
  " !\"&'/<=>?",
  (character) => character.charCodeAt(0),
);

const IN_NAME = Uint8Array.from({ length: 128 }, (_, code) => Number(/[\w:.-]/.test(String.fromCharCode(code))));
const NOTE = "<?sluice ";

/** Also the no-break space, which comes with text copied from a web page. */
function isSpace(code: number): boolean {
  return code <= SPACE || code === 0xa0;
}

/** Some tools give an element's attributes its own prefix too. */
function dropPrefix(pairs: string[], prefix: string): void {
  for (let i = 0; i < pairs.length; i += 2) if (pairs[i].startsWith(prefix)) pairs[i] = localName(pairs[i]);
}

class Scanner {
  readonly #source: Source;
  readonly #text: string;
  readonly #open: XmlElement[] = [];
  /** Recent names by hash, so that a name that occurs a million times is one string. */
  readonly #names = new Array<string>(256).fill("");
  /** Recent values by hash. Readers look names up in maps, which is much faster when equal ones are one string. */
  readonly #values: string[];
  readonly #pairs: string[] = [];
  #at = 0;
  #count = 0;
  #root: XmlElement | undefined;

  constructor(source: Source) {
    this.#source = source;
    this.#text = source.text;
    this.#values = new Array<string>(source.text.length > 100_000 ? 65536 : 256).fill("");
  }

  document(): XmlElement {
    const text = this.#text;
    for (this.#skipSpace(); this.#at < text.length; this.#skipSpace()) {
      if (text.charCodeAt(this.#at) !== LESS) this.#characters();
      else this.#markup(text.charCodeAt(this.#at + 1));
    }
    const unclosed = this.#open.at(-1);
    if (unclosed) {
      this.#fail(`The file ends inside <${unclosed.name}> of line ${unclosed.line}. Close it, or get the whole file.`);
    }
    return this.#root ?? this.#fail("The file has no XML element. Check that it is complete.");
  }

  #fail(message: string, offset = this.#at): never {
    return this.#source.fail(message, offset);
  }

  #expected(what: string): never {
    if (this.#at >= this.#text.length) this.#fail("The file ends inside a tag. Check that it is complete.");
    return this.#fail(`Malformed XML: expected ${what}, but found ${show(this.#text[this.#at])}.`);
  }

  #skipSpace(): void {
    const text = this.#text;
    let at = this.#at;
    while (at < text.length && isSpace(text.charCodeAt(at))) at++;
    this.#at = at;
  }

  /** Moves past `end`, and returns what stood before it. */
  #until(start: string, end: string, what: string): string {
    const from = this.#at + start.length;
    const to = this.#text.indexOf(end, from);
    if (to < 0) this.#fail(`This ${what} never ends. Close it with "${end}".`);
    this.#at = to + end.length;
    return this.#text.slice(from, to);
  }

  #markup(second: number): void {
    const text = this.#text;
    if (second === SLASH) this.#endTag();
    else if (second !== BANG && second !== QUESTION) this.#startTag();
    else if (text.startsWith("<!--", this.#at)) this.#until("<!--", "-->", "comment");
    else if (text.startsWith(NOTE, this.#at)) this.#note();
    else if (second === QUESTION) this.#until("<?", "?>", "instruction");
    else if (text.startsWith("<![CDATA[", this.#at)) this.#section();
    else this.#doctype();
  }

  #countNode(): void {
    if (++this.#count <= FILE_LIMITS.nodes) return;
    this.#fail(`The file passes the limit of ${FILE_LIMITS.nodes} elements and texts. Split or reduce the model.`);
  }

  /** The element that a text at this point belongs to. */
  #parent(): XmlElement {
    this.#countNode();
    const parent = this.#open.at(-1) ??
      this.#fail("There is text outside the root element. Remove it, or make it a comment.");
    if (parent.text === "") parent.textOffset = this.#at;
    return parent;
  }

  #section(): void {
    const parent = this.#parent();
    parent.text = (parent.text + this.#until("<![CDATA[", "]]>", "section")).trim();
  }

  #characters(): void {
    const [parent, start] = [this.#parent(), this.#at];
    const next = this.#text.indexOf("<", start);
    this.#at = next < 0 ? this.#text.length : next;
    const gap = parent.text !== "" && isSpace(this.#text.charCodeAt(start - 1)) ? " " : "";
    parent.text += gap + resolveReferences(this.#text.slice(start, this.#at).trimEnd(), this.#source, start);
  }

  /** Skips the document type. Its entities are never used, and default attributes are refused rather than missed. */
  #doctype(): void {
    const start = this.#at;
    if (this.#root || this.#text.slice(start, start + 9).toUpperCase() !== "<!DOCTYPE") {
      this.#fail('Malformed XML: "<!" must start a comment here. Write "<!-- ... -->".');
    }
    for (let depth = 0; this.#at < this.#text.length;) {
      const character = this.#text[this.#at];
      if (this.#text.startsWith("<!ATTLIST", this.#at)) {
        this.#fail("Attribute lists of a document type are not applied. Remove this one, and write the values out.");
      }
      if (this.#text.startsWith("<!--", this.#at)) this.#until("<!--", "-->", "comment");
      else if (character === '"' || character === "'") this.#until(character, character, "quotation");
      else {
        this.#at++;
        depth += Number(character === "<") - Number(character === ">");
        if (depth === 0) return;
      }
    }
    this.#fail('This document type never ends. Close it with ">".', start);
  }

  #spells(word: string, start: number, end: number): boolean {
    if (word.length !== end - start) return false;
    for (let i = 0; i < word.length; i++) if (word.charCodeAt(i) !== this.#text.charCodeAt(start + i)) return false;
    return true;
  }

  #name(what: string): string {
    const text = this.#text;
    const start = this.#at;
    let at = start;
    let hash = 0;
    for (; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code < 128 ? IN_NAME[code] === 0 : code === 0xa0) break;
      hash = (hash * 31 + code) & 255;
    }
    if (at === start) this.#expected(what);
    this.#at = at;
    const recent = this.#names[hash];
    if (this.#spells(recent, start, at)) return recent;
    // A property key is interned by the engine, so comparing it with a literal compares two pointers.
    return this.#names[hash] = Object.keys({ [text.slice(start, at)]: 0 })[0];
  }

  #value(): string {
    const text = this.#text;
    const quote = text.charCodeAt(this.#at);
    if (quote !== QUOTE && quote !== APOSTROPHE) this.#expected("a value in straight quotes");
    const start = this.#at + 1;
    let at = start;
    let plain = true;
    let hash = 0;
    for (; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === quote || code === LESS) break;
      if (code <= SPACE || code === AMPERSAND || code === 0xa0) plain = false;
      hash = (Math.imul(hash, 31) + code) | 0;
    }
    if (text.charCodeAt(at) !== quote) {
      this.#fail('This value has no closing quote. Add it, or write a "<" in the value as &lt;.');
    }
    this.#at = at + 1;
    if (plain) {
      const slot = (hash ^ hash >>> 16) & (this.#values.length - 1);
      const recent = this.#values[slot];
      return this.#spells(recent, start, at) ? recent : this.#values[slot] = text.slice(start, at);
    }
    // Trimming comes first, so that a space written as a reference is kept.
    const raw = text.slice(start, at).replace(/\r\n|[\t\n\r]/g, " ").trim();
    return resolveReferences(raw, this.#source, start);
  }

  /** Reads up to the `>`, `/` or `?` that ends the tag. */
  #attributes(): string[] {
    const pairs = this.#pairs;
    let count = 0;
    for (this.#skipSpace();; this.#skipSpace()) {
      const start = this.#at;
      const code = this.#text.charCodeAt(start);
      if (code === GREATER || code === SLASH || code === QUESTION) return pairs.slice(0, count);
      const name = this.#name('an attribute or the ">" that ends the tag');
      for (let i = 0; i < count; i += 2) {
        if (pairs[i] === name) this.#fail(`The attribute ${show(name)} is given twice. Keep one.`, start);
      }
      if (count === 2 * FILE_LIMITS.attributes) {
        this.#fail(`The element passes the limit of ${FILE_LIMITS.attributes} attributes.`, start);
      }
      this.#skipSpace();
      if (this.#text.charCodeAt(this.#at) !== EQUALS) this.#expected(`"=" after the attribute ${show(name)}`);
      this.#at++;
      this.#skipSpace();
      pairs[count++] = name;
      pairs[count++] = this.#value();
    }
  }

  #closeTag(): void {
    if (this.#text.charCodeAt(this.#at) !== GREATER) this.#expected('the ">" that ends the tag');
    this.#at++;
  }

  #startTag(): void {
    const start = this.#at++;
    const written = this.#name("the name of an element");
    const [name, pairs] = [localName(written), this.#attributes()];
    if (name !== written) dropPrefix(pairs, written.slice(0, -name.length));
    const element = new XmlElement(this.#source, start, name, pairs);
    const open = this.#open;
    if (open.length > 0) open[open.length - 1].append(element);
    else if (this.#root) element.fail(`<${element.name}> follows the root element. Keep one document per file.`);
    else this.#root = element;
    this.#countNode();
    if (this.#text.charCodeAt(this.#at) === SLASH) this.#at++;
    else if (open.push(element) > FILE_LIMITS.depth) {
      element.fail(`Elements nest deeper than the limit of ${FILE_LIMITS.depth} levels. Check for unclosed ones.`);
    }
    this.#closeTag();
  }

  #endTag(): void {
    const start = this.#at;
    this.#at += 2;
    const name = localName(this.#name("the name of an element"));
    const element = this.#open.pop() ?? this.#fail(`</${name}> closes nothing. Remove it.`, start);
    if (!element.is(name)) {
      const open = element.name;
      this.#fail(`Found </${name}>, but <${open}> of line ${element.line} is still open. Add </${open}>.`, start);
    }
    this.#skipSpace();
    this.#closeTag();
  }

  #note(): void {
    const start = this.#at;
    this.#at += NOTE.length;
    const note = new XmlElement(this.#source, start, "?sluice", this.#attributes());
    if (this.#text.charCodeAt(this.#at) === QUESTION) this.#at++;
    this.#closeTag();
    const parent = this.#open.at(-1);
    if (parent?.note) note.fail(`<${parent.name}> already has a <?sluice ...?> note. Merge the two.`);
    if (parent) parent.note = note;
  }
}

/** The root element of the document. Malformed XML gives a `FileError` with line and column. */
export function parseXml(source: Source): XmlElement {
  return new Scanner(source).document();
}
