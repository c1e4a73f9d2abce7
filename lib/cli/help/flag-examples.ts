// A use of each main flag, made from its definition and a sample value.
import { READERS, WRITERS } from "../../formats/choice.js";
import type { MainFlag } from "./main-flag-list.js";

/** Flags that need more around them than a plain conversion has. */
const WHOLE_EXAMPLES: Readonly<Partial<Record<string, string>>> = {
  "--help": "sort --help",
  "--version": "--version",
  "--list-color-codes": "--list-color-codes",
  "--list-color-names": "--list-color-names",
  "--from": "--csv --from orders.csv head -n 1",
  "--mfrom": "--csv --mfrom march.csv april.csv -- count",
  "--files": "--csv --files names.txt count",
  "--load": "--csv --load tax.mlr put '$tax = tax($rate)' orders.csv",
  "--mload": "--csv --mload tax.mlr fee.mlr -- put '$tax = tax($rate)' orders.csv",
  "-n": "-n put 'end { print 2 ** 10 }'",
  "-I": "-I --csv sort -f color orders.csv",
  "-s": "-s report.args orders.csv",
  "--s-no-comment-strip": "--s-no-comment-strip report.args orders.csv",
  "--cluster": "--cluster redis://queue:6379 --show-plan --csv count -g shape orders.csv",
  "--output-dir": "--c2l --output-dir converted cat orders.csv",
  "--network-timeout": "--csv --network-timeout 2m cat https://example.com/orders.csv",
  "--framing": "--ilog syslog --ojsonl --framing octets cat capture.log",
  "--multiline-start": "--ilog logfmt --ojsonl --multiline-start '^time=' cat app.log",
  "--multiline-timeout":
    "--ilog logfmt --follow --multiline-start '^time=' --multiline-timeout 5s cat app.log",
  "--multiline-limit": "--ilog logfmt --multiline-start '^time=' --multiline-limit 8M cat app.log",
  "--null-fields": "--csv --null-values NA --null-fields rate cat orders.csv",
  "--date-order": "--csv --types placed=date --date-order dmy cat orders.csv",
  "--decimal-point": "--auto --decimal-point cat orders.csv",
  "--auto": "--auto cat orders.csv",
  "--seed": "--csv --seed 7 shuffle orders.csv",
  "--tz": "-n --tz Asia/Tokyo put 'end { print sec2localtime(0) }'",
  "-x": "--csv -x put '$root = sqrt($customer)' orders.csv",
  "--md-aligned": "--md-aligned cat orders.md",
  "--omd-aligned": "--icsv --omd-aligned cat orders.csv",
  "--no-auto-flatten": "--j2c --no-auto-flatten cat orders.json",
  "--no-auto-unflatten": "--c2j --no-auto-unflatten cat orders.csv",
  "--no-skip-bad-records": "--ilog combined --no-skip-bad-records cat access.log",
  "--help-color": "--help-color bold-orchid --help",
  "--repl-ps1-color": "repl --repl-ps1-color teal",
  "--repl-ps2-color": "repl --repl-ps2-color teal",
  "--follow": "--ijsonl --oxtab --follow cat app.log",
  "--follow-from": "--jsonl --follow --follow-from end cat app.log",
  "--follow-interval": "--jsonl --follow --follow-interval 500 cat app.log",
  "--checkpoint": "--jsonl --follow --checkpoint app.position cat app.log",
  "--checkpoint-every":
    "--jsonl --follow --checkpoint app.position --checkpoint-every 5s cat app.log",
  "--follow-exclude": "--jsonl --follow --follow-exclude 'debug*' cat 'logs/*.log'",
  "--no-drain": "--jsonl --follow --checkpoint app.position --no-drain cat app.log",
};

/** Sample values, looked up by the flag and then by its placeholder. */
const SAMPLES: Readonly<Partial<Record<string, string>>> = {
  "--ofmt": "%.2f",
  "--flatsep": ":",
  "--irs": "crlf",
  "--ors": "crlf",
  "--ips": "colon",
  "--ops": "colon",
  "--skip-comments-with": "%",
  "--pass-comments-with": "%",
  "--prepipe": "'xz -cd'",
  "--prepipex": "'unzip -qc'",
  "--encoding": "windows-1252",
  "--types": "id=string,rate=float",
  "--otypes": "id=string,rate=float",
  "--columns": "id,color",
  "--fields": "id,color",
  "--null-values": "NA,n/a",
  "--null-text": "'\\N'",
  "--sheet": "March",
  "--osheet": "Orders",
  "--codec": "gzip",
  "--row-group-size": "100000",
  "--part-size": "8M",
  "--json-path": "data.items",
  "--fixed": "widths:4,12,8",
  "--rejects": "rejects.jsonl",
  "--cpuprofile": "job.cpuprofile",
  "--quote-char": `"'"`,
  "--escape-char": "'\\'",
  "--profile": "reports",
  "--ilog": "combined",
  "--nr-progress-mod": "100000",
  color: "bold-orchid",
  format: "csv",
  name: "id",
  regex: "' +'",
  separator: "semicolon",
  size: "256M",
};

/** The extension to give the sample file, for flags that read compressed input. */
const ENDINGS: Readonly<Partial<Record<string, string>>> = {
  "--gzin": ".gz",
  "--prepipe": ".xz",
  "--prepipex": ".zip",
  "--prepipe-gunzip": ".gz",
  "--prepipe-zcat": ".gz",
  "--prepipe-bz2": ".bz2",
  "--prepipe-zstdcat": ".zst",
};

export function exampleOf(entry: MainFlag): string {
  const [flag] = entry.flags;
  const whole = WHOLE_EXAMPLES[flag];
  if (whole !== undefined) return whole;
  const use = [flag, sampleFor(entry) ?? []].flat().join(" ");
  if (/^--i?gen/.test(flag)) return `${use} head -n 3`;

  const chosen = formatChosenBy(use);
  if (chosen !== undefined) return `${use} cat ${fileIn(chosen)}`;
  const input = mostFamiliar(entry.reads) ?? "csv";
  const choosesOutput = flag === "-o" || WRITERS.some(({ format }) => flag === `--o${format.name}`);
  const writing = choosesOutput ? "" : ` --o${mostFamiliar(entry.writes) ?? "pprint"}`;
  return `--i${input}${writing} ${use} cat ${fileIn(input)}${ENDINGS[flag] ?? ""}`;
}

function mostFamiliar(formats: readonly string[] = []): string | undefined {
  return ["csv", "csvlite"].find((name) => formats.includes(name)) ?? formats.at(0);
}

function sampleFor({ flags, placeholder, choices }: MainFlag): string | undefined {
  if (placeholder === undefined) return undefined;
  return SAMPLES[flags[0]] ?? SAMPLES[placeholder] ?? choices?.[0] ?? "2";
}

/** The input format that a flag itself chooses, if it does. */
function formatChosenBy(use: string): string | undefined {
  if (use === "-p" || use === "-T") return "nidx";
  if (use.startsWith("--ilog ")) return "log";
  return READERS.find(
    ({ format: { name, letter = "?" } }) =>
      [`--${name}`, `--i${name}`, `-i ${name}`, `--io ${name}`].includes(use) ||
      (/^--.2.$/.test(use) ? use[2] === letter : /^-[ctj]$/.test(use) && use[1] === letter),
  )?.format.name;
}

function fileIn(formatName: string): string {
  const { format } = READERS.find((reader) => reader.format.name === formatName) ?? {};
  return `orders${format?.extensions.at(0) ?? ".txt"}`;
}
