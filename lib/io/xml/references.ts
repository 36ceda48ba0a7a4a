/** Character references and the five predefined entities. No other entity is ever expanded. */
import { show } from "../../base/text.ts";
import type { Source } from "../source.ts";

const ENTITIES = new Map([["amp", "&"], ["lt", "<"], ["gt", ">"], ["quot", '"'], ["apos", "'"]]);

function character(reference: string): string | undefined {
  if (!/^#(\d+|x[\da-f]+)$/i.test(reference)) return ENTITIES.get(reference);
  const code = Number(`0${reference.slice(1)}`);
  return code > 0 && code <= 0x10ffff && (code < 0xd800 || code > 0xdfff) ? String.fromCodePoint(code) : undefined;
}

/** `raw`, which stands at `offset`, with its references replaced. */
export function resolveReferences(raw: string, source: Source, offset: number): string {
  if (!raw.includes("&")) return raw;
  return raw.replace(/&(?:([^\s&;]{1,40});)?/g, (whole, reference: string | undefined, index: number) => {
    if (reference === undefined) source.fail('A lone "&" is not allowed in XML. Write it as &amp;.', offset + index);
    return character(reference) ?? source.fail(
      `The reference ${show(whole)} is unknown, and entities are never expanded or fetched. Write out its text.`,
      offset + index,
    );
  });
}
