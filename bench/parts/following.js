// What following costs: against reading the same file plainly, and while its files are idle.
import { dataFolder } from "../data.js";
import {
  cost,
  job,
  MAX_EXTRA_MEGABYTES,
  measure,
  outputOf,
  percent,
  race,
  table,
} from "../measure.js";

const LEAST_SPEED = 0.8;

const IDLE_FILES = 1000;
const MAX_IDLE_SHARE = 0.02;
const MAX_DESCRIPTORS = 200;

export function following({ records, runs }) {
  const many = 5 * records;
  const row = table(`${many} records`, "Plainly", "Followed", "Speed", "Followed, a fifth of them");
  for (const file of ["log.jsonl", "orders.csv"]) {
    const cwd = dataFolder(many, [file]);
    const commands = ["plain", "follow"].map((way) => job("following.js", way, file));
    const sizes = commands.map((command) => outputOf(command, cwd));
    const [plain, followed] = race(commands, { cwd, runs });
    const short = measure(commands[1], { cwd: dataFolder(records, [file]) });
    const speed = plain.seconds / followed.seconds;
    const fault =
      (sizes[0] !== sizes[1] && "results differ") ||
      (speed < LEAST_SPEED && "too slow") ||
      (followed.megabytes > short.megabytes + MAX_EXTRA_MEGABYTES && "memory grows");
    row([file, cost(plain), cost(followed), percent(speed), cost(short)], fault);
  }
}

export function idle() {
  const output = outputOf(job("following.js", "idle", IDLE_FILES));
  const [share, descriptors, lines] = output.split(" ").map(Number);
  const fault =
    (lines !== IDLE_FILES && "lines are missing") ||
    (share > MAX_IDLE_SHARE && "too busy") ||
    (descriptors > MAX_DESCRIPTORS && "too many descriptors");
  const row = table("Idle files", "Share of a core", "Descriptors of the process");
  row([IDLE_FILES, percent(share, 1), descriptors], fault);
}
