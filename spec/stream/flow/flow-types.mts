// flow-types.spec.js compiles this file. A line that must not compile has @ts-expect-error above it.
import { createReadStream } from "node:fs";
import { PassThrough } from "node:stream";
import { createGunzip } from "node:zlib";
import * as m from "millrace";
import * as v from "valibot";
import { z } from "zod";

type Same<A, B> =
  (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;

/** `gives<R>()(stream)` compiles only if the stream's records are exactly of that type. */
declare function gives<Expected>(): <Actual>(
  stream: m.RecordSource<Actual>,
  ...mismatch: Same<Actual, Expected> extends true ? [] : [actual: Actual]
) => void;

interface Order {
  id: number;
  customer: string;
  quantity: number;
  note?: string;
}
declare const customers: { name: string; city: string; quantity: string }[];
declare const names: string[];
declare const isSo: boolean;
const orders = () => m.readFiles<Order>("orders.csv");

// The check itself can fail.
// @ts-expect-error
gives<{ id: number }>()(m.flow(orders()));

// Sources.
gives<Order>()(m.flow(orders()));
gives<{ a: number }>()(m.flow([{ a: 1 }], m.head()));
gives<Order>()(m.flow("text", m.readCsv<Order>()));
gives<m.PlainRecord>()(m.flow(createReadStream("a.gz"), createGunzip(), m.readCsv()));
gives<Order>()(m.flow(m.flow(orders(), m.tac()), m.head()));
gives<Buffer>()(m.flow(orders(), m.head(), m.writeCsv()));
m.flow(orders(), m.writeToFile("a.csv"));
declare const generated: AsyncGenerator<Order>;
gives<Order>()(m.flow(generated, m.tail({ count: 1 })));

// Sinks.
m.flow(
  orders(),
  m.cut({ fields: ["id"] }),
  m.writeBatches((batch) => batch[0].id.toFixed()),
);
m.flow(
  orders(),
  m.put("$a = 1"),
  m.writeBatches((batch) => batch[0].a, { size: 5 }),
);
m.flow(
  orders(),
  m.writeBatches((batch: { id: number }[]) => batch),
);
m.flow(
  orders(),
  m.put("$a = 1"),
  m.writeBatches((batch: Order[]) => batch),
);
m.flow(
  orders(),
  m.writeBatches<Order>((batch) => batch[0].id.toFixed()),
);
m.writeBatches((batch) => batch[0].anyField);
m.writeBatches((batch: Order[]) => batch);
const takesTypo = (batch: { qtty: number }[]) => batch;
// @ts-expect-error
m.flow(orders(), m.writeBatches(takesTypo));
m.flow(
  orders(),
  // @ts-expect-error
  m.writeBatches((batch) => batch[0].qtty),
);

// Verbs that keep the record.
gives<Order>()(
  m.flow(
    orders(),
    m.sort({ by: ["customer", { field: "quantity", as: "number" }] }),
    m.head({ count: 1, groupBy: ["customer"], onWarning: (warning) => warning.code }),
    m.filter("$id > 1"),
    m.filter((order) => order.quantity > 1),
    m.reorder({ fields: ["note"] }),
    m.uniq({ all: true }),
    m.cat(),
    m.tee({ to: "copy.csv" }),
    m.shuffle(),
    m.top({ fields: ["id"], wholeRecords: true }),
  ),
);

// cut and rename.
gives<{ id: number; note?: string }>()(m.flow(orders(), m.cut({ fields: ["id", "note"] })));
gives<{ id: number; note?: string }>()(
  m.flow(orders(), m.cut({ fields: ["customer", "quantity"], exclude: true })),
);
gives<m.PlainRecord>()(m.flow(orders(), m.cut({ regex: /^q/ })));
gives<m.PlainRecord>()(m.flow(orders(), m.cut({ fields: names })));
gives<m.PlainRecord>()(m.flow(orders(), m.cut({ fields: [isSo ? "id" : "note"] })));
gives<m.PlainRecord>()(m.flow(orders(), m.cut({ fields: ["id"], exclude: isSo })));
gives<{ id: number; name: string; quantity: number; remark?: string }>()(
  m.flow(orders(), m.rename({ fields: { customer: "name", note: "remark" } })),
);
gives<{ customer: number; id: string }>()(
  m.flow(
    orders(),
    m.cut({ fields: ["id", "customer"] }),
    m.rename({
      fields: [
        ["id", "customer"],
        ["customer", "id"],
      ],
    }),
  ),
);
gives<m.PlainRecord>()(m.flow(orders(), m.rename({ fields: [[/^c/, "k"]] })));
gives<m.PlainRecord>()(m.flow(orders(), m.rename({ fields: { "^c": "k" }, asRegex: true })));

// Counts and statistics.
gives<{ count: number }>()(m.flow(orders(), m.count()));
gives<{ note: string; n: number }>()(m.flow(orders(), m.count({ groupBy: ["note"], output: "n" })));
gives<{ count: number }>()(m.flow(orders(), m.count({ groupBy: ["id"], countGroups: true })));
gives<{ customer: string; count: number }>()(
  m.flow(orders(), m.countDistinct({ fields: ["customer"] })),
);
gives<{ field: "id" | "customer"; value: number | string; count: number }>()(
  m.flow(orders(), m.countDistinct({ fields: ["id", "customer"], separately: true })),
);
gives<{
  customer: string;
  quantity_sum: number;
  quantity_p50: number;
  quantity_var: number | "";
}>()(
  m.flow(
    orders(),
    m.stats1({ accumulators: ["sum", "p50", "var"], fields: ["quantity"], groupBy: ["customer"] }),
    m.sort({ by: ["quantity_sum"] }),
  ),
);
gives<{ id: number; id_max: number }>()(
  m.flow([{ id: 1 }], m.stats1({ accumulators: ["max"], fields: ["id"], running: true })),
);
gives<m.PlainRecord>()(m.flow(orders(), m.stats1({ accumulators: ["sum"], regex: /q/ })));
gives<{ id: number; n: number }>()(m.flow([{ id: 1 }], m.cat({ counter: "n" })));

// join.
gives<{ name: string; city: string; id: number; quantity: number; note?: string }>()(
  m.flow(orders(), m.join({ left: customers, on: ["name"], rightOn: ["customer"] })),
);
gives<{ name: string; l_city: string; id: number } | { name: string; id: number }>()(
  m.flow(
    [{ name: "a", id: 1 }],
    m.join({
      left: customers,
      on: ["name"],
      leftFields: ["city"],
      leftPrefix: "l_",
      unpairedRight: true,
    }),
  ),
);
gives<{ id: number; city: string }>()(
  m.flow([{ id: 1 }], m.join({ left: m.readFiles<{ id: number; city: string }>("a"), on: ["id"] })),
);
for await (const joined of m.flow(orders(), m.join({ left: "left.csv", on: ["id"] }))) {
  joined.quantity.toFixed(Number(joined.anyLeftField));
}

// Callbacks and schemas.
gives<{ total: number }>()(
  m.flow(
    orders(),
    m.map(async (order) => (order.id > 1 ? { total: order.quantity } : undefined)),
  ),
);
gives<{ letter: string }>()(
  m.flow(
    orders(),
    m.flatMap((order) => [...order.customer].map((letter) => ({ letter }))),
    m.head({ groupBy: ["letter"] }),
  ),
);
gives<Required<Order>>()(
  m.flow(
    orders(),
    m.filter((order): order is Required<Order> => "note" in order),
  ),
);
gives<{ id: number }>()(
  m.flow(
    m.readFiles("a.csv"),
    m.validate(z.object({ id: z.number(), name: z.string() })),
    m.cut({ fields: ["id"] }),
  ),
);
gives<{ id: string }>()(m.flow([{}], m.validate(v.object({ id: v.string() }))));
gives<number>()(
  m.flow(orders(), async function* (all: AsyncIterable<Order>) {
    for await (const order of all) yield order.id;
  }),
);

// Open records.
gives<m.PlainRecord>()(m.flow(orders(), m.put("$x = 1"), m.sort({ by: ["x"] })));
gives<{ x?: unknown }>()(m.flow(orders(), m.put("$x = 1"), m.cut({ fields: ["x"] })));
gives<{ x: number }>()(m.flow(orders(), m.put<{ x: number }>("$x = 1"), m.head()));
gives<{ id: number }>()(m.flow(orders(), m.cut<{ id: number }>({ regex: /id/ })));
m.flow(orders(), new PassThrough({ objectMode: true }), m.cut({ fields: ["x"] }));
m.flow(
  m.readFiles("a.csv"),
  m.map((order: Order) => ({ id: order.id })),
);
m.flow(orders(), m.unsparsify({ fields: ["other"] }));
m.flow(orders(), ...[m.head(), m.tac()]);
m.flow(orders(), isSo ? m.head() : undefined, m.cut({ fields: ["id"] }));

export function firstOfEach<T extends { id: number }>(all: AsyncIterable<T>): Promise<T[]> {
  return m.flow(all, m.head({ groupBy: ["id"] })).toArray();
}

// What must not compile.
// @ts-expect-error
m.flow(orders(), m.cut({ fields: ["qtty"] }));
// @ts-expect-error
m.flow(orders(), m.head({ groupBy: ["id", "custmer"] }));
// @ts-expect-error
m.flow(orders(), m.sort({ by: [{ field: "qtty" }] }));
// @ts-expect-error
m.flow(orders(), m.rename({ fields: { qtty: "n" } }));
// @ts-expect-error
m.flow(orders(), m.rename({ fields: [["qtty", "n"]] }));
// @ts-expect-error
m.flow(orders(), m.stats1({ accumulators: ["sum"], fields: ["qtty"] }));
// @ts-expect-error
m.flow(orders(), m.join({ left: customers, on: ["name"] }));
// @ts-expect-error
m.flow(orders(), m.cut({ fields: ["id"] }), m.sort({ by: ["quantity"] }));
// @ts-expect-error
m.flow(orders(), m.head({ cuont: 1 }));
// @ts-expect-error
m.flow(orders(), m.head({ count: 1, groupby: ["id"] }));
// @ts-expect-error
m.flow(orders(), m.cut({ fields: ["id"], regex: /a/ }));
// @ts-expect-error
m.flow(orders(), m.cut({}));
// @ts-expect-error
m.flow(orders(), m.head(3));
// @ts-expect-error
m.flow(orders(), "head");
const readsTypo = (order: { qtty: number }) => ({ n: order.qtty });
// @ts-expect-error
m.flow(orders(), m.map(readsTypo));
m.flow(
  orders(),
  // @ts-expect-error
  m.filter((order) => order.qtty > 1),
);
// @ts-expect-error
m.head(3);
// @ts-expect-error
m.readCsv(";");
// @ts-expect-error
m.writeCsv(true);
