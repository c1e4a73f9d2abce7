import type { VerbContext } from "../../stream/verb.js";

/** What a running program needs of its verb, or of the REPL. */
export type ProgramContext = Pick<
  VerbContext,
  | "settings"
  | "random"
  | "origin"
  | "host"
  | "emit"
  | "print"
  | "warn"
  | "notNumber"
  | "pathsBeingRead"
>;
