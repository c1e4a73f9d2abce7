import { excerpt, MillraceError } from "../../../errors/millrace-error.js";
import { checkDepth, isCollection, type Value } from "../../../values/value.js";

/** Binary formats hold only Unicode text, and replacing the bytes that are not would lose them. */
export function checkUtf8(value: Value, field: string, depth = 0): void {
  if (typeof value === "string" && !value.isWellFormed()) {
    const reason = `the field ${excerpt(field)} holds bytes that are not UTF-8`;
    throw new MillraceError("BAD_ENCODING", reason, {
      field,
      hint: "Name the input's encoding, as in --encoding windows-1252 (encoding).",
    });
  }
  if (!isCollection(value)) return;
  checkDepth(depth);
  for (const [key, inner] of value.entries()) {
    checkUtf8(key, field);
    checkUtf8(inner, field, depth + 1);
  }
}
