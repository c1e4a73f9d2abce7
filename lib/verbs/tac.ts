import { verb } from "../stream/verb.js";
import { sortingBy } from "./shared/holding.js";

export const tac = verb({
  name: "tac",
  summary: "Reverses the order of the records.",
  example: "tac",
  holds: "all records",
  options: {},
  create(_, context) {
    let key = 0;
    return sortingBy(context, () => --key);
  },
});
