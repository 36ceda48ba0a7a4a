/** An element of an XML document, as readers query it. Names match without regard to letter case or prefix. */
import { closest, show } from "../../base/text.ts";
import { lineOf, type Located, type Source } from "../source.ts";

/** A name without its namespace prefix. */
export function localName(name: string): string {
  return name.includes(":") ? name.slice(name.indexOf(":") + 1) : name;
}

function sameName(written: string, wanted: string): boolean {
  return written === wanted || (written.length === wanted.length && written.toLowerCase() === wanted.toLowerCase());
}

function isAmong(written: string, wanted: readonly string[]): boolean {
  for (let i = 0; i < wanted.length; i++) if (written === wanted[i]) return true;
  for (let i = 0; i < wanted.length; i++) if (sameName(written, wanted[i])) return true;
  return false;
}

function hint(name: string, known: readonly string[]): string {
  const match = closest(name, known);
  return match === undefined ? "" : ` Did you mean ${show(match)}?`;
}

function isBlank(value: string): boolean {
  const first = value.charCodeAt(0);
  return !(first > 32 && first < 127) && value.trim() === "";
}

const NONE: readonly XmlElement[] = [];

/** An element with its attributes, children and text. */
export class XmlElement implements Located {
  /** The text directly inside it, without the space around. */
  text = "";
  /** Where that text starts. */
  textOffset = 0;
  /** The pseudo-attributes of a `<?sluice ...?>` instruction directly inside it. */
  note: XmlElement | undefined = undefined;
  #children: XmlElement[] | undefined = undefined;

  /** `name` has no namespace prefix. `pairs` holds attribute names and values in turn. */
  constructor(
    readonly source: Source,
    readonly offset: number,
    readonly name: string,
    readonly pairs: readonly string[],
  ) {}

  /** The line of its start tag. */
  get line(): number {
    return lineOf(this);
  }

  /** The elements directly inside it. */
  get children(): readonly XmlElement[] {
    return this.#children ?? NONE;
  }

  /** Adds a child, while parsing. */
  append(child: XmlElement): void {
    if (this.#children) this.#children.push(child);
    else this.#children = [child];
  }

  /** Whether it has this name. */
  is(name: string): boolean {
    return sameName(this.name, name);
  }

  /** The value of an attribute, without the space around it. */
  attribute(name: string): string | undefined {
    const { pairs } = this;
    for (let i = 0; i < pairs.length; i += 2) if (pairs[i] === name) return pairs[i + 1];
    for (let i = 0; i < pairs.length; i += 2) if (sameName(pairs[i], name)) return pairs[i + 1];
    return undefined;
  }

  /** The value of an attribute that must be present and not empty. */
  required(name: string): string {
    const value = this.attribute(name);
    if (value === undefined) this.fail(`<${this.name}> lacks the attribute ${show(name)}. Add ${name}="...".`);
    return !isBlank(value) ? value : this.fail(`<${this.name}> has an empty ${show(name)}. Give it a value.`);
  }

  /** The children of this name. */
  all(name: string): XmlElement[] {
    return this.children.filter((child) => child.is(name));
  }

  /** The child that has one of these names, if any. A second one is an error, as it would be left unread. */
  child(...names: string[]): XmlElement | undefined {
    let found: XmlElement | undefined;
    for (const child of this.children) {
      if (!isAmong(child.name, names)) continue;
      if (found) child.fail(`<${this.name}> already has a <${found.name}>, on line ${found.line}. Keep one of them.`);
      found = child;
    }
    return found;
  }

  /** Like {@link XmlElement.child}, where there must be one. */
  requiredChild(...names: string[]): XmlElement {
    return this.child(...names) ?? this.fail(`<${this.name}> has no <${names.join("> or <")}> element. Add one.`);
  }

  /** Warns of any text, and of every attribute and child that is not listed, since a misspelt one would change the model unseen. */
  expect(attributes: readonly string[], children: readonly string[]): void {
    for (let i = 0; i < this.pairs.length; i += 2) {
      const name = this.pairs[i];
      if (isAmong(name, attributes) || /^(xmlns|xml:|xsi:)/.test(name)) continue;
      // An attribute of another namespace is another tool's own, unless it has the name of one of ours.
      if (name.includes(":") && !isAmong(localName(name), attributes)) continue;
      this.warn(() =>
        `The attribute ${show(name)} of <${this.name}> is unknown, and ignored.${hint(name, attributes)}`
      );
    }
    if (this.text !== "" && !isBlank(this.text)) {
      this.source.warn(
        `The text ${show(this.text)} in <${this.name}> is ignored. Check for a misplaced < or >.`,
        this.textOffset,
      );
    }
    if (!this.#children) return;
    for (const child of this.#children) {
      if (isAmong(child.name, children)) continue;
      child.warn(() =>
        `The element <${child.name}> in <${this.name}> is unknown, and ignored.${hint(child.name, children)}`
      );
    }
  }

  /** Throws a `FileError` at this element. */
  fail(message: string): never {
    return this.source.fail(message, this.offset);
  }

  /** Records a warning at this element. */
  warn(message: string | (() => string)): void {
    this.source.warn(message, this.offset);
  }
}
