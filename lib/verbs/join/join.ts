import { badOption } from "../../errors/millrace-error.js";
import * as type from "../../options/option-types.js";
import { memoryLimitOf } from "../../sorting/row-store.js";
import { verb } from "../../stream/verb.js";
import { LeftInput, leftSource } from "./left-input.js";
import { Pairing } from "./pairing.js";
import { sortedJoin } from "./sorted.js";
import { splittingOf } from "./splitting.js";
import { unsortedJoin } from "./unsorted.js";
import { inputFormat } from "../shared/format-options.js";

/** The share of the memory limit that the table of left rows may take. */
const TABLE_SHARE = 3 / 4;

export const join = verb({
  name: "join",
  summary:
    "Pairs each record with those of another input, the left one, that have the same values in the join fields. A pair has the join fields, then the other left fields, then the other right ones.",
  example: "cut -f id,rate then join -j id --lk customer -f fixtures/orders.csv",
  holds: "all left records, unless the inputs are sorted",
  formatOption: { name: "leftFormat", side: "input" },
  options: {
    left: {
      type: leftSource,
      flag: "-f",
      required: true,
      help: "The left file. A program may also give any iterable, async iterable or stream of records.",
    },
    leftFormat: {
      type: inputFormat,
      help: "The format of the left file: its name, or `{ format }` with a reader's options. The default comes from the file's extension.",
    },
    on: {
      type: type.names,
      flag: "-j",
      help: "The join fields, by the names that they have in the output.",
    },
    leftOn: {
      type: type.names,
      flag: "-l",
      help: "The names of the join fields in the left records, if they differ.",
    },
    rightOn: {
      type: type.names,
      flag: "-r",
      help: "The names of the join fields in the right records, if they differ.",
    },
    leftFields: {
      type: type.names,
      flag: ["--lk", "--left-keep-field-names"],
      help: "Keeps only these left fields beside the join fields. With none, the left records only choose among the right ones.",
    },
    leftPrefix: {
      type: type.text,
      flag: "--lp",
      default: "",
      help: "Goes before the name of each left field that is not a join field.",
    },
    rightPrefix: {
      type: type.text,
      flag: "--rp",
      default: "",
      help: "Goes before the name of each right field that is not a join field. Of two fields with one name, the right value is kept.",
    },
    paired: {
      type: type.toggle,
      presets: { "--np": false },
      default: true,
      help: "Whether the pairs are passed on.",
    },
    unpairedLeft: {
      type: type.toggle,
      flag: "--ul",
      help: "Passes on the left records that have no partner.",
    },
    unpairedRight: {
      type: type.toggle,
      flag: "--ur",
      help: "Passes on the right records that have no partner.",
    },
    ignoreEmpty: {
      type: type.toggle,
      flag: "--ignore-empty",
      help: "Never pairs a record that has an empty join field.",
    },
    sorted: {
      type: type.toggle,
      flag: ["-s", "--sorted-input"],
      presets: { "-u": false },
      help: "Whether both inputs are sorted as text by the join fields, so that the left one need not fit in memory.",
    },
  },
  splits: splittingOf,
  fileOption: "left",
  create(options, context) {
    const on = options.on ?? options.leftOn ?? options.rightOn;
    if (!on) throw badOption("join: on (-j) is required");
    const fields = { on, leftOn: options.leftOn ?? on, rightOn: options.rightOn ?? on };
    if (fields.leftOn.length !== on.length || fields.rightOn.length !== on.length) {
      throw badOption("join: on (-j), leftOn (-l) and rightOn (-r) must name equally many fields");
    }
    if (!options.paired && !options.unpairedLeft && !options.unpairedRight) {
      throw badOption(
        "join: without the pairs (--np), unpairedLeft (--ul) or unpairedRight (--ur) is required",
      );
    }

    const pairing = new Pairing({ ...options, ...fields });
    const left = new LeftInput(options.left, options.leftFormat ?? {}, fields.leftOn, context.host);
    const { settings } = context;
    // A join that is split among threads never spills: each record must be joined as it comes, and
    // the left file is small then anyway.
    const spills = (size: number): boolean =>
      size > memoryLimitOf(settings) * TABLE_SHARE && splittingOf(options, settings) !== "records";
    const logic = options.sorted
      ? sortedJoin(left, pairing, context)
      : unsortedJoin(left, pairing, spills, context);
    return Object.assign(logic, { fieldsRequired: fields.rightOn, alwaysWarnsOfMissing: true });
  },
});
