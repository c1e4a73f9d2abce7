// Inputs with many groups and every kind of value, and the uses of the verbs that group.
import fc from "fast-check";
import { createRandom } from "../../build/values/random.js";

const NUMBERS = ["1", "2", "2.0", "2.50", "2.5", "-3", "0", "0.10", "1e3", "7.125", "-0.50"];
const LARGE = ["9007199254740993", "9223372036854775807", "-9007199254740995", "1e300"];
const OTHERS = [
  '""',
  '"2"',
  '"abc"',
  '"é😀"',
  '"a\\"b, and a longer text"',
  "null",
  "true",
  '{"m":1}',
];

/** What a file is made from. Its values are few, so that ties and repeats are common. */
export const recipes = fc.record({
  seed: fc.nat(),
  values: fc.oneof(
    fc.subarray(NUMBERS, { minLength: 1 }),
    fc.subarray([...NUMBERS, ...LARGE, ...OTHERS], { minLength: 1 }),
  ),
  format: fc.constantFrom("jsonl", "dkvp"),
  isSparse: fc.boolean(),
});

/** Records with the keys `k` and `j`, any values in `x` and `y`, and numbers in `u` and `v`. */
export function fileOf({ seed, values, format, isSparse }, count, keyCount) {
  const random = createRandom(seed);
  const below = (limit) => Math.floor(random() * limit);
  const pick = (list) => list[below(list.length)];
  const lineOf = () => {
    const key = below(keyCount);
    const fields = Object.entries({
      k: pick([key, key, `"${key}"`, `${key}.50`]),
      j: pick(values.slice(0, 2)),
      x: pick(values),
      y: pick([...values, below(1000)]),
      u: (random() * 100).toFixed(3),
      v: 1e9 + below(1000) + 0.25,
    }).filter(() => !isSparse || random() < 0.9);
    if (isSparse && random() < 0.1) fields.reverse();
    return format === "jsonl"
      ? `{${fields.map(([name, value]) => `"${name}":${value}`).join(",")}}\n`
      : `${fields.map(([name, value]) => `${name}=${value}`.replace(/[",]/g, "")).join(",")}\n`;
  };
  return Array.from({ length: count }, lineOf).join("");
}

const EXACT = "count,null_count,distinct_count,mode,antimode,min,max,minlen,maxlen,p10,median,p100";

/** The uses that keep something for each value of `k`, and give the same digits on any thread. */
export const GROUPING_USES = [
  `stats1 -a ${EXACT} -f x,y -g k`,
  "stats1 -a count,p50,mad -i --fr '^[xy]' --gr '^[kj]'",
  "count -g k,j",
  "count -n -g k",
  "count-distinct -f k",
  "count-distinct -u -f x,k",
  "count-distinct -u -x u,v",
  "count-distinct -x u,v then put '$nr = NR'",
  "uniq -g k",
  "uniq -g k -c",
  "uniq -a",
  "uniq -a -n",
  "uniq -x u,v,y",
  "uniq -a -c then put '$nr = NR'",
  "most-frequent -f k -n 50",
  "least-frequent -f k,j -n 50 -b",
  "top -n 2 -f x,y -g k",
  "top -n 3 -f x -g k -a --min",
  "head -n 2 -g k",
  "tail -n 2 -g k",
];

export const FLOAT_USES = [
  "stats1 -a sum,mean -f x,y,u -g k",
  "stats1 -a var,meaneb,kurtosis -f u,v -g k",
  "stats2 -a cov,linreg-ols -f u,v -g k",
];

/** The uses that group, but see the whole input in order. */
export const ORDERED_USES = [
  "cat -n -g k",
  "decimate -n 2 -g k",
  "head -n -1 -g k",
  "tail -n +2 -g k",
  "count-similar -g k",
  "step -a delta,shift_lead,rsum -f u,x -g k",
  "stats1 -s -a sum,p50,mode -f x -g k",
  "stats1 -w 2 -a mean -f u -g k",
  "stats2 -s -a cov -f u,v -g k",
  "fraction -c -f u,v -g k",
  "rank -f x,u -g k",
  "rank --sorted -f x -g k",
  "cut -x -f u,v,y then nest --ivar ';' -f x",
  "cut -x -f u,v then reshape -s x,y",
];

/** The uses that merge, and have no groups. */
export const WHOLE_INPUT_USES = [
  `stats1 -a ${EXACT} -f x,y`,
  "count",
  "top -n 4 -f x -a",
  "summary -a field_type,count,distinct_count,mode,minlen,min,p25,median,max,iqr",
  "describe",
  "histogram -f u --lo 10 --hi 90 --nbins 4",
  "histogram -f u,v --auto --nbins 3",
  "sparkline -f u",
  "put '$s = $u > 30' then surv -d v -s s",
  "unsparsify",
  "remove-empty-columns",
];
