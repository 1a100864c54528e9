/** A step gave NaN or an infinity. */
export class NotFinite extends Error {
  constructor(
    readonly variable: string,
    readonly value: number,
  ) {
    super(`${variable} is ${value}.`);
  }
}
