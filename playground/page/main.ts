// The entry point of the page. It joins the editors, the worker and the panels.
import type { Catalog, Job, Report } from "../messages.js";
import { GENERAL_CHAINS, type Sample, SAMPLES } from "../samples/samples.js";
import { copy } from "./clipboard.js";
import { byId, element } from "./dom.js";
import { ChainEditor } from "./editors/chain-editor.js";
import { DataEditor } from "./editors/data-editor.js";
import { fragmentFor, jobIn } from "./link.js";
import { JobPanel } from "./results/job-panel.js";
import { ResultPanel } from "./results/result-panel.js";
import { Runner } from "./runner.js";

const TYPING_PAUSE_MS = 150;

/** JSON takes any records, while CSV fails on one whose fields do not fit its header. */
const DEFAULT_FORMAT = "json";

const sampleChoice = byId("sample", HTMLSelectElement);
const formatChoice = byId("format", HTMLSelectElement);
const runner = new Runner(onReport);
const results = new ResultPanel(stop);
const jobPanel = new JobPanel();
const data = new DataEditor(onOwnData);

/** It is made once the worker has sent the catalog. */
let chain: ChainEditor | undefined;
let timer: number | undefined;

function onReport(report: Report): void {
  if (report.kind === "catalog") {
    if (!chain) start(report.catalog);
  } else if (report.kind === "fields") {
    if (chain) chain.fields = report.fields;
  } else if (report.kind === "progress") {
    results.showProgress(report.share);
  } else {
    const { problems, inputFormat } = report.result;
    chain?.mark(problems);
    data.mark(problems);
    byId("data-status", HTMLElement).textContent = inputFormat ? `read as ${inputFormat}` : "";
    jobPanel.show(report.result);
    results.show(report.result);
  }
}

function start(catalog: Catalog): void {
  chain = new ChainEditor(catalog, runSoon);
  formatChoice.append(...catalog.formats.map((name) => new Option(name)));
  formatChoice.value = DEFAULT_FORMAT;
  formatChoice.addEventListener("change", runSoon);
  sampleChoice.append(...SAMPLES.map(({ title }, index) => new Option(title, String(index))));
  sampleChoice.addEventListener("change", () => {
    showSample(SAMPLES[Number(sampleChoice.value)]);
  });
  byId("share", HTMLElement).addEventListener("click", share);
  window.addEventListener("hashchange", () => followLink(catalog));
  if (!followLink(catalog)) showSample(SAMPLES[0]);
}

function currentJob(): Job {
  return { chain: chain?.text ?? "", data: data.data, format: formatChoice.value };
}

function runSoon(): void {
  stop();
  results.expectResult();
  timer = window.setTimeout(() => {
    runner.run(currentJob());
  }, TYPING_PAUSE_MS);
}

function stop(): void {
  window.clearTimeout(timer);
  runner.stop();
}

function setChain(text: string): void {
  if (chain) chain.text = text;
  runSoon();
}

function showSample(sample: Sample): void {
  sampleChoice.value = String(SAMPLES.indexOf(sample));
  data.setText(sample.data);
  offerChains(sample.chains);
  setChain(Object.values(sample.chains)[0]);
}

/** A sample's chain would not fit the user's own file, so it makes way for one that does. */
function onOwnData(): void {
  const isSampleChain = SAMPLES.some(({ chains }) =>
    Object.values(chains).includes(currentJob().chain),
  );
  const firstLine = (text: string): string => text.split("\n", 1)[0];
  const given = data.data;
  const isEditedSample =
    typeof given === "string" && SAMPLES.some((each) => firstLine(each.data) === firstLine(given));
  sampleChoice.value = "";
  if (!isEditedSample) offerChains(GENERAL_CHAINS);
  if (isSampleChain && !isEditedSample) setChain("cat");
  else runSoon();
}

function offerChains(chains: Sample["chains"]): void {
  const buttons = Object.entries(chains).map(([title, text]) => {
    const button = element("button", "", title);
    button.addEventListener("click", () => {
      setChain(text);
    });
    return button;
  });
  byId("ideas", HTMLElement).replaceChildren(...buttons);
}

/** Says whether the address holds a job. */
function followLink({ formats }: Catalog): boolean {
  const job = jobIn(location.hash);
  if (!job) return false;
  sampleChoice.value = "";
  formatChoice.value = formats.includes(job.format) ? job.format : DEFAULT_FORMAT;
  // A link without data is meant for the data that the user has, if there is any yet.
  if (job.data !== undefined || data.data === "") data.setText(job.data ?? "");
  offerChains(GENERAL_CHAINS);
  setChain(job.chain);
  return true;
}

function share(): void {
  const { fragment, hasData } = fragmentFor(currentJob());
  history.replaceState(null, "", `#${fragment}`);
  const contents = hasData ? "the chain and the data" : "the chain, without the data";
  void copy(location.href, `Copied a link with ${contents}.`);
}
