// The tools that turn bytes into hexadecimal and back.
import { excerpt, MillraceError } from "../../errors/millrace-error.js";
import * as type from "../../options/option-types.js";
import { byteTool } from "./converter.js";

const BYTES_PER_LINE = 16;
const FULL_WIDTH = 51;
const LONGEST_WORD = "0xff".length;

export const hex = byteTool({
  name: "hex",
  summary: "Shows bytes in hexadecimal, with their offsets and as text.",
  example: "hex -r",
  namesFiles: true,
  options: { raw: { type: type.toggle, flag: "-r", help: "Leaves out the offsets and the text." } },
  create({ raw }) {
    let offset = 0;
    return (text, isLast) => {
      const end = isLast ? text.length : text.length - (text.length % BYTES_PER_LINE);
      let output = "";
      for (let at = 0; at < end; at += BYTES_PER_LINE, offset += BYTES_PER_LINE) {
        const bytes = text.slice(at, at + BYTES_PER_LINE);
        output += `${raw ? digitsOf(bytes) : fullLine(bytes, offset)}\n`;
      }
      return { output, rest: text.slice(end) };
    };
  },
});

function digitsOf(bytes: string): string {
  let digits = "";
  for (let at = 0; at < bytes.length; at++) {
    const endsGroup = at % 4 === 3 && at < BYTES_PER_LINE - 1;
    digits += bytes.charCodeAt(at).toString(16).padStart(2, "0") + (endsGroup ? "  " : " ");
  }
  return digits.padEnd(FULL_WIDTH);
}

function fullLine(bytes: string, offset: number): string {
  const place = offset.toString(16).padStart(8, "0");
  return `${place}: ${digitsOf(bytes)}|${bytes.replace(/[^ -~]/g, ".")}|`;
}

export const unhex = byteTool({
  name: "unhex",
  summary: "Turns hexadecimal numbers, with white space between them, into bytes.",
  options: {},
  create: () => (text, isLast) => {
    const words = text.split(/\s+/);
    const mayGoOn = !isLast && words[words.length - 1].length <= LONGEST_WORD;
    const rest = mayGoOn ? words.pop() : "";
    return { output: words.filter(Boolean).map(byteOf).join(""), rest };
  },
});

function byteOf(word: string): string {
  if (!/^(0x)?[\da-f]{1,2}$/i.test(word)) {
    throw new MillraceError("BAD_VALUE", `${excerpt(word)} is not a byte in hexadecimal`);
  }
  return String.fromCharCode(parseInt(word, 16));
}
