import { realpathSync } from "node:fs";
import { ioError } from "../errors/io-error.js";
import type { Sandbox, WorkerSandbox } from "../sandbox/gate.js";
import * as type from "./option-types.js";
import { checkOptions, isOptionBag, type OptionTable, type OptionType } from "./options.js";

/** The limits of a sandbox. Each has a default. */
export interface SandboxLimits {
  /** The steps that a program may take for one record, or in its `begin` or `end` blocks. Default: 10 million. */
  readonly steps?: number;
  /** What a program may make for one record or block, and what it may keep. Default: `"32M"`. */
  readonly memory?: number | string;
  /** The records that a stage may add, beyond 100 for each one that it is given. Default: 100,000. */
  readonly fanOut?: number;
}

const limitOptions = {
  steps: { type: type.positiveInteger, default: 10_000_000, help: "See `SandboxLimits`." },
  memory: { type: type.byteSize, default: "32M", help: "See `SandboxLimits`." },
  fanOut: { type: type.count, default: 100_000, help: "See `SandboxLimits`." },
  root: { type: type.path, internal: true, help: "The folder under which files may be opened." },
  worker: {
    type: type.programValue<WorkerSandbox>("an object", isOptionBag),
    internal: true,
    help: "What a worker of a cluster adds.",
  },
} satisfies OptionTable;

/** A switch on the command line. A program may give limits in place of `true`. */
export const sandbox: OptionType<boolean | SandboxLimits, Sandbox | undefined> = {
  parse: () => true,
  check(value) {
    if (value === false) return undefined;
    if (value !== true && !isOptionBag(value)) {
      throw type.mustBe("true, false or an object of limits", value);
    }
    const owner = { name: "limits", options: limitOptions };
    const { root, worker, ...limits } = checkOptions(owner, value === true ? {} : value);
    return {
      ...limits,
      ...(root !== undefined && { root: realFolder(root) }),
      ...(worker && { worker }),
    };
  },
};

function realFolder(path: string): string {
  try {
    return realpathSync.native(path);
  } catch (cause) {
    throw ioError(`use the folder ${path}`, undefined, cause);
  }
}
