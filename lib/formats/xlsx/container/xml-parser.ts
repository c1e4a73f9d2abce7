// A streaming parser for the plain XML inside workbooks. It is several times as fast as a general
// one, since it makes no object for a tag. It has no document types, and so no entity bombs.
import { MillraceError } from "../../../errors/millrace-error.js";
import { verify } from "../../core/binary/damage.js";

/** Names come without their namespace prefix. */
export interface XmlHandler {
  /** Text is passed over unless this is set. */
  readonly wantsText?: boolean;
  open(name: string, attributes: Attributes): void;
  close?(name: string): void;
  text?(text: string): void;
  /** A fast path, which may take whole elements from a place in the text. It gives where it stopped. */
  skim?(text: string, at: number): number;
}

/** They are good only during the call that is given them. */
export interface Attributes {
  get(name: string): string | undefined;
}

const SPACE = 0x20;
const BANG = 0x21;
const DOUBLE_QUOTE = 0x22;
const SINGLE_QUOTE = 0x27;
const SLASH = 0x2f;
const COLON = 0x3a;
const EQUALS = 0x3d;
const GREATER = 0x3e;
const QUESTION = 0x3f;

/** A cell holds 32,767 characters, so nothing in a workbook comes near this. */
const MAX_TOKEN_LENGTH = 4 << 20;

const UNFINISHED = -1;
const CDATA = "<![CDATA[";
const MALFORMED = "its XML is malformed";

const ENTITIES = new Map(Object.entries({ lt: "<", gt: ">", amp: "&", quot: '"', apos: "'" }));

export class XmlParser implements Attributes {
  private text = "";
  private depth = 0;
  private hasRoot = false;
  /** The start and end of the name, and of the value, of each attribute of the current tag. */
  private readonly bounds: number[] = [];
  private boundCount = 0;

  constructor(private readonly handler: XmlHandler) {}

  write(more: string): void {
    const { handler } = this;
    const text = (this.text = [this.text, more].join(""));
    let at = 0;
    while (at < text.length) {
      at = handler.skim?.(text, at) ?? at;
      const start = text.indexOf("<", at);
      if (start < 0) {
        if (!handler.wantsText) at = text.length;
        break;
      }
      if (start > at && handler.wantsText) handler.text?.(unescaped(text.slice(at, start)));
      at = start;
      const end = this.readMarkup(text, start);
      if (end === UNFINISHED) break;
      at = end;
    }
    this.text = text.slice(at);
    if (this.text.length > MAX_TOKEN_LENGTH) {
      throw new MillraceError(
        "LIMIT_EXCEEDED",
        `a tag or a text is longer than ${MAX_TOKEN_LENGTH}`,
      );
    }
  }

  end(): void {
    verify(this.hasRoot && this.depth === 0 && this.text === "", "its XML is cut off");
  }

  get(name: string): string | undefined {
    const { text, bounds } = this;
    for (let at = 0; at < this.boundCount; at += 4) {
      if (bounds[at + 1] - bounds[at] === name.length && text.startsWith(name, bounds[at])) {
        return unescaped(text.slice(bounds[at + 2], bounds[at + 3]));
      }
    }
    return undefined;
  }

  /** Gives where the markup that starts here ends. */
  private readMarkup(text: string, start: number): number {
    if (start + 1 === text.length) return UNFINISHED;
    const code = text.charCodeAt(start + 1);
    if (code === QUESTION) return after(text, "?>", start);
    if (code === BANG) return this.readDeclaration(text, start);
    return this.readTag(text, code === SLASH ? start + 2 : start + 1, code === SLASH);
  }

  private readDeclaration(text: string, start: number): number {
    if (text.startsWith("<!--", start)) return after(text, "-->", start + 4);
    if (text.length < start + CDATA.length) return UNFINISHED;
    if (!text.startsWith(CDATA, start)) {
      const reason = "the workbook declares a document type, which could expand without bounds";
      throw new MillraceError("UNSUPPORTED", reason);
    }
    const end = after(text, "]]>", start);
    if (end !== UNFINISHED && this.handler.wantsText) {
      this.handler.text?.(withLineFeeds(text.slice(start + CDATA.length, end - 3)));
    }
    return end;
  }

  private readTag(text: string, start: number, isClosing: boolean): number {
    let nameStart = start;
    let at = start;
    for (; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code <= SPACE || code === GREATER || code === SLASH) break;
      if (code === COLON) nameStart = at + 1;
    }
    const end = this.readAttributes(text, at);
    if (end === UNFINISHED) return end;
    verify(at > nameStart, MALFORMED);
    const name = text.slice(nameStart, at);
    if (!isClosing) {
      this.hasRoot = true;
      this.depth++;
      this.handler.open(name, this);
    }
    if (isClosing || text.charCodeAt(end - 2) === SLASH) {
      verify(--this.depth >= 0, MALFORMED);
      this.handler.close?.(name);
    }
    return end;
  }

  private readAttributes(text: string, start: number): number {
    const { bounds } = this;
    let count = 0;
    let nameStart = start;
    let nameEnd = start;
    for (let at = start; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === GREATER) {
        this.boundCount = count;
        return at + 1;
      }
      if (code === DOUBLE_QUOTE || code === SINGLE_QUOTE) {
        bounds[count++] = nameStart;
        bounds[count++] = nameEnd;
        bounds[count++] = ++at;
        while (at < text.length && text.charCodeAt(at) !== code) at++;
        bounds[count++] = at;
      } else if (code > SPACE && code !== EQUALS && code !== COLON) {
        if (at !== nameEnd) nameStart = at;
        nameEnd = at + 1;
      }
    }
    return UNFINISHED;
  }
}

function after(text: string, ending: string, from: number): number {
  const at = text.indexOf(ending, from);
  return at < 0 ? UNFINISHED : at + ending.length;
}

function unescaped(raw: string): string {
  const text = withLineFeeds(raw);
  return text.includes("&") ? text.replace(/&(#?\w{1,16});/g, expand) : text;
}

function withLineFeeds(text: string): string {
  return text.includes("\r") ? text.replace(/\r\n?/g, "\n") : text;
}

function expand(reference: string, name: string): string {
  const known = ENTITIES.get(name);
  if (known !== undefined) return known;
  const point = /^#(?:\d+|x[\da-f]+)$/i.test(name) ? Number(`0${name.slice(1)}`) : NaN;
  verify(point <= 0x10ffff, `its XML has the unknown entity ${reference}`);
  return String.fromCodePoint(point);
}
