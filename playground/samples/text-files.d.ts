// The build turns these files into strings.
declare module "*.csv" {
  const text: string;
  export default text;
}

declare module "*.jsonl" {
  const text: string;
  export default text;
}

declare module "*.log" {
  const text: string;
  export default text;
}
