// Revenue by customer, from a CSV file to a table. Run it with `npm start`.
import { createReadStream } from "node:fs";
import { pipeline } from "node:stream/promises";
import { filter, put, readCsv, sort, stats1, writePprint } from "millrace";

await pipeline(
  createReadStream(new URL("../fixtures/orders.csv", import.meta.url)),
  readCsv(),
  filter("$quantity > 20"),
  put("$total = $quantity * $rate"),
  stats1({ accumulators: ["count", "sum"], fields: ["total"], groupBy: ["customer"] }),
  sort({ by: [{ field: "total_sum", as: "number", descending: true }] }),
  writePprint({ barred: true, floatFormat: "%.2f" }),
  process.stdout,
);
