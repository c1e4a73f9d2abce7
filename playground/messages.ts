// What the page and its worker tell each other.

export interface Job {
  readonly chain: string;
  /** Text from the editor, or a file that is read piece by piece. */
  readonly data: string | File;
  /** The name of the output format. */
  readonly format: string;
}

export interface Span {
  readonly from: number;
  readonly to: number;
}

export interface Problem {
  readonly severity: "error" | "warning" | "info";
  readonly message: string;
  readonly inChain?: Span;
  /** The line of the data, starting at 1. */
  readonly line?: number;
}

export interface Cell {
  readonly text: string;
  readonly number?: number;
}

/** The first records of a result. A row has no cell for a field that its record lacks. */
export interface Table {
  readonly columns: readonly string[];
  readonly rows: readonly (readonly (Cell | undefined)[])[];
  /** Whether these records have more fields than were kept. */
  readonly lacksColumns: boolean;
}

export interface Output {
  readonly file: File;
  /** The start of the file, unless its format is binary. */
  readonly text?: string;
  readonly isCut: boolean;
}

export interface Result {
  readonly problems: readonly Problem[];
  readonly inputFormat?: string;
  readonly commandLine?: string;
  readonly code?: string;
  readonly table?: Table;
  readonly recordCount?: number;
  /** What `print`, `dump` and their kin wrote. */
  readonly printed?: string;
  /** A job that failed has none. */
  readonly output?: Output;
}

export interface Entry {
  readonly name: string;
  readonly help: string;
  /** What follows the name, such as a flag's value or a function's number of arguments. */
  readonly detail?: string;
  readonly example?: string;
}

export interface FlagHelp {
  readonly flags: readonly string[];
  readonly placeholder?: string;
  readonly help: string;
  readonly choices?: readonly string[];
}

export interface VerbHelp extends Entry {
  readonly flags: readonly FlagHelp[];
}

/** What the definitions of the library say, for completion and help. */
export interface Catalog {
  readonly verbs: readonly VerbHelp[];
  readonly mainFlags: readonly FlagHelp[];
  readonly functions: readonly Entry[];
  readonly keywords: readonly Entry[];
  readonly formats: readonly string[];
}

export type Report =
  | { readonly kind: "catalog"; readonly catalog: Catalog }
  | { readonly kind: "fields"; readonly fields: readonly string[] }
  | { readonly kind: "progress"; readonly share: number }
  | { readonly kind: "result"; readonly result: Result };
