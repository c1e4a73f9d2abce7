// What the WebAssembly kernel gains: the same command on one thread, with and without it.
import { dataFolder } from "../data.js";
import { cost, MILLRACE, race, table, times } from "../measure.js";

const WITHOUT_WEBASSEMBLY = "--import=data:text/javascript,delete globalThis.WebAssembly";

const JOBS = {
  csv: ["--csv", "cat", "orders.csv"],
  "quoted csv": ["--csv", "cut", "-o", "-f", "name,k", "quoted.csv"],
  put: ["--csv", "put", "$y = $k + $quantity / $rate", "orders.csv"],
  "csv to jsonl": ["--icsv", "--ojsonl", "cat", "orders.csv"],
  "nested jsonl": ["--jsonl", "filter", '$req["method"] == "GET"', "log.jsonl"],
  dkvp: ["cat", "orders.dkvp"],
};

export function kernel({ records, runs }) {
  const files = new Set(Object.values(JOBS).map((words) => words.at(-1)));
  const cwd = dataFolder(records, [...files]);
  const [node, ...script] = MILLRACE;
  const row = table("One thread", "JavaScript alone", "With the kernel", "Speed-up");
  for (const [name, words] of Object.entries(JOBS)) {
    const command = [...script, "--threads", "1", ...words];
    const commands = [
      [node, WITHOUT_WEBASSEMBLY, ...command],
      [node, ...command],
    ];
    const [plain, fast] = race(commands, { runs, cwd });
    row([name, cost(plain), cost(fast), times(plain.seconds / fast.seconds)]);
  }
}
