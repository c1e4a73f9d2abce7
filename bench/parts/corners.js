// Every verb and format, and the regex, time and formatting functions, beside Miller.
import { execFileSync, spawnSync } from "node:child_process";
import { closeSync, openSync } from "node:fs";
import { join } from "node:path";
import { splitWords } from "../../build/command/words.js";
import { dataFolder } from "../data.js";
import { cost, MILLER, MILLRACE, race, table, times } from "../measure.js";

const VERBS = [
  "altkv",
  "bar -f quantity",
  "bootstrap",
  "bootstrap-ci -n 20 -f quantity",
  "case -u -f color",
  "cat -n -g shape",
  "check",
  "clean-whitespace",
  "count -g shape",
  "count-distinct -f index",
  "count-similar -g index",
  "cut -r -f ^c,e$",
  "decimate",
  "describe",
  "fill-down --all",
  "fill-empty",
  "filter '$flag == \"true\"'",
  "flatten",
  "format-values",
  "fraction -f quantity",
  "gap -n 100",
  "grep square",
  "group-by index",
  "group-like",
  "gsub -f color e X",
  "having-fields --at-least k",
  "head -n 1 -g index",
  "histogram -f quantity --lo 0 --hi 100 --nbins 20",
  "join -j index -f customers.csv",
  "json-parse -f k,rate",
  "json-stringify",
  "label a,b",
  "latin1-to-utf8",
  "least-frequent -f index",
  "merge-fields -a sum,max -f quantity,rate -o both",
  "most-frequent -f index",
  "nest --evar e -f color",
  "nest --ivar ';' -f k",
  "nothing",
  "put '$z = $k + 1'",
  "rank -f quantity",
  "regularize",
  "remove-empty-columns",
  "rename -r '^(.)a,\\1A'",
  "reorder -e -f k",
  "repeat -n 2",
  "reshape -i quantity,rate -o item,value",
  "reshape -s shape,rate",
  "sample -k 2 -g index",
  "sec2gmt k",
  "sec2gmtdate k",
  "seqgen --stop 200000",
  "shuffle",
  "skip-trivial-records",
  "sort -t color -nr rate",
  "sort-within-records",
  "sparkline -f rate",
  "sparsify",
  "split -g shape",
  "ssub -f color e X",
  "stats1 -a p10,p50,mode,var -f quantity -g shape",
  "stats2 -a linreg-ols,r2,cov -f quantity,rate",
  "stats2 --fit -a linreg-ols -f quantity,rate",
  "step -a delta,rsum,ewma -d 0.1 -f rate",
  "step -a shift_lead -f rate -g shape",
  "sub -f color e X",
  "summary",
  "surv -d rate -s flag",
  "tac",
  "tail -n 1 -g index",
  "tee copy.out",
  "template -f k,z,color",
  "top -n 3 -f quantity -g shape -a",
  "unflatten",
  "uniq -a",
  "unspace",
  "unsparsify",
  "utf8-to-latin1",
];

const EXPRESSIONS = [
  'sub($color, "e(.)", "<\\1>")',
  'gsub($shape, "[aeiou]", "")',
  '$shape =~ "^(s|c).*e$"',
  'regextract($shape, "[a-r]+")',
  'strmatchx($shape, "(.)(.)")["matched"]',
  'splitax($shape, "r")[1]',
  'strftime($k * 9000, "%Y-%m-%d %H:%M:%S")',
  'strftime_local($k * 9000, "%F %T %Z", "America/Sao_Paulo")',
  'strptime(sec2gmt($k * 9000), "%Y-%m-%dT%H:%M:%SZ")',
  "gmt2sec(sec2gmt($k))",
  "sec2dhms($k)",
  "fsec2hms($quantity)",
  'fmtnum($quantity, "%.2f")',
  'fmtnum($k, "%08x")',
  'fmtifnum($rate, "%.3e")',
  'format("{}:{}", $color, $k)',
  "hexfmt($k)",
  "toupper($color)",
  "md5($color)",
  "json_stringify($*)",
];

const FORMATS =
  "csv csvlite tsv tsvlite asv usv json jsonl yaml pprint markdown xtab dkvp dkvpx nidx dcf recutils".split(
    " ",
  );

export function corners({ records, runs }) {
  const cwd = dataFolder(records / 5, ["orders.csv", "customers.csv"]);
  const jobs = [
    ...VERBS.map((verb) => `--icsv --ocsvlite --from orders.csv ${verb}`),
    ...EXPRESSIONS.map((expression) => `--csv --from orders.csv put '$z = ${expression}'`),
    ...FORMATS.flatMap((format) => [
      `--icsv --o${format} --from orders.csv cat`,
      `--i${format} --ojsonl --from as.${format} cat`,
    ]),
  ];
  for (const format of FORMATS) writeAs(format, cwd);

  const row = table("Job", "Miller", "millrace", "Speed-up");
  for (const line of jobs) {
    const words = splitWords(line);
    const label = `\`${line.replace(/^--icsv --ocsvlite --from \S+ (?!cat$)|^--csv |--from \S+ /g, "").replaceAll("|", "\\|")}\``;
    const programs = canMillerRun(words, cwd) ? [MILLRACE, MILLER] : [MILLRACE];
    const [ours, miller] = race(
      programs.map((program) => [...program, ...words]),
      { cwd, runs: Math.min(runs, 2) },
    );
    const ratio = miller && miller.seconds / ours.seconds;
    row(
      [label, miller ? cost(miller) : "not in 6.6", cost(ours), miller ? times(ratio) : ""],
      ratio < 1 && "slower",
    );
  }
}

function writeAs(format, cwd) {
  const file = openSync(join(cwd, `as.${format}`), "w");
  const [node, ...words] = [...MILLRACE, "--icsv", `--o${format}`, "cat", "orders.csv"];
  execFileSync(node, words, { cwd, stdio: ["ignore", file, "inherit"] });
  closeSync(file);
}

function canMillerRun(words, cwd) {
  return spawnSync(MILLER[0], words, { cwd, stdio: "ignore" }).status === 0;
}
