import { execFileSync, spawnSync } from "node:child_process";
import { closeSync, openSync } from "node:fs";
import { fileURLToPath } from "node:url";

export const MILLER = ["mlr"];
export const MILLRACE = [
  process.execPath,
  fileURLToPath(new URL("../dist/cli.js", import.meta.url)),
];

/** V8 sizes its young generation as a run goes on, so "the same memory" allows for this much more. */
export const MAX_EXTRA_MEGABYTES = 40;

/** The command that runs a script of bench/jobs. */
export function job(script, ...words) {
  return [
    process.execPath,
    fileURLToPath(new URL(`jobs/${script}`, import.meta.url)),
    ...words.map(String),
  ];
}

export function outputOf([program, ...words], cwd) {
  return execFileSync(program, words, { cwd, encoding: "utf8" });
}

/** Runs a command once, and gives its seconds by the wall clock and its peak resident megabytes. */
export function measure(command, { cwd, output = "/dev/null" } = {}) {
  const file = openSync(output, "w");
  const start = performance.now();
  const { status, stderr, error } = spawnSync("/usr/bin/time", ["-f", "%M", ...command], {
    cwd,
    env: { ...process.env, MLRRC: "__none__" },
    stdio: ["ignore", file, "pipe"],
    encoding: "utf8",
  });
  const seconds = (performance.now() - start) / 1000;
  closeSync(file);
  if (status !== 0) throw new Error(`${command.join(" ")} failed: ${error ?? stderr}`);
  return { seconds, megabytes: Number(stderr.trim().split("\n").at(-1)) / 1024 };
}

/** Runs commands in turns, so that a busy spell hits them alike, and gives the best run of each. */
export function race(commands, { runs, ...options }) {
  const turns = Array.from({ length: runs }, () =>
    commands.map((command) => measure(command, options)),
  );
  return commands.map(
    (_, side) => turns.map((turn) => turn[side]).sort((a, b) => a.seconds - b.seconds)[0],
  );
}

/** Prints a Markdown table row by row, and notes in the exit status a row that misses its target. */
export function table(...headings) {
  const print = (cells) => console.log(`| ${cells.join(" | ")} |`);
  print([...headings, "Verdict"]);
  print([...headings, ""].map(() => "---"));
  return (cells, fault) => {
    print([...cells, fault || "ok"]);
    if (fault) process.exitCode = 1;
  };
}

export const cost = ({ seconds, megabytes }) =>
  `${seconds.toFixed(2)} s, ${megabytes.toFixed(0)} MB`;
export const times = (ratio) => `${ratio.toFixed(1)}x`;
export const percent = (share, digits = 0) => `${(100 * share).toFixed(digits)}%`;
