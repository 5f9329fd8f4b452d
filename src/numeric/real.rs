//! The number type that formulas are written in: `f64` for values, a jet for exact derivatives.

use std::ops::{Add, AddAssign, Div, Mul, MulAssign, Neg, Sub, SubAssign};

use super::{exp, exp_m1, ln, ln_1p};

pub trait Real:
    Copy
    + From<f64>
    + Neg<Output = Self>
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Add<f64, Output = Self>
    + Sub<f64, Output = Self>
    + Mul<f64, Output = Self>
    + Div<f64, Output = Self>
    + AddAssign
    + SubAssign
    + MulAssign
    + 'static
{
    fn value(self) -> f64;

    /// f(self), given f and its first two derivatives at `self.value()`.
    fn chain(self, f: f64, first: f64, second: f64) -> Self;

    #[inline]
    fn exp(self) -> Self {
        let exp = exp(self.value());
        self.chain(exp, exp, exp)
    }

    fn exp_m1(self) -> Self {
        let exp_m1 = exp_m1(self.value());
        self.chain(exp_m1, exp_m1 + 1.0, exp_m1 + 1.0)
    }

    fn ln(self) -> Self;

    fn ln_1p(self) -> Self {
        let slope = 1.0 / (1.0 + self.value());
        self.chain(ln_1p(self.value()), slope, -slope * slope)
    }

    fn sqrt(self) -> Self {
        let root = self.value().sqrt();
        self.chain(root, 0.5 / root, -0.25 / (root * self.value()))
    }

    fn recip(self) -> Self {
        let recip = 1.0 / self.value();
        self.chain(recip, -recip * recip, 2.0 * recip * recip * recip)
    }

    /// For a base of 0 or more and a positive exponent.
    fn pow(self, exponent: Self) -> Self {
        if self.value() == 0.0 { Self::from(0.0) } else { (self.ln() * exponent).exp() }
    }

    /// 1 − self.
    #[inline]
    fn complement(self) -> Self {
        -self + 1.0
    }

    /// (eˣ − 1)/x, exact near 0.
    #[inline]
    fn exp_ratio(self) -> Self {
        const SERIES: [f64; 8] =
            [1.0, 1.0 / 2.0, 1.0 / 6.0, 1.0 / 24.0, 1.0 / 120.0, 1.0 / 720.0, 1.0 / 5040.0, 1.0 / 40320.0];
        let x = self.value();
        if x.abs() <= NEAR_ZERO {
            return polynomial(self, &SERIES);
        }
        let exp_m1 = exp_m1(x);
        over_argument(self, exp_m1, exp_m1 + 1.0, exp_m1 + 1.0)
    }

    /// ln(1 + x)/x, exact near 0.
    #[inline]
    fn ln_1p_ratio(self) -> Self {
        const SERIES: [f64; 8] =
            [1.0, -1.0 / 2.0, 1.0 / 3.0, -1.0 / 4.0, 1.0 / 5.0, -1.0 / 6.0, 1.0 / 7.0, -1.0 / 8.0];
        let x = self.value();
        if x.abs() <= NEAR_ZERO {
            return polynomial(self, &SERIES);
        }
        let slope = 1.0 / (1.0 + x);
        over_argument(self, ln_1p(x), slope, -slope * slope)
    }

    /// ln(eᵃ + eᵇ).
    fn ln_add_exp(self, other: Self) -> Self {
        let (high, low) = if self.value() >= other.value() { (self, other) } else { (other, self) };
        if low.value() == f64::NEG_INFINITY { high } else { high + (low - high).exp().ln_1p() }
    }
}

/// Within this of 0, a ratio is taken from its series.
const NEAR_ZERO: f64 = 0.01;

/// f(x)/x, given f and its first two derivatives.
#[inline]
fn over_argument<R: Real>(x: R, f: f64, first: f64, second: f64) -> R {
    let ratio = f / x.value();
    let slope = (first - ratio) / x.value();
    x.chain(ratio, slope, (second - 2.0 * slope) / x.value())
}

/// With the constant term first.
#[inline]
fn polynomial<R: Real>(x: R, coefficients: &[f64]) -> R {
    let (mut sum, mut first, mut second) = (0.0, 0.0, 0.0);
    for coefficient in coefficients.iter().rev() {
        second = second * x.value() + 2.0 * first;
        first = first * x.value() + sum;
        sum = sum * x.value() + coefficient;
    }
    x.chain(sum, first, second)
}

impl Real for f64 {
    fn value(self) -> f64 {
        self
    }

    fn chain(self, f: f64, _: f64, _: f64) -> Self {
        f
    }

    fn ln(self) -> Self {
        ln(self)
    }
}
