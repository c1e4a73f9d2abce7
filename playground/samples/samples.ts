// Made-up data to start from, each with chains to try on it.
import accessLog from "./access.log";
import events from "./events.jsonl";
import stockExport from "./export.csv";
import orders from "./orders.csv";

export interface Sample {
  readonly title: string;
  readonly data: string;
  /** Chains by their titles. The first one is shown with the data. */
  readonly chains: Readonly<Record<string, string>>;
}

/** These work on any data. */
export const GENERAL_CHAINS = {
  "All records": "cat",
  "First ten": "head -n 10",
  "Summarize the columns": "summary",
};

export const SAMPLES: readonly Sample[] = [
  {
    title: "Orders (CSV)",
    data: orders,
    chains: {
      "Sales by product": [
        "put '$sales = round($quantity * $price)'",
        "then stats1 -a sum,count -f sales -g product",
        "then sort -nr sales_sum",
      ].join("\n"),
      "Large orders": "filter '$quantity > 40' then sort -nr quantity",
      "Orders by region": "count -g region",
    },
  },
  {
    title: "Events (JSON Lines)",
    data: events,
    chains: {
      "Time by path": "flatten then stats1 -a p50,max -f ms -g req.path",
      Failures: "filter '$status >= 400'",
    },
  },
  {
    title: "Access log",
    data: accessLog,
    chains: {
      "Requests by path": "count -g path then sort -nr count",
      Failures: "filter '$status >= 400'",
    },
  },
  {
    title: "Messy export",
    data: stockExport,
    chains: {
      "Cleaned up": "cat",
      "Value by store": "stats1 -a sum -f Value -g Store",
    },
  },
];
