//! The exponential and the logarithm from small tables, within three units of the last place.
//!
//! Likelihoods spend up to half their time in these. WebAssembly has no instruction for them, and the standard library's
//! stand-ins there divide and branch. Arguments out of the ordinary still go to those.

use std::f64::consts::LN_2;

/// A table has an entry for each value of this many leading bits of a mantissa.
const TABLE_BITS: u32 = 7;
const ENTRIES: usize = 1 << TABLE_BITS;
const MANTISSA_BITS: u32 = 52;
const BITS_BELOW_TABLE: u32 = MANTISSA_BITS - TABLE_BITS;

/// ln 2 in two parts, the first so short that its product with a count of steps is exact.
const LN_2_HEAD: f64 = f64::from_bits(LN_2.to_bits() & !0x1f_ffff);
const LN_2_TAIL: f64 = (LN_2 - LN_2_HEAD) + 2.319_046_813_846_299_6e-17;

/// Within this of 0, eˣ neither overflows nor loses digits.
const ORDINARY_POWER: f64 = 700.0;

/// A sum with this has no bits for a fraction, and holds the nearest whole number in its last ones.
const ROUNDER: f64 = 1.5 * (1_u64 << MANTISSA_BITS) as f64;

/// Mantissas are taken from here to twice this, so that the logarithm of a number near 1 is no difference.
const LEAST_CENTRE: f64 = 0.75;

/// 2 to the power of each 128th.
static POWERS: [f64; ENTRIES] = {
    let (mut table, mut index) = ([0.0; ENTRIES], 0);
    while index < ENTRIES {
        table[index] = 1.0 + exp_m1_by_series(index as f64 * LN_2 / ENTRIES as f64);
        index += 1;
    }
    table
};

#[derive(Clone, Copy)]
struct Centre {
    reciprocal: f64,
    log: f64,
}

static CENTRES: [Centre; ENTRIES] = {
    let (mut table, mut index) = ([Centre { reciprocal: 1.0, log: 0.0 }; ENTRIES], 0);
    while index < ENTRIES {
        let mantissa = 1.0 + index as f64 / ENTRIES as f64;
        let centre = if mantissa < 2.0 * LEAST_CENTRE { mantissa } else { 0.5 * mantissa };
        table[index] = Centre { reciprocal: 1.0 / centre, log: ln_by_series(centre) };
        index += 1;
    }
    table
};

/// Enough for the arguments in the tables.
const TERMS: u32 = 20;

const fn exp_m1_by_series(x: f64) -> f64 {
    let (mut sum, mut term) = (0.0, TERMS);
    while term > 0 {
        sum = x * (1.0 + sum) / term as f64;
        term -= 1;
    }
    sum
}

/// Twice the series of atanh((x − 1)/(x + 1)).
const fn ln_by_series(x: f64) -> f64 {
    let ratio = (x - 1.0) / (x + 1.0);
    let (mut sum, mut term) = (0.0, TERMS);
    while term > 0 {
        sum = ratio * ratio * (sum + 1.0 / (2 * term + 1) as f64);
        term -= 1;
    }
    2.0 * (ratio + ratio * sum)
}

/// eˣ is 2 to a whole number of 128ths, times the exponential of a small rest.
pub fn exp(x: f64) -> f64 {
    if x.abs() > ORDINARY_POWER {
        return x.exp();
    }
    let rounded = x * (ENTRIES as f64 / LN_2) + ROUNDER;
    let (steps, bits) = (rounded - ROUNDER, rounded.to_bits());
    let rest = x - steps * (LN_2_HEAD / ENTRIES as f64) - steps * (LN_2_TAIL / ENTRIES as f64);
    let doublings = (bits >> TABLE_BITS) << MANTISSA_BITS;
    let power = f64::from_bits(POWERS[bits as usize % ENTRIES].to_bits().wrapping_add(doublings));
    let square = rest * rest;
    let (low, high) = (0.5 + rest * (1.0 / 6.0), 1.0 / 24.0 + rest * (1.0 / 120.0));
    power + power * (rest + square * low + square * square * high)
}

