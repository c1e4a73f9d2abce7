import { writeFileSync } from "node:fs";
import fc from "fast-check";
import { useFolder } from "../support/streams.js";
import { randomFiles } from "./random-files.js";
import { expectSameInParts } from "./same-result.js";

const seed = Number(process.env.FUZZ_SEED ?? 2026);
const factor = Number(process.env.FUZZ_FACTOR ?? 1);

const BY_RECORD = [
  "cat",
  "cat --filename --filenum",
  "filter '$n > 3'",
  "filter '$k == \"zee\" && $n == 7'",
  "put '$y = $n * $x'",
  'put \'begin { @f = 2 } $y = @f * $n . FILENAME; end { emit1 {"k": "end", "n": NR} }\'',
  "put 'if ($n == 9) { $extra = 1 } elif ($n == 10) { unset $note }'",
  "put '$y = $n == 39 ? asserting_null($n) : 1'",
  "cut -o -f x,k,n",
  "cut -f k,n,x,nots",
  "rename k,key then rename key,k",
  "nest --evar ';' -f note",
  "repeat -n 2",
];

const OTHERS = [
  "stats1 -a count,sum,min,max,mode,p50,distinct_count -f n,x -g k",
  "stats1 -a mean,var -f x",
  "count",
  "count -g k",
  "count-distinct -f k,n",
  "uniq -g k",
  "uniq -a",
  "uniq -a -c",
  "top -n 2 -f x -g k -a",
  "most-frequent -f k",
  "head -n 2 -g k",
  "tail -n 2 -g k",
  "sort -f k -nr x",
  "sort -n n",
  "tac",
  "group-by k",
  "cat -n -g k",
  "step -a rsum,shift -f n",
  "put '@sum += $n; $sum = @sum; $nr = NR . \":\" . FNR'",
  "unsparsify",
];

const chains = fc
  .tuple(
    fc.array(fc.constantFrom(...BY_RECORD), { minLength: 1, maxLength: 2 }),
    fc.array(fc.constantFrom(...OTHERS), { maxLength: 2 }),
  )
  .map((verbs) => verbs.flat().join(" then "));

const readFlags = fc.constantFrom(
  "",
  "--skip-comments",
  "--skip-comments --skip-bad-records",
  "--skip-comments --rejects rejects.jsonl",
  "--skip-bad-records --types n=int",
  "--skip-comments --ragged --infer-none",
);

const writeFlags = fc.constantFrom(
  "--ocsv",
  "--ocsv --bom",
  "--otsv --ofmt %.3f",
  "--ojson",
  "--ojsonl",
  "--odkvp",
  "--oxtab",
  "--ocsvlite",
);

describe("random jobs in tiny parts", () => {
  const inFolder = useFolder();

  function matchOneThread(threads, numRuns) {
    const partSizes = fc.integer({ min: 1, max: 400 });
    const test = async ({ format, texts }, reading, writing, chain, partSize) => {
      const names = texts.map((_, at) => `input-${at}`);
      for (const [at, name] of names.entries()) writeFileSync(inFolder(name), texts[at]);
      const line = `--i${format} ${reading} ${writing} ${chain} ${names.join(" ")}`;
      await expectSameInParts(line, inFolder(), { partSize, threads });
    };
    const property = fc.asyncProperty(randomFiles, readFlags, writeFlags, chains, partSizes, test);
    return fc.assert(property, {
      seed: seed + threads,
      numRuns: numRuns * factor,
      endOnFailure: true,
    });
  }

  it("give the output, messages, rejects and status of one thread", () =>
    matchOneThread(1, 250)).timeout(120_000 * factor);

  it("do so on real threads", () => matchOneThread(3, 15)).timeout(120_000 * factor);
});
