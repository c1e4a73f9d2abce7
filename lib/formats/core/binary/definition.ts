// What the definition of a binary format has, beside that of a text format.
import type { Checked, OptionTable } from "../../../options/options.js";
import type { CommonReadOptions } from "../reading/read-options.js";
import type { ReadContext, ReaderDefinition, Scanner } from "../reading/reader-definition.js";
import type { BinaryReader } from "./binary-reader.js";

declare module "../format.js" {
  interface Format {
    /** A format that is not text has this, with the name that messages give it. */
    readonly binary?: { readonly title: string };
  }
}

declare module "../reading/reader-definition.js" {
  interface ReaderDefinition<T> {
    /** A binary format has this in place of a scanner. It is called once for each input. */
    open?(options: Checked<T> & CommonReadOptions, context: ReadContext): BinaryReader;
  }
}

export type BinaryReaderDefinition<T extends OptionTable = OptionTable> = ReaderDefinition<T> &
  Required<Pick<ReaderDefinition<T>, "open">>;

export function noScanner(): Scanner {
  throw new Error("a binary format has no scanner");
}
