//! Exact gradients and Hessians by forward differentiation.

use std::ops::{Add, AddAssign, Div, Mul, MulAssign, Neg, Sub, SubAssign};

use nalgebra::{DMatrix, DVector};
use wide::f64x2;

use super::{Real, ln};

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

/// One pass serves up to ten variables; more take a pass for each pair of groups of five.
pub fn derivatives(function: &impl Function, point: &[f64]) -> Derivatives {
    let size = point.len();
    let mut result =
        Derivatives { value: 0.0, gradient: DVector::zeros(size), hessian: DMatrix::zeros(size, size) };
    let all: Vec<usize> = (0..size).collect();
    match size {
        0 => result.value = function.at(point),
        1..=2 => pass::<Jet2>(function, point, &all, &mut result),
        3..=4 => pass::<Jet4>(function, point, &all, &mut result),
        5..=6 => pass::<Jet6>(function, point, &all, &mut result),
        7..=10 => pass::<Jet10>(function, point, &all, &mut result),
        _ => {
            for (index, first) in all.chunks(5).enumerate() {
                for second in all.chunks(5).skip(index + 1) {
                    pass::<Jet10>(function, point, &[first, second].concat(), &mut result);
                }
            }
        }
    }
    result
}

/// The value and the gradient alone, for a fraction of the work. One pass serves up to twelve variables.
pub fn slopes(function: &impl Function, point: &[f64]) -> (f64, DVector<f64>) {
    let (mut value, mut gradient) = (f64::NAN, DVector::zeros(point.len()));
    for variables in Vec::from_iter(0..point.len()).chunks(12) {
        let jet: Slope12 = vary(function, point, variables);
        value = jet.value;
        variables.iter().enumerate().for_each(|(slot, &variable)| gradient[variable] = jet.first(slot));
    }
    (value, gradient)
}

fn vary<J: Jet>(function: &impl Function, point: &[f64], variables: &[usize]) -> J {
    let mut jets: Vec<J> = point.iter().map(|&value| value.into()).collect();
    for (slot, &variable) in variables.iter().enumerate() {
        jets[variable].vary(slot);
    }
    function.at(&jets)
}

fn pass<J: Jet>(function: &impl Function, point: &[f64], variables: &[usize], result: &mut Derivatives) {
    let jet: J = vary(function, point, variables);
    result.value = jet.value();
    for (row, &i) in variables.iter().enumerate() {
        result.gradient[i] = jet.first(row);
        for (column, &j) in variables.iter().enumerate().take(row + 1) {
            let second = jet.second(row, column);
            (result.hessian[(i, j)], result.hessian[(j, i)]) = (second, second);
        }
    }
}

/// A value with its derivatives in a fixed number of variables.
trait Jet: Real {
    /// Makes a constant the variable of this slot.
    fn vary(&mut self, slot: usize);

    fn first(&self, slot: usize) -> f64;

    /// For a column no greater than the row.
    fn second(&self, row: usize, column: usize) -> f64;
}

/// `f64x2::splat` fills its lanes in a loop, which a build optimised for size does not unroll.
#[inline(always)]
fn both(value: f64) -> f64x2 {
    f64x2::new([value, value])
}

