import { excerpt, MillraceError } from "../../../errors/millrace-error.js";
import { binaryFormatOf, describeBinary } from "../../../io/signatures.js";

const SHOWN_BYTES = 40;

/** The error for an input that does not start as its format does. */
export function wrongFormat(head: Buffer, expected: string): MillraceError {
  const format = binaryFormatOf(head);
  if (format !== undefined) {
    const { name, hint } = describeBinary(head, format);
    return new MillraceError("WRONG_FORMAT", `the input is ${name}, and not ${expected}`, { hint });
  }
  const start = excerpt(head.toString("utf8", 0, SHOWN_BYTES));
  const sign = head.length === 0 ? "it is empty" : `it starts with ${start}`;
  return new MillraceError("WRONG_FORMAT", `the input is not ${expected}: ${sign}`);
}
