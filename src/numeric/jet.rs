//! Exact gradients and Hessians by forward differentiation.

use std::array::from_fn;
use std::ops::{Add, AddAssign, Div, Mul, MulAssign, Neg, Sub, SubAssign};

use nalgebra::{DMatrix, DVector};

use super::Real;

/// A function written once for any number type.
pub trait Function {
    fn at<R: Real>(&self, point: &[R]) -> R;
}

#[derive(Clone, Debug)]
pub struct Derivatives {
    pub value: f64,
    pub gradient: DVector<f64>,
    pub hessian: DMatrix<f64>,
}

impl Derivatives {
    pub fn is_finite(&self) -> bool {
        self.value.is_finite() && self.gradient.iter().chain(&self.hessian).all(|entry| entry.is_finite())
    }
}

/// One pass serves up to eight variables; more take a pass for each pair of groups of four.
pub fn derivatives(function: &impl Function, point: &[f64]) -> Derivatives {
    let size = point.len();
    let mut result =
        Derivatives { value: 0.0, gradient: DVector::zeros(size), hessian: DMatrix::zeros(size, size) };
    let all: Vec<usize> = (0..size).collect();
    match size {
        0 => result.value = function.at(point),
        1..=2 => pass::<2, 3>(function, point, &all, &mut result),
        3..=4 => pass::<4, 10>(function, point, &all, &mut result),
        5..=8 => pass::<8, 36>(function, point, &all, &mut result),
        _ => {
            for (index, first) in all.chunks(4).enumerate() {
                for second in all.chunks(4).skip(index + 1) {
                    pass::<8, 36>(function, point, &[first, second].concat(), &mut result);
                }
            }
        }
    }
    result
}

fn pass<const N: usize, const M: usize>(
    function: &impl Function,
    point: &[f64],
    variables: &[usize],
    result: &mut Derivatives,
) {
    let mut jets: Vec<Jet<N, M>> = point.iter().map(|&value| value.into()).collect();
    for (slot, &variable) in variables.iter().enumerate() {
        jets[variable].gradient[slot] = 1.0;
    }
    let jet = function.at(&jets);
    result.value = jet.value;
    for (&(row, column), second) in Jet::<N, M>::PAIRS.iter().zip(jet.hessian) {
        if let (Some(&i), Some(&j)) = (variables.get(row), variables.get(column)) {
            result.gradient[i] = jet.gradient[row];
            result.hessian[(i, j)] = second;
            result.hessian[(j, i)] = second;
        }
    }
}

/// A value with its derivatives in N variables. The Hessian is its lower triangle, M = N(N + 1)/2 long.
#[derive(Clone, Copy)]
struct Jet<const N: usize, const M: usize> {
    value: f64,
    gradient: [f64; N],
    hessian: [f64; M],
}

impl<const N: usize, const M: usize> Jet<N, M> {
    /// The row and column of each stored second derivative.
    const PAIRS: [(usize, usize); M] = {
        let (mut pairs, mut index) = ([(0, 0); M], 1);
        while index < M {
            let (row, column) = pairs[index - 1];
            pairs[index] = if column == row { (row + 1, 0) } else { (row, column + 1) };
            index += 1;
        }
        pairs
    };

    /// Builds the lower triangle from (index, row, column).
    #[inline(always)]
    fn triangle(entry: impl Fn(usize, usize, usize) -> f64) -> [f64; M] {
        let mut triangle = [0.0; M];
        for row in 0..N {
            for column in 0..=row {
                let index = row * (row + 1) / 2 + column;
                triangle[index] = entry(index, row, column);
            }
        }
        triangle
    }

    #[inline(always)]
    fn zip(self, other: Self, combine: impl Fn(f64, f64) -> f64) -> Self {
        Self {
            value: combine(self.value, other.value),
            gradient: from_fn(|i| combine(self.gradient[i], other.gradient[i])),
            hessian: from_fn(|i| combine(self.hessian[i], other.hessian[i])),
        }
    }
}

impl<const N: usize, const M: usize> Real for Jet<N, M> {
    fn value(self) -> f64 {
        self.value
    }

