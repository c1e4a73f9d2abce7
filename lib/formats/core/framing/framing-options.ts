import * as type from "../../../options/option-types.js";
import type { OptionTable } from "../../../options/options.js";

/** The options for input in which a record is not simply a line. */
export const framingOptions = {
  framing: {
    type: type.choice(["lines", "octets", "chunks"]),
    flag: "--framing",
    default: "lines",
    help: "How messages are set apart: by line ends, by a count of bytes before each as in syslog over TCP, or with one in each chunk that is written, such as a datagram.",
  },
  multilineStart: {
    type: type.regex,
    flag: "--multiline-start",
    help: "A regex for the lines that start a record. Other lines, such as those of a stack trace, are added to the last field of the record before.",
  },
  multilineTimeout: {
    type: type.duration,
    flag: "--multiline-timeout",
    default: 1000,
    help: "How long a record from a stream or a followed file waits for more of its lines, in milliseconds or as text such as `5s`.",
  },
  multilineLimit: {
    type: type.byteSize,
    flag: "--multiline-limit",
    default: "1M",
    help: "The size past which no more lines are added to a record.",
  },
} satisfies OptionTable;
