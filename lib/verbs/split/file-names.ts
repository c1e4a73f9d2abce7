import { join } from "node:path";
import { excerpt, MillraceWarning } from "../../errors/millrace-error.js";
import { placeOf } from "../../records/origin.js";
import type { VerbContext } from "../../stream/verb.js";
import { textToBytes } from "../../text/utf8.js";

export interface FileNameOptions {
  readonly folder: string | undefined;
  readonly prefix: string;
  readonly suffix: string;
  readonly separator: string;
  readonly escape: boolean;
}

const NOT_PLAIN_IN_URL = /[^\w.~-]/gu;

/** What could lead out of the folder, or cannot be in a path. */
const NEVER_PLAIN = /[/\\\p{Cc}\p{Cs}]/gu;

/** The usual file systems of macOS and Windows take `Red` and `red` for one name. */
const FOLDS_CASE = process.platform === "darwin" || process.platform === "win32";

/** The paths of the files that `split` writes. */
export class FileNames {
  private readonly taken = new Set<string>();

  constructor(
    private readonly naming: FileNameOptions,
    private readonly context: VerbContext,
  ) {}

  numbered(number: number): string {
    return this.pathOf(String(number));
  }

  /**
   * Gives a group a path that no other has. Without this, the groups (`a_b`, `c`) and (`a`, `b_c`)
   * would share a file.
   */
  claim(values: readonly string[]): string {
    const middle = values.map((value) => this.escaped(value)).join(this.naming.separator);
    const wanted = this.pathOf(middle);
    let path = wanted;
    for (let copy = 2; this.taken.has(identityOf(path)); copy++) {
      path = this.pathOf(`${middle}~${copy}`);
    }
    this.taken.add(identityOf(path));
    if (path !== wanted) {
      const group = values.map(excerpt).join(", ");
      const reason = `split: the group ${group} goes to ${excerpt(path)}, since another has ${excerpt(wanted)}`;
      this.context.warn(new MillraceWarning("BAD_VALUE", reason, placeOf(this.context.origin)));
    }
    return path;
  }

  private pathOf(middle: string): string {
    const { folder, prefix, separator, suffix } = this.naming;
    const name = `${prefix}${separator}${middle}.${suffix}`;
    return folder === undefined ? name : join(folder, name);
  }

  private escaped(value: string): string {
    return value.replace(this.naming.escape ? NOT_PLAIN_IN_URL : NEVER_PLAIN, (character) =>
      character === " "
        ? "+"
        : textToBytes(character).toString("hex").toUpperCase().replace(/../g, "%$&"),
    );
  }
}

function identityOf(path: string): string {
  return FOLDS_CASE ? path.normalize().toLowerCase() : path;
}
