import { verb } from "../stream/verb.js";
import { ranking } from "./shared/holding.js";

export const tac = verb({
  name: "tac",
  summary: "Reverses the order of the records.",
  example: "tac",
  holds: "all records",
  options: {},
  create(_, context) {
    let rank = 0;
    return ranking(context, () => --rank);
  },
});
