type Vector = Float64Array | readonly number[];

export function dot(a: Vector, b: Vector): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

export function addMultiple(target: Float64Array | number[], multiple: number, source: Vector): void {
  if (multiple === 0) return;
  for (let i = 0; i < source.length; i++) target[i] += multiple * source[i];
}

export function largestMagnitude(vector: Vector): number {
  let largest = 0;
  for (let i = 0; i < vector.length; i++) largest = Math.max(largest, Math.abs(vector[i]));
  return largest;
}

export function totalMagnitude(vector: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < vector.length; i++) sum += Math.abs(vector[i]);
  return sum;
}

export function allFinite(vector: Float64Array): boolean {
  for (let i = 0; i < vector.length; i++) if (!Number.isFinite(vector[i])) return false;
  return true;
}

export function gather(vector: Float64Array, indices: Int32Array): Float64Array {
  const gathered = new Float64Array(indices.length);
  for (let k = 0; k < indices.length; k++) gathered[k] = vector[indices[k]];
  return gathered;
}

export function scatter(entries: Float64Array, indices: Int32Array, length: number): Float64Array {
  const vector = new Float64Array(length);
  for (let k = 0; k < indices.length; k++) vector[indices[k]] = entries[k];
  return vector;
}

/** How far `value` lies outside its bounds. */
export function excess(value: number, lower: number, upper: number): number {
  return value < lower ? lower - value : value > upper ? value - upper : 0;
}
