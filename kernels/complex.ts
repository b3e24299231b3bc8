/**
 * Complex numbers, one to a vector. Each function keeps its relative accuracy near 0 and takes the principal branch.
 * The real and the imaginary part of exp and of log obey the same series but for its signs, so each pair of series is
 * summed as one.
 */

export type Complex = v128;

/** Complex numbers side by side in the workspace. */
@unmanaged
export class List {
  @inline
  @operator('[]')
  get(index: i32): Complex {
    return v128.load(changetype<usize>(this) + (index << 4));
  }

  @inline
  @operator('[]=')
  set(index: i32, value: Complex): void {
    v128.store(changetype<usize>(this) + (index << 4), value);
  }

  /** The list from this index on. */
  @inline
  from(index: i32): List {
    return changetype<List>(changetype<usize>(this) + (index << 4));
  }

  /** The real part of an entry, in both lanes. */
  @inline
  realLanes(index: i32): v128 {
    return v128.load64_splat(changetype<usize>(this) + (index << 4));
  }

  @inline
  imaginaryLanes(index: i32): v128 {
    return v128.load64_splat(changetype<usize>(this) + (index << 4), 8);
  }
}

/** Real numbers side by side in the workspace. */
@unmanaged
export class Reals {
  @inline
  @operator('[]')
  get(index: i32): f64 {
    return load<f64>(changetype<usize>(this) + (index << 3));
  }

  @inline
  @operator('[]=')
  set(index: i32, value: f64): void {
    store<f64>(changetype<usize>(this) + (index << 3), value);
  }

  /** An entry in both lanes. */
  @inline
  lanes(index: i32): v128 {
    return v128.load64_splat(changetype<usize>(this) + (index << 3));
  }
}

export const ZERO: Complex = f64x2(0, 0);

export function complex(re: f64, im: f64): Complex {
  return f64x2.replace_lane(f64x2.splat(re), 1, im);
}

export function real(re: f64): Complex {
  return complex(re, 0);
}

export function re(z: Complex): f64 {
  return f64x2.extract_lane(z, 0);
}

export function im(z: Complex): f64 {
  return f64x2.extract_lane(z, 1);
}

/** The product lane by lane. */
export function lanewise(a: v128, b: v128): v128 {
  return f64x2.mul(a, b);
}

export function scaled(z: Complex, factor: f64): Complex {
  return lanewise(z, f64x2.splat(factor));
}

// Constants are read from memory, which V8 does in one instruction; a literal vector takes it four.
const SIGNS = changetype<List>(memory.data<f64>([-1, 1, 1, -1], 16));
/** iⁿ. */
const UNITS = changetype<List>(memory.data<f64>([1, 0, 0, 1, -1, 0, 0, -1, 1, 0], 16));

export function one(): Complex {
  return UNITS[0];
}

export function timesI(z: Complex): Complex {
  return lanewise(v128.shuffle<f64>(z, z, 1, 0), SIGNS[0]);
}

/** a·b, given i·b too, which is quicker where one b serves many times. */
export function product(a: Complex, b: Complex, bTimesI: Complex): Complex {
  return lanewise(v128.shuffle<f64>(a, a, 0, 0), b) + lanewise(v128.shuffle<f64>(a, a, 1, 1), bTimesI);
}

export function conjugate(z: Complex): Complex {
  return lanewise(z, SIGNS[1]);
}

/** |Re z| + |Im z|. */
export function size(z: Complex): f64 {
  return abs(re(z)) + abs(im(z));
}

/** |z|². */
export function norm(z: Complex): f64 {
  return re(z) * re(z) + im(z) * im(z);
}

export function squareRoot(z: Complex): Complex {
  const larger = sqrt((sqrt(norm(z)) + abs(re(z))) / 2);
  const smaller = larger === 0 ? 0 : im(z) / (2 * larger);
  return re(z) >= 0 ? complex(larger, smaller) : complex(abs(smaller), im(z) < 0 ? -larger : larger);
}

/** Σ coefficients[n]·xⁿ, over an even number of terms. */
export function polynomial(coefficients: List, terms: i32, x: f64): Complex {
  const square = f64x2.splat(x * x);
  let even = coefficients[terms - 2];
  let odd = coefficients[terms - 1];
  for (let n = terms - 4; n >= 0; n -= 2) {
    even = lanewise(even, square) + coefficients[n];
    odd = lanewise(odd, square) + coefficients[n + 1];
  }
  return even + scaled(odd, x);
}

/** Σ coefficients[n]·yⁿ over n < 8, in each lane, by Estrin's scheme. */
function eightTerms(coefficients: List, y: v128): v128 {
  const c = coefficients;
  const square = lanewise(y, y);
  const head = c[0] + lanewise(c[1], y) + lanewise(c[2] + lanewise(c[3], y), square);
  const tail = c[4] + lanewise(c[5], y) + lanewise(c[6] + lanewise(c[7], y), square);
  return head + lanewise(tail, lanewise(square, square));
}

