/** A file parsed as far as its syntax goes, which is enough to tell its format. */
import { type Envelope, openEnvelope } from "./json/envelope.ts";
import { parseJson } from "./json/parse.ts";
import type { Source } from "./source.ts";
import type { XmlElement } from "./xml/element.ts";
import { parseXml } from "./xml/parse.ts";

/** A text, with its tree if it is XML or JSON. */
export interface Document {
  /** The text, its path and its warnings. */
  readonly source: Source;
  /** The root element, if the text is XML. */
  readonly xml?: XmlElement;
  /** The kind and the content, if the text is JSON. */
  readonly json?: Envelope;
}

/** Parses `source` by the syntax that its first character shows. */
export function parseDocument(source: Source): Document {
  const first = /\S/.exec(source.text)?.[0];
  if (first === undefined) source.fail("The file is empty. Check that it was saved in full.", 0);
  if (first === "<") return { source, xml: parseXml(source) };
  if (/^\s*(```|\/[/*])/.test(source.text.slice(0, 1000))) {
    source.fail("The file starts with a comment or a Markdown fence. Remove all that surrounds the model.", 0);
  }
  return first === "{" ? { source, json: openEnvelope(parseJson(source)) } : { source };
}
