function plain(_key: string, value: unknown): unknown {
  if (typeof value === 'number') return Number.isFinite(value) ? value : String(value);
  return ArrayBuffer.isView(value) ? Array.from(value as Float64Array) : value;
}

/** `JSON.stringify` would turn NaN and the infinities into null, and typed arrays into records. */
export function jsonText(value: unknown): string {
  return JSON.stringify(value, plain);
}
