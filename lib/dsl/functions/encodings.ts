// Functions of the bytes of a string: base64, hex and hashes.
import type * as Crypto from "node:crypto";
import { excerpt } from "../../errors/millrace-error.js";
import { refuse } from "../../values/operands.js";
import { require } from "../../packages.js";
import { ErrorValue } from "../../values/value.js";
import { bytesOf, fieldText } from "./arguments.js";
import type { Creator, FunctionDefinition, Implementation } from "./definition.js";

type Encoding = "base64" | "hex";

function encoding(name: Encoding): Implementation {
  return (value) => {
    if (value === undefined) return value;
    const bytes = bytesOf(fieldText(value) ?? value);
    return bytes?.toString(name) ?? refuse(`${name}_encode`, value);
  };
}

/** `Buffer.from` passes over what it cannot read, so the text is checked first. */
function decoding(name: Encoding, isValid: (text: string) => boolean): Implementation {
  return (value) => {
    if (value === undefined) return value;
    const text = fieldText(value);
    if (text === undefined) return refuse(`${name}_decode`, value);
    if (!isValid(text)) return new ErrorValue(`${excerpt(text)} is not valid ${name}`);
    return Buffer.from(text, name);
  };
}

function isBase64(text: string): boolean {
  const joined = text.replace(/[\r\n]/g, "");
  return joined.length % 4 === 0 && /^[A-Za-z\d+/]*={0,2}$/.test(joined);
}

function isHex(text: string): boolean {
  return text.length % 2 === 0 && /^[\da-f]*$/i.test(text);
}

function hashing(algorithm: string): Creator {
  return () => {
    const { hash } = require("node:crypto") as typeof Crypto;
    return (value) => {
      const data = typeof value === "string" && value.isWellFormed() ? value : bytesOf(value);
      return data === undefined ? refuse(algorithm, value) : hash(algorithm, data);
    };
  };
}

export const encodingFunctions: FunctionDefinition[] = [
  {
    name: "base64_encode",
    class: "string",
    arity: 1,
    help: "Writes a string or bytes in base64.",
    examples: [['base64_encode("mill")', '"bWlsbA=="']],
    call: encoding("base64"),
  },
  {
    name: "base64_decode",
    class: "string",
    arity: 1,
    help: "Reads padded base64 as bytes, of which `string` makes text. Anything else is an error.",
    examples: [['string(base64_decode("bWlsbA=="))', '"mill"']],
    call: decoding("base64", isBase64),
  },
  {
    name: "hex_encode",
    class: "string",
    arity: 1,
    help: "Writes a string or bytes as two hexadecimal digits for each byte.",
    examples: [['hex_encode("é!")', '"c3a921"']],
    call: encoding("hex"),
  },
  {
    name: "hex_decode",
    class: "string",
    arity: 1,
    help: "Reads pairs of hexadecimal digits as bytes, of which `string` makes text. Anything else is an error.",
    examples: [['string(hex_decode("c3a921"))', '"é!"']],
    call: decoding("hex", isHex),
  },
  {
    name: "md5",
    class: "hashing",
    arity: 1,
    help: "The MD5 digest of a string or bytes, in hexadecimal. For a number, use `md5(string(x))`.",
    examples: [['md5("abc")', '"900150983cd24fb0d6963f7d28e17f72"']],
    create: hashing("md5"),
  },
  {
    name: "sha1",
    class: "hashing",
    arity: 1,
    help: "The SHA-1 digest of a string or bytes, in hexadecimal.",
    examples: [['sha1("abc")', '"a9993e364706816aba3e25717850c26c9cd0d89d"']],
    create: hashing("sha1"),
  },
  {
    name: "sha256",
    class: "hashing",
    arity: 1,
    help: "The SHA-256 digest of a string or bytes, in hexadecimal.",
    examples: [['truncate(sha256("abc"), 16)', '"ba7816bf8f01cfea"']],
    create: hashing("sha256"),
  },
  {
    name: "sha512",
    class: "hashing",
    arity: 1,
    help: "The SHA-512 digest of a string or bytes, in hexadecimal.",
    examples: [['truncate(sha512("abc"), 16)', '"ddaf35a193617aba"']],
    create: hashing("sha512"),
  },
];