/// x is a power of 2, times a centre from the table, times 1 plus a small rest.
pub fn ln(x: f64) -> f64 {
    if !(f64::MIN_POSITIVE..1e308).contains(&x) {
        return x.ln();
    }
    let leading = (x.to_bits() + (1 << (BITS_BELOW_TABLE - 1))) >> BITS_BELOW_TABLE;
    let nearest = leading << BITS_BELOW_TABLE;
    let doublings = nearest.wrapping_sub(LEAST_CENTRE.to_bits()).cast_signed() >> MANTISSA_BITS;
    let scaled = |bits: u64| f64::from_bits(bits.wrapping_sub((doublings << MANTISSA_BITS).cast_unsigned()));
    let centre = &CENTRES[leading as usize % ENTRIES];
    let rest = (scaled(x.to_bits()) - scaled(nearest)) * centre.reciprocal;
    let square = rest * rest;
    let [low, middle, high] =
        [-0.5 + rest * (1.0 / 3.0), -0.25 + rest * 0.2, -1.0 / 6.0 + rest * (1.0 / 7.0)];
    let of_rest = rest + square * (low + square * (middle + square * high));
    let doublings = doublings as f64;
    (doublings * LN_2_HEAD + centre.log) + (of_rest + doublings * LN_2_TAIL)
}

/// The logarithm of the rounded sum, and what the rounding took from it.
pub fn ln_1p(x: f64) -> f64 {
    let sum = 1.0 + x;
    if sum > 0.0 && sum < f64::INFINITY { ln(sum) + (x - (sum - 1.0)) / sum } else { x.ln_1p() }
}

/// By its series where eˣ − 1 would lose digits.
pub fn exp_m1(x: f64) -> f64 {
    if x.abs() > 0.5 {
        return exp(x) - 1.0;
    }
    // 1/k! from k = 2.
    const SERIES: [f64; 14] = {
        let (mut terms, mut index, mut factorial) = ([0.0; 14], 0, 1.0);
        while index < terms.len() {
            factorial *= (index + 2) as f64;
            terms[index] = 1.0 / factorial;
            index += 1;
        }
        terms
    };
    let (square, pair) = (x * x, |index: usize| SERIES[index] + x * SERIES[index + 1]);
    let fourth = square * square;
    let low = pair(0) + square * pair(2) + fourth * (pair(4) + square * pair(6));
    let high = pair(8) + square * pair(10) + fourth * pair(12);
    x + square * (low + fourth * fourth * high)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::Random;

    type Function = fn(f64) -> f64;
    const PAIRS: [(Function, Function); 4] =
        [(exp, f64::exp), (ln, f64::ln), (exp_m1, f64::exp_m1), (ln_1p, f64::ln_1p)];

    fn assert_close(x: f64) {
        for (index, (own, standard)) in PAIRS.into_iter().enumerate() {
            let (found, wanted) = (own(x), standard(x));
            let is_same = found == wanted || (found.is_nan() && wanted.is_nan());
            let is_close = wanted.is_finite() && found.to_bits().abs_diff(wanted.to_bits()) <= 3;
            assert!(is_same || is_close, "function {index} at {x:e}: {found:e}, not {wanted:e}");
        }
    }

    #[test]
    fn they_agree_with_the_standard_library_at_every_scale() {
        let mut random = Random::stream(1, 0);
        for _ in 0..100_000 {
            let around_0 = 2.0 * random.uniform() - 1.0;
            let small = around_0 * (-40.0 * random.uniform()).exp();
            let any_size = (740.0 * around_0).exp();
            [small, 1.0 + small, small - 1.0, 3.0 * around_0, 750.0 * around_0, any_size]
                .into_iter()
                .for_each(assert_close);
        }
    }

    #[test]
    fn they_agree_at_the_ends_and_are_exact_at_0_and_1() {
        for x in [0.0, 5e-324, f64::MIN_POSITIVE, 0.5, 0.75, 1.0, 1.5, 700.0, 1e308, f64::MAX, f64::INFINITY]
        {
            [x, -x, x.next_down(), x.next_up()].into_iter().for_each(assert_close);
        }
        assert_close(f64::NAN);
        assert_eq!([exp(0.0), ln(1.0), exp_m1(0.0), ln_1p(0.0)], [1.0, 0.0, 0.0, 0.0]);
    }
}