    fn chain(self, f: f64, first: f64, second: f64) -> Self {
        let Self { gradient, hessian, .. } = self;
        Self {
            value: f,
            gradient: from_fn(|i| first * gradient[i]),
            hessian: Self::triangle(|k, i, j| first * hessian[k] + second * gradient[i] * gradient[j]),
        }
    }

    /// Divides first: 1/x² would overflow for a tiny x whose derivatives are as tiny.
    fn ln(self) -> Self {
        (self / self.value).chain(self.value.ln(), 1.0, -1.0)
    }
}

impl<const N: usize, const M: usize> From<f64> for Jet<N, M> {
    fn from(value: f64) -> Self {
        Self { value, gradient: [0.0; N], hessian: [0.0; M] }
    }
}

macro_rules! operators {
    ($($name:ident<$right:ty>::$method:ident($a:ident, $b:ident) $body:block)*) => {$(
        impl<const N: usize, const M: usize> $name<$right> for Jet<N, M> {
            type Output = Self;

            #[allow(clippy::suspicious_arithmetic_impl, reason = "the product rule adds, and division multiplies")]
            fn $method(self, $b: $right) -> Self {
                let $a = self;
                $body
            }
        }
    )*};
}

operators! {
    Add<Self>::add(a, b) { a.zip(b, |a, b| a + b) }
    Sub<Self>::sub(a, b) { a.zip(b, |a, b| a - b) }
    Mul<Self>::mul(a, b) {
        Self {
            value: a.value * b.value,
            gradient: from_fn(|i| a.value * b.gradient[i] + b.value * a.gradient[i]),
            hessian: Self::triangle(|k, i, j| {
                a.value * b.hessian[k] + b.value * a.hessian[k]
                    + a.gradient[i] * b.gradient[j] + a.gradient[j] * b.gradient[i]
            }),
        }
    }
    Div<Self>::div(a, b) { (a / b.value) * (b / b.value).recip() }
    Add<f64>::add(a, b) { Self { value: a.value + b, ..a } }
    Sub<f64>::sub(a, b) { Self { value: a.value - b, ..a } }
    Mul<f64>::mul(a, b) { a.zip(a, |a, _| a * b) }
    Div<f64>::div(a, b) { a * (1.0 / b) }
}

impl<const N: usize, const M: usize> Neg for Jet<N, M> {
    type Output = Self;

    fn neg(self) -> Self {
        self * -1.0
    }
}

macro_rules! assignments {
    ($($name:ident::$method:ident = $operation:ident),*) => {$(
        impl<const N: usize, const M: usize> $name for Jet<N, M> {
            fn $method(&mut self, other: Self) {
                *self = self.$operation(other);
            }
        }
    )*};
}
assignments!(AddAssign::add_assign = add, SubAssign::sub_assign = sub, MulAssign::mul_assign = mul);

#[cfg(test)]
mod tests {
    use super::*;

    /// Uses every operation, and couples every pair of variables.
    struct Tangle;

    impl Function for Tangle {
        fn at<R: Real>(&self, point: &[R]) -> R {
            point.iter().fold(R::from(0.7), |sum, &x| {
                let mixed = (sum * x).ln_1p() + x.pow(sum) / (x.exp() + 2.0) - (x * 0.01).exp_ratio() * 0.1;
                (mixed.sqrt() + x.complement().exp_ratio()).ln().ln_add_exp(-x)
            })
        }
    }

    #[test]
    fn derivatives_match_central_differences_at_every_size() {
        for size in 1..=11 {
            let point: Vec<f64> = (0..size).map(|i| 0.4 + 0.13 * i as f64).collect();
            let exact = derivatives(&Tangle, &point);
            assert!((exact.value - Tangle.at(&point)).abs() < 1e-14);
            for i in 0..size {
                let [up, down] = [1e-5, -1e-5].map(|step| {
                    let mut moved = point.clone();
                    moved[i] += step;
                    derivatives(&Tangle, &moved)
                });
                assert!((exact.gradient[i] - (up.value - down.value) / 2e-5).abs() < 1e-8);
                assert!((exact.hessian.column(i) - (up.gradient - down.gradient) / 2e-5).amax() < 1e-8);
            }
        }
    }
}
