import * as type from "../options/option-types.js";
import type { Checked, OptionTable } from "../options/options.js";

/** The options of `parallel`, which are also main flags of the command. */
export const threadOptions = {
  threads: {
    type: type.positiveInteger,
    flag: "--threads",
    help: "How many threads may work on input files, with the calling one. The default is the number of cores. Small inputs take one.",
  },
  partSize: {
    type: type.byteSize,
    flag: "--part-size",
    help: "The size, such as `8M`, of the parts that files are cut in. Giving it splits even a small input. By default it follows from the job and the size of the input.",
  },
  outputDir: {
    type: { ...type.path, placeholder: "folder" },
    flag: "--output-dir",
    help: "A new or empty folder in which each part of the output becomes a file of its own. `manifest.json` comes last and lists them.",
  },
} satisfies OptionTable;

export type ThreadOptions = Checked<typeof threadOptions>;
