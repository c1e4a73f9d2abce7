import { checkFanOut } from "../sandbox/fan-out.js";
import { ascendingNumbers, RowStore } from "../sorting/row-store.js";
import * as type from "../options/option-types.js";
import { verb } from "../stream/verb.js";

export const bootstrap = verb({
  name: "bootstrap",
  summary:
    "Draws records at random with replacement, so that one may come several times. The draw repeats under a seed.",
  example: "bootstrap -n 4",
  holds: "all records",
  options: {
    count: {
      type: type.count,
      flag: "-n",
      help: "How many records to draw. The default is as many as came in.",
    },
  },
  splits: () => ({ whole: "draws random numbers" }),
  create({ count }, { settings, random }) {
    const input = new RowStore(settings);
    const drawn = new RowStore(settings, [ascendingNumbers]);
    return {
      row(row) {
        input.add(row);
      },
      end() {
        if (input.size === 0) return;
        checkFanOut("bootstrap", input.size, count ?? input.size, settings.sandbox);
        // A store is read once, in order: so count the draws of each row, then shuffle the copies.
        const draws = new Float64Array(input.size);
        for (let left = count ?? input.size; left > 0; left--) {
          draws[Math.floor(random() * draws.length)]++;
        }
        let index = 0;
        for (const row of input.drain()) {
          for (let left = draws[index++]; left > 0; left--) {
            drawn.add(left > 1 ? row.fork() : row, [random()]);
          }
        }
        return drawn.drain();
      },
      close() {
        input.close();
        drawn.close();
      },
    };
  },
});
