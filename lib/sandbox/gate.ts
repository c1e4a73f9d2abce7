// What a sandboxed stage may open. The code that opens files calls these checks, so a verb that
// reads or writes through that code is covered without knowing of the sandbox.
import { lstatSync, realpathSync } from "node:fs";
import { basename, dirname, isAbsolute, join, relative, sep } from "node:path";
import { unescape } from "node:querystring";
import { excerpt, MillraceError } from "../errors/millrace-error.js";

/** The limits of a sandbox. It is plain data, so that it can travel to a worker as JSON. */
export interface Sandbox {
  /** The steps that a program may take for one record, or in its `begin` or `end` blocks. */
  readonly steps: number;
  /** The bytes of values that a program may make for one record, and that it may keep. */
  readonly memory: number;
  /** The records that a stage may add, beyond an allowance for each one that it is given. */
  readonly fanOut: number;
  /** The real path of the one folder under which files may be opened. Without it, none may. */
  readonly root?: string;
  /** It is set in a worker of a cluster, whose verbs run on threads that can be ended at any time. */
  readonly worker?: WorkerSandbox;
}

export interface WorkerSandbox {
  /** The prefixes under which URLs may be read. */
  readonly urls: readonly string[];
  /** The coordinator's `TZ` and the zone of its system, which stand in for the worker's. */
  readonly zones: { readonly tz?: string; readonly system: string };
}

export function notAllowed(action: string): MillraceError {
  return new MillraceError("SHELL_NOT_ALLOWED", `the sandbox does not allow ${action}`);
}

export function limitExceeded(reason: string, limit: keyof Sandbox): MillraceError {
  const hint = `A program can raise this limit with the option sandbox: { ${limit} }.`;
  return new MillraceError("LIMIT_EXCEEDED", reason, { hint });
}

/** Guards a file whose name came from an expression, a flag or an option of a verb. */
export function checkFile(path: string, sandbox: Sandbox | undefined): void {
  if (!sandbox || (sandbox.root !== undefined && isUnder(sandbox.root, path))) return;
  // The message is the same whether or not the file exists, so that it tells nothing of the host.
  const where = sandbox.root === undefined ? "" : ", which is outside its folder";
  throw notAllowed(`opening ${excerpt(path)}${where}`);
}

/** Guards an input or the output of the job itself, which only a root folder restricts. */
export function checkOwnFile(path: string, sandbox: Sandbox | undefined): void {
  if (sandbox?.root !== undefined) checkFile(path, sandbox);
}

let sandboxBeingParsedFor: Sandbox | undefined;

/**
 * Some options read a file as they are parsed, as `put -f` does, and have no access to the
 * settings. Parsing is synchronous, so the sandbox is kept in a variable for them while it lasts.
 */
export function parseUnder<Result>(sandbox: Sandbox | undefined, parse: () => Result): Result {
  const outer = sandboxBeingParsedFor;
  sandboxBeingParsedFor = sandbox ?? outer;
  try {
    return parse();
  } finally {
    sandboxBeingParsedFor = outer;
  }
}

/** Guards a file that is read while options are parsed; see `parseUnder`. */
export function checkFileOfOption(path: string): void {
  checkFile(path, sandboxBeingParsedFor);
}

/**
 * Whether a parser may check if a file exists. In a sandbox, that would tell something about the
 * host.
 */
export function mayLookForFiles(): boolean {
  return sandboxBeingParsedFor === undefined;
}

/** Whether a URL lies under one of some prefixes, whatever its credentials and its query. */
export function isUnderUrl(prefixes: readonly string[], url: URL): boolean {
  // A server may undo the escapes before it follows "..", or drop what comes after a ";".
  const climbs = unescape(url.pathname)
    .split(/[/\\]/)
    .some((name) => /^\.\.(;|$)/.test(name));
  return (
    !climbs &&
    prefixes.some((prefix) => {
      const { origin, pathname } = new URL(prefix);
      const folder = pathname.endsWith("/") ? pathname : `${pathname}/`;
      return url.origin === origin && `${url.pathname}/`.startsWith(folder);
    })
  );
}

/** Whether a path leads into a folder, given by its real path, once links are followed. */
export function isUnder(root: string, path: string): boolean {
  const real = realPathOf(path);
  if (real === undefined) return false;
  const way = relative(root, real);
  return way.split(sep)[0] !== ".." && !isAbsolute(way);
}

/** Where a path leads once links are followed, even if the file is yet to be made. */
function realPathOf(path: string): string | undefined {
  try {
    // Only the native form takes `link/..` to the folder that the system would open.
    if (lstatSync(path, { throwIfNoEntry: false })) return realpathSync.native(path);
  } catch {
    // A link that leads nowhere is refused, since writing to it would create its target.
    return undefined;
  }
  const [folder, name] = [dirname(path), basename(path)];
  const realFolder = folder === path || name === ".." ? undefined : realPathOf(folder);
  return realFolder && join(realFolder, name);
}
