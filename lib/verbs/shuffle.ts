import { verb } from "../stream/verb.js";
import { sortingBy } from "./shared/holding.js";

export const shuffle = verb({
  name: "shuffle",
  summary: "Puts the records in random order. The order repeats under a seed.",
  example: "shuffle",
  holds: "all records",
  options: {},
  // Sorting by random keys also works on disk, which swapping rows does not.
  splits: () => ({ whole: "draws random numbers" }),
  create: (_, context) => sortingBy(context, () => context.random()),
});
