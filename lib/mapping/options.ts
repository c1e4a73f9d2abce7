import { rejectsFile } from "../formats/core/reading/rejects-file.js";
import * as type from "../options/option-types.js";
import type { OptionTable } from "../options/options.js";
import { settingOptions } from "../stream/settings.js";

/** The options of `map`, `flatMap` and `validate`. */
export const mapOptions = {
  concurrency: {
    type: type.positiveInteger,
    default: 1,
    help: "How many calls of an async function may be in flight at once.",
  },
  skipBadRecords: {
    type: type.yesOrNo,
    help: "Goes on after a record that fails, and reports it as the event `badRecord`.",
  },
  rejects: {
    type: rejectsFile,
    help: "Skips records that fail, and writes each to this file as a JSON line of `file`, `line`, `field`, `reason` and `text`.",
  },
  onBadRecord: settingOptions.onBadRecord,
  onWarning: settingOptions.onWarning,
  signal: settingOptions.signal,
} satisfies OptionTable;
