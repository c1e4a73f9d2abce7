// What the checks for doubtful data cost on clean data. They cannot be turned off, and a few percent
// are lost in the swing of timings, so this counts their share of the samples in a CPU profile.
import { existsSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { dataFolder } from "../data.js";
import { job, measure, percent, table } from "../measure.js";
import { JOBS } from "./command.js";

const MAX_SHARE = 0.03;

/** The time in these modules counts with all that they call. */
const CHECKS = [
  "stream/watches/number-watch.js",
  "stream/watches/field-watch.js",
  "formats/core/reading/input-check.js",
  "formats/core/cleaning/footer.js",
  "formats/core/cleaning/totals.js",
  "formats/core/writing/error-values.js",
];

/** This one calls the comparison that it watches, so only its own time counts. */
const WRAPPER = "dsl/runtime/comparing.js";

const urlOf = (module) => new URL(`../../build/${module}`, import.meta.url);

export function checks({ records }) {
  const missing = [...CHECKS, WRAPPER].find((module) => !existsSync(urlOf(module)));
  if (missing) throw new Error(`there is no module ${missing}`);
  const row = table("Job", "Share of the checks", "At most");
  for (const [name, { words }] of Object.entries(JOBS)) {
    const cwd = dataFolder(records, words);
    const path = join(cwd, "profile");
    measure(job("modules.js", "--threads", 1, "--cpuprofile", path, ...words), { cwd });
    const share = shareOfChecks(JSON.parse(readFileSync(path, "utf8")));
    rmSync(path);
    row([name, percent(share, 1), percent(MAX_SHARE, 1)], share > MAX_SHARE && "too costly");
  }
}

function shareOfChecks({ nodes }) {
  const byId = new Map(nodes.map((node) => [node.id, node]));
  const checkUrls = new Set(CHECKS.map((module) => urlOf(module).href));
  const samplesOf = ({ callFrame: { url }, hitCount, children = [] }, isCalledByCheck) => {
    const isCheck = isCalledByCheck || checkUrls.has(url);
    const own = isCheck || url === urlOf(WRAPPER).href ? hitCount : 0;
    return children.reduce((sum, id) => sum + samplesOf(byId.get(id), isCheck), own);
  };
  return samplesOf(nodes[0], false) / samplesOf(nodes[0], true);
}
