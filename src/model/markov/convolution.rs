//! The convolution of exponentials, exact whether their rates are equal, close or far apart.

use std::cell::OnceCell;

use crate::numeric::Real;

/// The series is used while (spread of the rates) × time is at most 1, where its next term is below 1/18!.
const TERMS: usize = 18;

/// g(t) = (e^(−d₀·) ∗ … ∗ e^(−dₘ·))(t): up to its sign, the divided difference of x ↦ e^(−xt) at the rates.
///
/// With the rates in rising order, g[i..j] = (g[i..j−1] − g[i+1..j]) / (dⱼ − dᵢ). That difference cancels
/// when (dⱼ − dᵢ)t is small, and there the Taylor series takes over:
/// g[i..j] = e^(−dᵢt) tᵐ Σₙ (−t)ⁿ hₙ / (n + m)!, with m = j − i and hₙ the complete homogeneous polynomial
/// in the offsets d − dᵢ. The work does not depend on the size of the rates or of the time.
pub struct Convolution<R> {
    rates: Vec<R>,
    /// One for each i < j, at j(j − 1)/2 + i.
    spans: Vec<Span<R>>,
}

struct Span<R> {
    inverse_spread: R,
    /// hₙ / (n + m)!, in units of the fastest rate so that no power overflows.
    series: OnceCell<Vec<R>>,
}

impl<R: Real> Convolution<R> {
    /// There must be at least one rate.
    pub fn new(mut rates: Vec<R>) -> Self {
        rates.sort_by(|a, b| a.value().total_cmp(&b.value()));
        let pairs = (1..rates.len()).flat_map(|last| (0..last).map(move |first| (first, last)));
        let span = |(first, last): (usize, usize)| Span {
            inverse_spread: (rates[last] - rates[first]).recip(),
            series: OnceCell::new(),
        };
        Self { spans: pairs.map(span).collect(), rates }
    }

    pub fn slowest(&self) -> f64 {
        self.rates[0].value()
    }

    /// g(t) e^(decay × t), which does not underflow when `decay` is the slowest rate.
    pub fn at(&self, time: f64, decay: f64) -> R {
        self.over(0, self.rates.len() - 1, time, decay)
    }

    /// The same where the time itself depends on the parameters, `decay` applying to its value alone. A derivative
    /// in time drops a rate: g′[i..j] = g[i+1..j] − dᵢ g[i..j].
    pub fn at_varying(&self, time: R, decay: f64) -> R {
        let (last, shift) = (self.rates.len() - 1, time - time.value());
        let [whole, without_one, without_two] = [0, 1, 2].map(|first| {
            if first <= last { self.over(first, last, time.value(), decay) } else { R::from(0.0) }
        });
        let slope = without_one - self.rates[0] * whole;
        let inner_slope = without_two.value() - self.rates[last.min(1)].value() * without_one.value();
        let curvature = inner_slope - self.slowest() * slope.value();
        whole + shift * (slope + shift * (0.5 * curvature))
    }

    fn over(&self, first: usize, last: usize, time: f64, decay: f64) -> R {
        let slowest = self.rates[first];
        let exponential = |factor: f64| {
            let value = factor * ((decay - slowest.value()) * time).exp();
            slowest.chain(value, -time * value, time * time * value)
        };
        if first == last {
            return exponential(1.0);
        }
        let span = &self.spans[last * (last - 1) / 2 + first];
        let spread = (self.rates[last].value() - slowest.value()) * time;
        if spread > 1.0 {
            let difference =
                self.over(first, last - 1, time, decay) - self.over(first + 1, last, time, decay);
            return difference * span.inverse_spread;
        }
        let unit = self.rates[last].value().max(f64::MIN_POSITIVE);
        let series = span.series.get_or_init(|| series(&self.rates[first..=last], unit));
        let mut sum = R::from(0.0);
        for &coefficient in series[..terms_needed(spread)].iter().rev() {
            sum = sum * (-unit * time) + coefficient;
        }
        sum * exponential(time.powi((last - first) as i32))
    }
}

fn series<R: Real>(rates: &[R], unit: f64) -> Vec<R> {
    let mut terms = vec![R::from(0.0); TERMS];
    terms[0] = R::from(1.0);
    for &rate in &rates[1..] {
        let offset = (rate - rates[0]) / unit;
        for order in 1..TERMS {
            terms[order] = terms[order] + offset * terms[order - 1];
        }
    }
    let mut factorial: f64 = (1..rates.len()).map(|factor| factor as f64).product();
    for (term, next) in terms.iter_mut().zip(rates.len()..) {
        *term = *term / factorial;
        factorial *= next as f64;
    }
    terms
}

/// Two more than the value needs, because each derivative lowers the order of a term by one.
fn terms_needed(spread: f64) -> usize {
    match spread {
        0.0 => 3,
        ..0.01 => 9,
        ..0.25 => 14,
        _ => TERMS,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn evenly_spaced_rates_match_their_closed_form_at_every_spacing() {
        // With rates a, a + s, …, a + ms, g(t) = e^(−at) ((1 − e^(−st))/s)ᵐ / m!.
        for spacing in [0.0, 1e-15, 1e-9, 1e-3, 0.03, 0.12, 0.13, 0.49, 0.51, 3.0, 1e4, 1e15] {
            let rates = [3.0, 0.0, 4.0, 1.0, 2.0].map(|step| 0.5 + step * spacing);
            let expected = (2.0 * (-2.0 * spacing).exp_ratio()).powi(4) / 24.0;
            let found = Convolution::new(rates.into()).at(2.0, 0.5);
            assert!((found / expected - 1.0).abs() < 1e-13, "{spacing}: {found} for {expected}");
        }
    }
}