/** 1/(2n + 2)!, 1/(2n + 3)! and 1/(2n + 3), with signs that alternate in the second lane. */
const COSH_COS = changetype<List>(memory.data(16 * 8, 16));
const SINH_SIN = changetype<List>(memory.data(16 * 8, 16));
const ATANH_ATAN = changetype<List>(memory.data(16 * 11, 16));
for (let n = 0, factorial = 2.0, sign = -1.0; n < 11; factorial *= (2 * n + 3) * (2 * n + 4), sign = -sign, n++) {
  ATANH_ATAN[n] = scaled(complex(1, sign), 1.0 / (2 * n + 3));
  if (n >= 8) continue;
  COSH_COS[n] = scaled(complex(1, sign), 1 / factorial);
  SINH_SIN[n] = scaled(complex(1, sign), 1 / (factorial * (2 * n + 3)));
}

/** (1/ln 2, 2/π); the shift that rounds to a whole number; and (ln 2, π/2) in two parts, of which the first has 33 bits. */
const REDUCTION = changetype<List>(
  memory.data<f64>(
    [
      1.4426950408889634, 0.6366197723675814, 6755399441055744.0, 6755399441055744.0, 0.6931471803691238,
      1.5707963267341256, 1.9082149292705877e-10, 6.077100506506192e-11,
    ],
    16,
  ),
);

/** e^z, with a relative error under 4e-16·max(1, |Im z|). */
export function exp(z: Complex): Complex {
  if (re(z) < -708) return ZERO;
  if (re(z) > 709) return complex(Infinity, im(z) === 0 ? 0 : Infinity);
  // z = doublings·ln 2 + i·quarters·π/2 + rest. The low bits of `shifted` hold those two whole numbers.
  const shifted = lanewise(z, REDUCTION[0]) + REDUCTION[1];
  const whole = shifted - REDUCTION[1];
  const rest = z - lanewise(whole, REDUCTION[2]) - lanewise(whole, REDUCTION[3]);
  const square = lanewise(rest, rest);
  const even = lanewise(square, eightTerms(COSH_COS, square));
  const odd = rest + lanewise(lanewise(rest, square), eightTerms(SINH_SIN, square));
  const quarters = i32x4.extract_lane(shifted, 2) & 3;
  const power = reinterpret<f64>((i64x2.extract_lane(shifted, 0) + 1023) << 52);
  const turn = scaled(UNITS[quarters], 1 + im(even)) + scaled(UNITS[quarters + 1], im(odd));
  return scaled(turn, power * (1 + (re(even) + re(odd))));
}

/** e^(i·angle). */
export function cis(angle: f64): Complex {
  return exp(complex(0, angle));
}

/** e^z − 1. */
export function expm1(z: Complex): Complex {
  if (!(size(z) < 0.5)) return exp(z) - one();
  const square = lanewise(z, z);
  const even = lanewise(square, eightTerms(COSH_COS, square));
  const odd = z + lanewise(lanewise(z, square), eightTerms(SINH_SIN, square));
  const growth = re(even) + re(odd);
  return scaled(complex(im(even), im(odd)), 1 + growth) + real(growth);
}

/** e^(−inπ/8), for n from 0 to 4. */
const EIGHTHS = changetype<List>(
  memory.data<f64>(
    [
      1, 0, 0.9238795325112867, -0.3826834323650898, 0.7071067811865476, -0.7071067811865476, 0.3826834323650898,
      -0.9238795325112867, 0, -1,
    ],
    16,
  ),
);

/**
 * ln w, for w = 1 + z ≠ 0. With |w|² = 2ᵉ·(1 + f), the real part is e·ln(2)/2 + atanh(f/(2 + f)). The imaginary part is a
 * multiple of π/8, plus the arctangent of what is left.
 */
function logOf(w: Complex, z: Complex): Complex {
  const square = norm(w);
  if (square === 0) return real(-Infinity);
  if (!(square < Infinity)) return real(square);
  const doublings = (reinterpret<i64>(square * Math.SQRT2) >> 52) - 1023;
  const fraction =
    doublings === 0 ? re(z) * (2 + re(z)) + im(z) * im(z) : square * reinterpret<f64>((1023 - doublings) << 52) - 1;

  const x = abs(re(w));
  const y = abs(im(w));
  const eighths =
    i32(y > 0.198912367379658 * x) +
    i32(y > 0.668178637919299 * x) +
    i32(y > 1.496605762665489 * x) +
    i32(y > 5.027339492125848 * x);
  const left = f64x2.abs(w) * EIGHTHS[eighths];

  const ratio = f64x2.div(complex(fraction, im(left)), complex(2 + fraction, re(left)));
  const t = lanewise(ratio, ratio);
  const fourth = lanewise(lanewise(t, t), lanewise(t, t));
  const last = ATANH_ATAN[8] + lanewise(t, ATANH_ATAN[9] + lanewise(t, ATANH_ATAN[10]));
  const series = eightTerms(ATANH_ATAN, t) + lanewise(last, lanewise(fourth, fourth));
  const inverse = ratio + lanewise(lanewise(ratio, t), series);
  const angle = eighths * (Math.PI / 8) + im(inverse);
  return complex(f64(doublings) * (Math.LN2 / 2) + re(inverse), copysign(re(w) < 0 ? Math.PI - angle : angle, im(z)));
}

export function log(w: Complex): Complex {
  return logOf(w, w - one());
}

/** ln(1 + z). */
export function log1p(z: Complex): Complex {
  return logOf(z + one(), z);
}
