import { badOption } from "../../../errors/millrace-error.js";
import { isUrl } from "../../../io/http/url.js";
import * as type from "../../../options/option-types.js";
import type { OptionTable, OptionType } from "../../../options/options.js";

const urlPrefix: OptionType<string> = {
  ...type.text,
  placeholder: "url",
  check(value) {
    if (typeof value === "string" && isUrl(value) && URL.canParse(value)) return value;
    throw badOption("must be an http or https URL");
  },
};

const urlPrefixes: OptionType<readonly string[]> = {
  ...type.listOf(urlPrefix),
  placeholder: "url",
  parse: (word) => [word],
};

/** The options of `startWorker`, which are also the flags of `millrace worker`. */
export const workerOptions = {
  url: {
    type: { ...type.text, placeholder: "url" },
    flag: "--cluster",
    required: true,
    help: "The URL of the queue: `redis://`, `rediss://` or `postgres://`.",
  },
  root: {
    type: { ...type.path, placeholder: "folder" },
    flag: "--root",
    help: "The folder under which jobs may read and write. It must have the same path on all machines.",
  },
  urlPrefixes: {
    type: urlPrefixes,
    flag: "--url-prefix",
    repeats: true,
    default: [],
    help: "An `http` or `https` URL under which jobs may read. It may be given several times.",
  },
  threads: {
    type: type.positiveInteger,
    flag: "--threads",
    help: "How many parts it works on at once. The default is the number of cores.",
  },
} satisfies OptionTable;
