/** What a line of the format table is made of. */
import type { Document } from "../../io/document.ts";
import type { XmlElement } from "../../io/xml/element.ts";
import type { LoadOptions } from "./options.ts";

/** One kind of file. */
export interface Format {
  /** Its name in the list of formats that an error gives. */
  readonly name: string;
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
