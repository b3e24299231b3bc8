/**
 * Makes a 128-bit vector a complex number, real part first, with the four operations. The build puts this file in place
 * of the standard library's empty class of the same name.
 */
export abstract class V128 {
  @inline
  @operator('+')
  static plus(a: v128, b: v128): v128 {
    return f64x2.add(a, b);
  }

  @inline
  @operator('-')
  static minus(a: v128, b: v128): v128 {
    return f64x2.sub(a, b);
  }

  @inline
  @operator('*')
  static times(a: v128, b: v128): v128 {
    const straight = f64x2.mul(v128.shuffle<f64>(a, a, 0, 0), b);
    const crossed = f64x2.mul(v128.shuffle<f64>(a, a, 1, 1), v128.shuffle<f64>(b, b, 1, 0));
    return f64x2.add(straight, f64x2.mul(crossed, v128.load(memory.data<f64>([-1, 1], 16))));
  }

  /** With no scaling, so |b| must lie between 1e-154 and 1e154. */
  @inline
  @operator('/')
  static over(a: v128, b: v128): v128 {
    const squares = f64x2.mul(b, b);
    const norm = f64x2.add(squares, v128.shuffle<f64>(squares, squares, 1, 0));
    return a * f64x2.div(f64x2.mul(b, v128.load(memory.data<f64>([1, -1], 16))), norm);
  }
}
