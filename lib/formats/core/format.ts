/** What is true of a format for reading and writing alike. */
export interface Format {
  /** As in `--icsv`, `-i csv` and `{ format: "csv" }`. */
  readonly name: string;
  /** Other names for it on the command line. */
  readonly aliases?: readonly string[];
  /** Its letter in flags such as `--c2j`. */
  readonly letter?: string;
  /** The endings of file names that mean this format, the usual one first. */
  readonly extensions: readonly string[];
  /** Whether it can hold maps and arrays. If not, they are flattened. */
  readonly nests?: boolean;
  /** It is there for a format that is not text. `title` names it in messages. */
  readonly binary?: { readonly title: string };
  /** What stands between the items of an array of scalars, if that is written as one field. */
  readonly listSeparator?: string;
  /** Whether floats that were read from text, and not assigned since, are exempt from `floatFormat`. */
  readonly keepsFloatsAsRead?: boolean;
}

/** Whether a format tells numbers from strings itself, as JSON does. */
export function isTyped(format: Format): boolean {
  return format.nests === true || format.binary !== undefined;
}
