// Facts about files, the machine and the job.
import { statSync } from "node:fs";
import type * as Os from "node:os";
import { basename } from "node:path";
import { messageOf } from "../../errors/millrace-error.js";
import { checkFile, notAllowed, type Sandbox } from "../../sandbox/gate.js";
import { refuse } from "../../values/operands.js";
import { require } from "../../packages.js";
import { ErrorValue, Numeral, type Value } from "../../values/value.js";
import { fieldText } from "./arguments.js";
import type { Creator, FunctionDefinition, Implementation } from "./definition.js";

/** The release of Miller whose language this is. */
const MILLER_VERSION = "6.21.0";

/** For a function that tells something of the machine. */
function aboutHost(name: string, call: Implementation): Creator {
  return ({ settings }) => {
    if (settings.sandbox) throw notAllowed(`the function ${name}`);
    return call;
  };
}

function stat(value: Value, sandbox: Sandbox | undefined): Value {
  const path = fieldText(value);
  if (path === undefined) return refuse("stat", value);
  checkFile(path, sandbox);
  try {
    const stats = statSync(path);
    const mode = stats.mode & 0o777;
    return new Map<string, Value>([
      ["name", basename(path) || path],
      ["size", stats.size],
      ["mode", new Numeral(mode, false, `0${mode.toString(8)}`)],
      ["modtime", Math.floor(stats.mtimeMs / 1000)],
      ["isdir", stats.isDirectory()],
    ]);
  } catch (error) {
    return new ErrorValue(`stat: ${messageOf(error)}`);
  }
}

export const systemFunctions: FunctionDefinition[] = [
  {
    name: "next",
    class: "system",
    arity: 0,
    help: "In `millrace script`, makes the next record `$*` and gives true, as in `while (next()) { ... }`. At the end of the input it gives false. Anywhere else it gives an error value.",
    examples: [["is_error(next())", "true"]],
    // In a script the compiler takes the call over, since it must wait for the record.
    call: () => new ErrorValue("next() works only in a script"),
  },
  {
    name: "stat",
    class: "system",
    arity: 1,
    help: 'A map of a file\'s "name", "size" in bytes, "mode" in octal, "modtime" in seconds since 1970, and "isdir".',
    examples: [['stat(".")["isdir"]', "true"]],
    create:
      ({ settings }) =>
      (value) =>
        stat(value, settings.sandbox),
  },
  {
    name: "hostname",
    class: "system",
    arity: 0,
    help: "The name of this machine.",
    examples: [["typeof(hostname())", '"string"']],
    create: aboutHost("hostname", () => (require("node:os") as typeof Os).hostname()),
  },
  {
    name: "os",
    class: "system",
    arity: 0,
    help: 'The operating system, such as "linux", "darwin" or "windows".',
    examples: [["typeof(os())", '"string"']],
    create: aboutHost("os", () => (process.platform === "win32" ? "windows" : process.platform)),
  },
  {
    name: "version",
    class: "system",
    arity: 0,
    help: "The release of Miller whose language millrace follows.",
    examples: [["version()", '"6.21.0"']],
    call: () => MILLER_VERSION,
  },
];
