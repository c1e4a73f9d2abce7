import * as type from "../../options/option-types.js";
import type { OptionTable, OptionType } from "../../options/options.js";
import { settingOptions } from "../../stream/settings.js";

const globs: OptionType<string | readonly string[], readonly string[]> = {
  placeholder: "glob",
  parse: (word) => [word],
  check: (value) => type.listOf(type.separator).check([value].flat()),
};

export const followOptions = {
  from: {
    type: type.choice(["start", "end"]),
    flag: "--follow-from",
    default: "start",
    help: "Where to begin in followed files that exist already, unless a checkpoint says.",
  },
  exclude: {
    type: globs,
    flag: "--follow-exclude",
    repeats: true,
    default: [],
    help: "Globs for files that are not to be followed. One without a slash is matched against the name alone.",
  },
  checkpoint: {
    type: type.path,
    flag: "--checkpoint",
    help: "A file that notes which lines have reached the output, so that a restart goes on after them, also after a crash.",
  },
  checkpointEvery: {
    type: type.duration,
    flag: "--checkpoint-every",
    default: 1000,
    help: "How often to save the checkpoint, in milliseconds or as text such as `5s`.",
  },
  interval: {
    type: type.duration,
    flag: "--follow-interval",
    default: 100,
    help: "How often to look for new lines, in milliseconds or as text such as `1s`.",
  },
  signal: settingOptions.signal,
  onWarning: settingOptions.onWarning,
} satisfies OptionTable;

export const stopOptions = {
  drain: {
    type: type.toggle,
    default: true,
    presets: { "--no-drain": false },
    help: "Whether a stop first reads all the lines written so far and closes the open windows. If not, those are left to the next start from the checkpoint.",
  },
} satisfies OptionTable;

/** A name that is being followed. */
export interface FollowedPath {
  /** The path as it was given, or as a glob found it. */
  readonly path: string;
  /** The bytes that are yet to be read, in the file and in those that it was rotated to. */
  readonly bytesBehind: number;
}