/// Defines a jet whose derivatives are held in SIMD pairs: the gradient's pairs, and the
/// (index, row, pair of columns) of each pair in the Hessian's lower triangle. Writing every term out
/// leaves no loop, so the arithmetic stays fast in a build that is optimised for size.
macro_rules! jet {
    ($name:ident, $inline:meta, [$($pair:literal)*], [$($k:literal: $i:literal $j:literal),*]) => {
        #[derive(Clone, Copy)]
        struct $name {
            value: f64,
            gradient: [f64x2; [$($pair),*].len()],
            hessian: [f64x2; <[usize]>::len(&[$($k),*])],
        }

        impl Jet for $name {
            fn vary(&mut self, slot: usize) {
                self.gradient[slot / 2] = f64x2::new(if slot.is_multiple_of(2) { [1.0, 0.0] } else { [0.0, 1.0] });
            }

            #[inline(always)]
            fn first(&self, slot: usize) -> f64 {
                self.gradient[slot / 2].to_array()[slot % 2]
            }

            fn second(&self, row: usize, column: usize) -> f64 {
                self.hessian[(row + 1) * (row + 1) / 4 + column / 2].to_array()[column % 2]
            }
        }

        impl Real for $name {
            #[inline(always)]
            fn value(self) -> f64 {
                self.value
            }

            #[$inline]
            #[allow(unused_variables, reason = "a slope has no second derivative")]
            fn chain(self, f: f64, first: f64, second: f64) -> Self {
                Self {
                    value: f,
                    gradient: [$(self.gradient[$pair] * both(first)),*],
                    hessian: [$(self.hessian[$k] * both(first) + self.gradient[$j] * both(second * self.first($i))),*],
                }
            }

            /// Divides first: 1/x² would overflow for a tiny x whose derivatives are as tiny.
            #[$inline]
            fn ln(self) -> Self {
                let scale = both(1.0 / self.value);
                let mut log = Self { value: ln(self.value), gradient: [$(self.gradient[$pair] * scale),*], ..self };
                log.hessian = [$(self.hessian[$k] * scale - log.gradient[$j] * both(log.first($i))),*];
                log
            }
        }

        impl From<f64> for $name {
            #[inline(always)]
            fn from(value: f64) -> Self {
                Self { value, gradient: [f64x2::ZERO; _], hessian: [f64x2::ZERO; _] }
            }
        }

        operators! { $name, $inline,
            Add<Self>::add(a, b) {
                Self {
                    value: a.value + b.value,
                    gradient: [$(a.gradient[$pair] + b.gradient[$pair]),*],
                    hessian: [$(a.hessian[$k] + b.hessian[$k]),*],
                }
            }
            Sub<Self>::sub(a, b) {
                Self {
                    value: a.value - b.value,
                    gradient: [$(a.gradient[$pair] - b.gradient[$pair]),*],
                    hessian: [$(a.hessian[$k] - b.hessian[$k]),*],
                }
            }
            Mul<Self>::mul(a, b) {
                Self {
                    value: a.value * b.value,
                    gradient: [$(b.gradient[$pair] * both(a.value) + a.gradient[$pair] * both(b.value)),*],
                    hessian: [$(
                        b.hessian[$k] * both(a.value) + a.hessian[$k] * both(b.value)
                            + b.gradient[$j] * both(a.first($i)) + a.gradient[$j] * both(b.first($i))
                    ),*],
                }
            }
            Mul<f64>::mul(a, b) {
                Self { value: a.value * b, gradient: [$(a.gradient[$pair] * both(b)),*], hessian: [$(a.hessian[$k] * both(b)),*] }
            }
            Div<Self>::div(a, b) {
                let (value, scale) = (a.value / b.value, both(1.0 / b.value));
                let gradient = [$((a.gradient[$pair] - b.gradient[$pair] * both(value)) * scale),*];
                let mut ratio = Self { value, gradient, ..a };
                ratio.hessian = [$(
                    (a.hessian[$k] - b.hessian[$k] * both(value)
                        - b.gradient[$j] * both(ratio.first($i)) - ratio.gradient[$j] * both(b.first($i))) * scale
                ),*];
                ratio
            }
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

jet!(Slope12, inline(always), [0 1 2 3 4 5], []);
jet!(Jet2, inline(always), [0], [0: 0 0, 1: 1 0]);
jet!(Jet4, inline(always), [0 1], [0: 0 0, 1: 1 0, 2: 2 0, 3: 2 1, 4: 3 0, 5: 3 1]);
jet!(Jet6, inline(never), [0 1 2], [
    0: 0 0, 1: 1 0, 2: 2 0, 3: 2 1, 4: 3 0, 5: 3 1, 6: 4 0, 7: 4 1, 8: 4 2, 9: 5 0, 10: 5 1, 11: 5 2
]);
jet!(Jet10, inline(never), [0 1 2 3 4], [
    0: 0 0, 1: 1 0, 2: 2 0, 3: 2 1, 4: 3 0, 5: 3 1, 6: 4 0, 7: 4 1, 8: 4 2, 9: 5 0, 10: 5 1, 11: 5 2,
    12: 6 0, 13: 6 1, 14: 6 2, 15: 6 3, 16: 7 0, 17: 7 1, 18: 7 2, 19: 7 3,
    20: 8 0, 21: 8 1, 22: 8 2, 23: 8 3, 24: 8 4, 25: 9 0, 26: 9 1, 27: 9 2, 28: 9 3, 29: 9 4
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
                let mixed = mixed + (x * 0.005).ln_1p_ratio() * x.ln_1p_ratio();
                (mixed.sqrt() + x.complement().exp_ratio()).ln().ln_add_exp(-x)
            })
        }
    }

    #[test]
    fn derivatives_match_central_differences_at_every_size() {
        for size in 1..=13 {
            let point: Vec<f64> = (0..size).map(|i| 0.4 + 0.13 * i as f64).collect();
            let exact = derivatives(&Tangle, &point);
            assert!((exact.value - Tangle.at(&point)).abs() < 1e-14);
            let (value, gradient) = slopes(&Tangle, &point);
            assert!((value - exact.value).abs() < 1e-14 && (gradient - &exact.gradient).amax() < 1e-14);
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
