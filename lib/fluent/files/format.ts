/** What a line of the format table is made of. */
import type { Document } from "../../io/document.ts";
import type { Envelope } from "../../io/json/envelope.ts";
import type { Source } from "../../io/source.ts";
import type { XmlElement } from "../../io/xml/element.ts";
import type { LoadOptions } from "./options.ts";

/** One kind of file. */
export interface Format {
  /** Its name in the list of formats that an error gives. */
  readonly name: string;
  /** The `kind` in the file, for our own JSON. */
  readonly kind?: string;
  /** What the document holds, as users meet it, or `undefined` if it is of another format. */
  read(document: Document, options: LoadOptions): object | undefined;
}

/** An XML format, told by its root element. */
export function xmlFormat(
  name: string,
  matches: (root: XmlElement) => boolean,
  read: (root: XmlElement, options: LoadOptions) => object,
): Format {
  return { name, read: ({ xml }, options) => xml && matches(xml) ? read(xml, options) : undefined };
}

/** One kind of model in our own JSON. */
export function jsonFormat(kind: string, read: (envelope: Envelope, source: Source) => object): Format {
  return {
    name: "its own JSON",
    kind,
    read: ({ json, source }) => json?.kind === kind ? read(json, source) : undefined,
  };
}

/** A format that is neither XML nor JSON, told by its first lines. */
export function textFormat(
  name: string,
  matches: (source: Source) => boolean,
  read: (source: Source) => object,
): Format {
  return { name, read: ({ source, xml, json }) => !xml && !json && matches(source) ? read(source) : undefined };
}
