import { verb } from "../stream/verb.js";

export const nothing = verb({
  name: "nothing",
  summary: "Drops every record, for a chain that is run only for what it writes or prints.",
  example: "nothing",
  options: {},
  splits: () => "records",
  create: () => ({ row: () => undefined }),
});
