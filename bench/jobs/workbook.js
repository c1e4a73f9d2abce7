// node workbook.js write COUNT | millrace | exceljs
// Writes orders.xlsx as Excel would, with shared strings and dates, or reads every cell of it and
// prints a checksum.
import { renameSync } from "node:fs";

const FILE = "orders.xlsx";
const COLORS = ["red", "yellow", "purple", "green", "blue", "orange"];
const HEADER = ["id", "color", "customer", "day", "paid", "index", "quantity", "rate"];

const totals = { rows: 0, characters: 0, quantity: 0 };

function add({ id, color, customer, quantity }) {
  totals.rows++;
  totals.characters += id.length + color.length + customer.length;
  totals.quantity += quantity;
}

const JOBS = {
  async write(count) {
    const { default: excel } = await import("exceljs");
    const options = { filename: `${FILE}.part`, useSharedStrings: true, useStyles: true };
    const workbook = new excel.stream.xlsx.WorkbookWriter(options);
    const sheet = workbook.addWorksheet("Orders");
    sheet.addRow(HEADER).commit();
    for (let k = 1; k <= Number(count); k++) {
      const index = (k * 7919) % 50_000;
      const day = new Date(Date.UTC(2020, 0, 1 + (k % 2000)));
      const texts = [`order-${k}`, COLORS[index % COLORS.length], `customer ${index}`];
      sheet.addRow([...texts, day, k % 3 === 0, index, (k % 9973) / 100, index / 8]).commit();
      // Its writer has no backpressure, so the zip stream is given time to catch up.
      if (k % 1000 === 0) await new Promise(setImmediate);
    }
    await workbook.commit();
    renameSync(`${FILE}.part`, FILE);
  },

  async millrace() {
    const { readFiles } = await import("../../dist/index.js");
    for await (const record of readFiles(FILE)) add(record);
  },

  async exceljs() {
    const { default: excel } = await import("exceljs");
    // Without the styles it would give dates as numbers.
    for await (const sheet of new excel.stream.xlsx.WorkbookReader(FILE, { styles: "cache" })) {
      for await (const { number, values } of sheet) {
        const [, id, color, customer, , , , quantity] = values;
        if (number > 1) add({ id, color, customer, quantity });
      }
    }
  },
};

await JOBS[process.argv[2]](process.argv[3]);
console.log(JSON.stringify(totals));
