/** Writing XML, in which users' names stay plain text and come back unchanged. */
import { ModelError } from "../../base/errors.ts";
import { show } from "../../base/text.ts";

/** Attributes by name. Those that are `undefined` are left out. */
export type XmlAttributes = Readonly<Record<string, string | number | undefined>>;

const PLAIN = /^[\w,.:#-]*$/;
const FORBIDDEN = /[^\t\n\r\u0020-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/u;
/** Markup, and the white space that a reader would change or trim. */
const SPECIAL = /[&<>"\t\n\r]|^\s|\s$/g;
const ENTITIES: Readonly<Record<string, string>> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

function attributeValue(text: string): string {
  if (PLAIN.test(text)) return text;
  if (FORBIDDEN.test(text)) {
    throw new ModelError(`XML cannot hold a control character of the name ${show(text)}. Rename it, or save as .json.`);
  }
  return text.replace(SPECIAL, (character) => ENTITIES[character] ?? `&#${character.charCodeAt(0)};`);
}

function attributeText(attributes: XmlAttributes): string {
  let text = "";
  for (const name in attributes) {
    const value = attributes[name];
    if (value !== undefined) text += ` ${name}="${attributeValue(String(value))}"`;
  }
  return text;
}

/** An indented XML document under construction. */
export class XmlWriter {
  /** Joined text takes a fraction of the memory of the pieces that it was made from. */
  readonly #joined: string[] = [];
  #lines = ['<?xml version="1.0" encoding="UTF-8"?>'];
  #count = 0;
  #indent = "";

  /**
   * Adds an element, whose children `content` adds. `note` holds what the format has no attribute for, as a processing
   * instruction, which other tools and their schemas pass over.
   */
  element(name: string, attributes: XmlAttributes, content?: () => void, note: XmlAttributes = {}): void {
    const indent = this.#indent;
    const tag = `${indent}<${name}${attributeText(attributes)}`;
    const noted = attributeText(note);
    // The note stays on the tag's line, since a schema that allows no content allows no white space either.
    const start = noted ? `${tag}><?sluice${noted}?>` : `${tag}>`;
    this.#add(start);
    const count = this.#count;
    this.#indent = `${indent}  `;
    content?.();
    this.#indent = indent;
    if (this.#count > count) this.#add(`${indent}</${name}>`);
    else this.#lines[this.#lines.length - 1] = noted ? `${start}</${name}>` : `${tag}/>`;
  }

  /** Adds an element that has a note at most. */
  leaf(name: string, attributes: XmlAttributes, note?: XmlAttributes): void {
    this.element(name, attributes, undefined, note);
  }

  /** Adds an element that holds text. Its line breaks stay as they are. */
  text(name: string, attributes: XmlAttributes, content: string): void {
    const lines = content.split("\n").map(attributeValue).join("\n");
    this.#add(`${this.#indent}<${name}${attributeText(attributes)}>${lines}</${name}>`);
  }

  /** The document. */
  toString(): string {
    return [...this.#joined, ...this.#lines, ""].join("\n");
  }

  #add(line: string): void {
    if (++this.#count % 1024 === 0) {
      this.#joined.push(this.#lines.join("\n"));
      this.#lines = [];
    }
    this.#lines.push(line);
  }
}
