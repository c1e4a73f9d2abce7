// What a number of time since the epoch may count.
import * as type from "../../options/option-types.js";

export const PER_SECOND = { seconds: 1, milliseconds: 1e3, microseconds: 1e6, nanoseconds: 1e9 };

export type EpochUnit = keyof typeof PER_SECOND;

export const epochUnit = type.choice(["seconds", "milliseconds", "microseconds", "nanoseconds"]);
