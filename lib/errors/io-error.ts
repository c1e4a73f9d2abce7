import { getSystemErrorMap } from "node:util";
import { messageOf, MillraceError } from "./millrace-error.js";

/** A failure of the system, as in "orders.csv: cannot read: no such file or directory". */
export function ioError(action: string, file: string | undefined, cause: unknown): MillraceError {
  if (cause instanceof MillraceError) return cause;
  return new MillraceError("IO_FAILED", `cannot ${action}: ${explain(cause)}`, { file, cause });
}

function explain(cause: unknown): string {
  const { code, errno = 0, syscall } = Object(cause) as NodeJS.ErrnoException;
  if (code === "EISDIR") return "it is a folder";
  const description = syscall === undefined ? undefined : getSystemErrorMap().get(errno)?.[1];
  return description ?? messageOf(cause);
}
