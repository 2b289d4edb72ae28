/** Exact decimal arithmetic on BigInt, so that money never passes through floating point. */

import { FanfoldError } from './diagnostics.js';

const PLAIN_NUMBER = /^([+-]?)(\d*)(?:\.(\d*))?(?:[eE]([+-]?\d{1,3}))?$/;
const DIVISION_DIGITS = 20;
/** Far beyond any amount, and small enough that arithmetic stays instant. */
const MAX_DIGITS = 2000;
const SMALL_POWERS = Array.from({ length: 40 }, (_, exponent) => 10n ** BigInt(exponent));

const powerOfTen = (exponent: number): bigint => SMALL_POWERS[exponent] ?? 10n ** BigInt(exponent);
const magnitude = (units: bigint): bigint => (units < 0n ? -units : units);
const TOO_LARGE = powerOfTen(MAX_DIGITS);

/** Divides, rounding halves away from zero. */
function divideRounded(dividend: bigint, divisor: bigint): bigint {
  const quotient = (2n * magnitude(dividend) + magnitude(divisor)) / (2n * magnitude(divisor));
  return dividend < 0n === divisor < 0n ? quotient : -quotient;
}

/** An exact decimal number: `units` × 10^-`scale`. It keeps its trailing zeros. */
export class Decimal {
  static readonly ZERO = new Decimal(0n, 0);
  static readonly ONE = new Decimal(1n, 0);

  constructor(
    readonly units: bigint,
    readonly scale: number,
  ) {}

  /** Reads `-12.50`, `.5` or `1e3`. It takes no thousands separators or decimal commas. */
  static parse(text: string): Decimal | undefined {
    const match = text.length <= MAX_DIGITS ? PLAIN_NUMBER.exec(text) : null;
    if (!match) return undefined;
    const fraction = match[3] ?? '';
    const digits = match[2] + fraction;
    if (digits === '') return undefined;
    const units = digits.length < 16 ? BigInt(Number(digits)) : BigInt(digits);
    const value = new Decimal(match[1] === '-' ? -units : units, fraction.length);
    return match[4] === undefined ? value : value.shift(Number(match[4]));
  }

  /** A finite number, taken at its shortest spelling, so 0.1 is one tenth. */
  static from(value: number | bigint): Decimal {
    if (typeof value === 'bigint' || Number.isSafeInteger(value)) return new Decimal(BigInt(value), 0);
    const parsed = Decimal.parse(String(value));
    if (!parsed) throw new FanfoldError('invalid-value', `${value} is not a finite number.`);
    return parsed;
  }

  get sign(): -1 | 0 | 1 {
    return this.units < 0n ? -1 : this.units > 0n ? 1 : 0;
  }

  add(other: Decimal): Decimal {
    const scale = Math.max(this.scale, other.scale);
    return new Decimal(this.unitsAt(scale) + other.unitsAt(scale), scale);
  }

  subtract(other: Decimal): Decimal {
    return this.add(other.negate());
  }

  multiply(other: Decimal): Decimal {
    const product = new Decimal(this.units * other.units, this.scale + other.scale);
    if (product.scale > MAX_DIGITS || magnitude(product.units) > TOO_LARGE) {
      throw new FanfoldError('limit', `A product has more than ${MAX_DIGITS} digits.`);
    }
    return product;
  }

  /** Keeps 20 significant digits, and every digit before the point. */
  divide(divisor: Decimal): Decimal {
    if (divisor.units === 0n) throw new FanfoldError('invalid-value', `Cannot divide ${this} by zero.`);
    const common = Math.max(this.scale, divisor.scale);
    const [top, bottom] = [this.unitsAt(common), divisor.unitsAt(common)];
    const [topDigits, bottomDigits] = [String(magnitude(top)), String(magnitude(bottom))];
    const width = Math.max(topDigits.length, bottomDigits.length);
    const carry = topDigits.padEnd(width, '0') >= bottomDigits.padEnd(width, '0') ? 1 : 0;
    const scale = Math.max(0, DIVISION_DIGITS - (topDigits.length - bottomDigits.length + carry));
    return new Decimal(divideRounded(top * powerOfTen(scale), bottom), scale).trim();
  }

  /** To exactly `places` decimals; halves go away from zero. Negative places round to tens, hundreds… */
  round(places: number): Decimal {
    if (places >= this.scale) return new Decimal(this.unitsAt(places), places);
    const units = divideRounded(this.units, powerOfTen(this.scale - places));
    return new Decimal(units, 0).shift(-places);
  }

  /** Multiplies by 10^`places`. */
  shift(places: number): Decimal {
    const scale = this.scale - places;
    return scale >= 0 ? new Decimal(this.units, scale) : new Decimal(this.units * powerOfTen(-scale), 0);
  }

  /** Without trailing zeros. */
  trim(): Decimal {
    let { units, scale } = this as Decimal;
    for (; scale > 0 && units % 10n === 0n; scale--) units /= 10n;
    return scale === this.scale ? this : new Decimal(units, scale);
  }

  negate(): Decimal {
    return new Decimal(-this.units, this.scale);
  }

  abs(): Decimal {
    return this.units < 0n ? this.negate() : this;
  }

  compare(other: Decimal): -1 | 0 | 1 {
    const scale = Math.max(this.scale, other.scale);
    const [left, right] = [this.unitsAt(scale), other.unitsAt(scale)];
    return left < right ? -1 : left > right ? 1 : 0;
  }

  toNumber(): number {
    return Number(this.toString());
  }

  toString(): string {
    if (this.scale === 0) return String(this.units);
    const digits = String(magnitude(this.units)).padStart(this.scale + 1, '0');
    return `${this.units < 0n ? '-' : ''}${digits.slice(0, -this.scale)}.${digits.slice(-this.scale)}`;
  }

  toJSON(): string {
    return this.toString();
  }

  private unitsAt(scale: number): bigint {
    return scale === this.scale ? this.units : this.units * powerOfTen(scale - this.scale);
  }
}
