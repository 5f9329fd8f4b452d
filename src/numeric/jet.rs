//! Exact gradients and Hessians by forward differentiation.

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
        1..=2 => pass::<Jet2>(function, point, &all, &mut result),
        3..=4 => pass::<Jet4>(function, point, &all, &mut result),
        5..=8 => pass::<Jet8>(function, point, &all, &mut result),
        _ => {
            for (index, first) in all.chunks(4).enumerate() {
                for second in all.chunks(4).skip(index + 1) {
                    pass::<Jet8>(function, point, &[first, second].concat(), &mut result);
                }
            }
        }
    }
    result
}

fn pass<J: Jet>(function: &impl Function, point: &[f64], variables: &[usize], result: &mut Derivatives) {
    let mut jets: Vec<J> = point.iter().map(|&value| value.into()).collect();
    for (slot, &variable) in variables.iter().enumerate() {
        jets[variable].vary(slot);
    }
    let jet = function.at(&jets);
    let (gradient, triangle) = jet.parts();
    result.value = jet.value();
    for (row, &i) in variables.iter().enumerate() {
        result.gradient[i] = gradient[row];
        for (&j, &second) in variables.iter().zip(&triangle[row * (row + 1) / 2..]).take(row + 1) {
            (result.hessian[(i, j)], result.hessian[(j, i)]) = (second, second);
        }
    }
}

/// A value with its derivatives in a fixed number of variables.
trait Jet: Real {
    /// Makes a constant the variable of this slot.
    fn vary(&mut self, slot: usize);

    /// The gradient, and the lower triangle of the Hessian row by row.
    fn parts(&self) -> (&[f64], &[f64]);
}

/// Defines a jet from its slots and from the (index, row, column) of each second derivative. Writing every
/// term out leaves no loop, so the arithmetic stays fast in a build that is optimised for size.
macro_rules! jet {
    ($name:ident, $inline:meta, [$($slot:literal)*], [$($k:literal: $i:literal $j:literal),*]) => {
        #[derive(Clone, Copy)]
        struct $name {
            value: f64,
            gradient: [f64; [$($slot),*].len()],
            hessian: [f64; [$($k),*].len()],
        }

        impl Jet for $name {
            fn vary(&mut self, slot: usize) {
                self.gradient[slot] = 1.0;
            }

            fn parts(&self) -> (&[f64], &[f64]) {
                (&self.gradient, &self.hessian)
            }
        }

        impl Real for $name {
            #[inline(always)]
            fn value(self) -> f64 {
                self.value
            }

            #[$inline]
            fn chain(self, f: f64, first: f64, second: f64) -> Self {
                let Self { gradient, hessian, .. } = self;
                Self {
                    value: f,
                    gradient: [$(first * gradient[$slot]),*],
                    hessian: [$(first * hessian[$k] + second * gradient[$i] * gradient[$j]),*],
                }
            }

            /// Divides first: 1/x² would overflow for a tiny x whose derivatives are as tiny.
            #[$inline]
            fn ln(self) -> Self {
                (self / self.value).chain(self.value.ln(), 1.0, -1.0)
            }
        }

        impl From<f64> for $name {
            #[inline(always)]
            fn from(value: f64) -> Self {
                Self { value, gradient: [0.0; _], hessian: [0.0; _] }
            }
        }

        operators! { $name, $inline,
            Add<Self>::add(a, b) {
                Self {
                    value: a.value + b.value,
                    gradient: [$(a.gradient[$slot] + b.gradient[$slot]),*],
                    hessian: [$(a.hessian[$k] + b.hessian[$k]),*],
                }
            }
            Sub<Self>::sub(a, b) {
                Self {
                    value: a.value - b.value,
                    gradient: [$(a.gradient[$slot] - b.gradient[$slot]),*],
                    hessian: [$(a.hessian[$k] - b.hessian[$k]),*],
                }
            }
            Mul<Self>::mul(a, b) {
                Self {
                    value: a.value * b.value,
                    gradient: [$(a.value * b.gradient[$slot] + b.value * a.gradient[$slot]),*],
                    hessian: [$(
                        a.value * b.hessian[$k] + b.value * a.hessian[$k]
                            + a.gradient[$i] * b.gradient[$j] + a.gradient[$j] * b.gradient[$i]
                    ),*],
                }
            }
            Mul<f64>::mul(a, b) {
                Self { value: a.value * b, gradient: [$(a.gradient[$slot] * b),*], hessian: [$(a.hessian[$k] * b),*] }
            }
            Div<Self>::div(a, b) { (a / b.value) * (b / b.value).recip() }
            Add<f64>::add(a, b) { Self { value: a.value + b, ..a } }
            Sub<f64>::sub(a, b) { Self { value: a.value - b, ..a } }
            Div<f64>::div(a, b) { a * (1.0 / b) }
        }

        impl Neg for $name {
            type Output = Self;

            #[inline(always)]
            fn neg(self) -> Self {
                self * -1.0
            }
        }

        assignments!($name: AddAssign::add_assign = add, SubAssign::sub_assign = sub, MulAssign::mul_assign = mul);
    };
}

macro_rules! operators {
    ($name:ident, $inline:meta, $($operator:ident<$right:ty>::$method:ident($a:ident, $b:ident) $body:block)*) => {$(
        impl $operator<$right> for $name {
            type Output = Self;

            #[$inline]
            #[allow(clippy::suspicious_arithmetic_impl, reason = "the product rule adds, and division multiplies")]
            fn $method(self, $b: $right) -> Self {
                let $a = self;
                $body
            }
        }
    )*};
}

macro_rules! assignments {
    ($name:ident: $($operator:ident::$method:ident = $operation:ident),*) => {$(
        impl $operator for $name {
            #[inline(always)]
            fn $method(&mut self, other: Self) {
                *self = self.$operation(other);
            }
        }
    )*};
}

jet!(Jet2, inline(always), [0 1], [0: 0 0, 1: 1 0, 2: 1 1]);
jet!(Jet4, inline(always), [0 1 2 3], [0: 0 0, 1: 1 0, 2: 1 1, 3: 2 0, 4: 2 1, 5: 2 2, 6: 3 0, 7: 3 1, 8: 3 2, 9: 3 3]);
jet!(Jet8, inline(never), [0 1 2 3 4 5 6 7], [
    0: 0 0,
    1: 1 0, 2: 1 1,
    3: 2 0, 4: 2 1, 5: 2 2,
    6: 3 0, 7: 3 1, 8: 3 2, 9: 3 3,
    10: 4 0, 11: 4 1, 12: 4 2, 13: 4 3, 14: 4 4,
    15: 5 0, 16: 5 1, 17: 5 2, 18: 5 3, 19: 5 4, 20: 5 5,
    21: 6 0, 22: 6 1, 23: 6 2, 24: 6 3, 25: 6 4, 26: 6 5, 27: 6 6,
    28: 7 0, 29: 7 1, 30: 7 2, 31: 7 3, 32: 7 4, 33: 7 5, 34: 7 6, 35: 7 7
]);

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
