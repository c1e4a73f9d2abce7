// The parts of node:util that the library and its packages use.

export const types = {
  isMap: (value: unknown): boolean => value instanceof Map,
  isSet: (value: unknown): boolean => value instanceof Set,
  isPromise: (value: unknown): boolean => value instanceof Promise,
  isUint8Array: (value: unknown): boolean => value instanceof Uint8Array,
};

/** It only has to show the value of a bad flag in a message. */
export function inspect(value: unknown): string {
  if (typeof value === "string") return `'${value}'`;
  return typeof value === "number" ? String(value) : JSON.stringify(value);
}

export function inherits(child: { prototype: object }, parent: { prototype: object }): void {
  Object.setPrototypeOf(child.prototype, parent.prototype);
}
