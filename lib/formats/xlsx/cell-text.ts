// Text in cells, in which `_x0007_` stands for a character that XML cannot hold.
import { tooLarge } from "../core/binary/damage.js";

const ESCAPE = /_x([\da-f]{4})_/gi;

// eslint-disable-next-line no-control-regex -- These are the characters that XML cannot hold.
const SPECIAL = /[&<>"\r\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]|_(?=x[\dA-Fa-f]{4})/g;

const REFERENCES: Partial<Record<string, string>> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "\r": "&#13;",
};

export function withoutEscapes(text: string): string {
  if (!text.includes("_x")) return text;
  const decode = (_: string, hex: string): string => String.fromCharCode(parseInt(hex, 16));
  return text.replace(ESCAPE, decode).toWellFormed();
}

export function asXml(text: string): string {
  return text.replace(SPECIAL, (character) => {
    const hex = character.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0");
    return REFERENCES[character] ?? `_x${hex}_`;
  });
}

/** Gathers a string, which may come in runs of different styles. Phonetic guides are left out. */
export class TextGatherer {
  wantsText = false;
  private gathered = "";
  private isPhonetic = false;

  constructor(private readonly maxLength: number) {}

  /** Follows the elements inside a string or a cell. */
  enter(element: string, isOpen: boolean): void {
    if (element === "v" || element === "t") this.wantsText = isOpen && !this.isPhonetic;
    else if (element === "rPh") this.isPhonetic = isOpen;
  }

  text(text: string): void {
    this.gathered += text;
    if (this.gathered.length > this.maxLength) {
      throw tooLarge(`a cell is longer than ${this.maxLength}`);
    }
  }

  take(): string {
    const { gathered } = this;
    this.gathered = "";
    return gathered;
  }
}
