import { endianness } from "node:os";

/** The room that a long record needed is given back. */
const MAX_SPARE = 1 << 18;

/** Gives text as an array of its codes, which a loop reads faster than a string. */
export class CodeUnits {
  private units = new Uint16Array(1);

  /** The array is valid until the next call. It has a 0 after the text, and rubbish after that. */
  of(text: string): Uint16Array {
    const room = this.units.length;
    if (room <= text.length || room > text.length + MAX_SPARE) {
      this.units = new Uint16Array(text.length + 1 + Math.min(text.length, MAX_SPARE / 2));
    }
    const { units } = this;
    const bytes = Buffer.from(units.buffer, 0, 2 * text.length);
    bytes.write(text, "utf16le");
    if (endianness() === "BE") bytes.swap16();
    units[text.length] = 0;
    return units;
  }
}

export function codesOf(text: string): Uint16Array {
  return Uint16Array.from({ length: text.length }, (_, at) => text.charCodeAt(at));
}

/** Whether some codes stand at a position. Codes without a 0 cannot match past the text. */
export function hasCodesAt(units: Uint16Array, codes: Uint16Array, at: number): boolean {
  for (let index = 0; index < codes.length; index++) {
    if (units[at + index] !== codes[index]) return false;
  }
  return true;
}
