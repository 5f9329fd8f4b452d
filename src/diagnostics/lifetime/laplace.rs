//! Weibull tests on the Laplace transform (Krit 2012). For the extreme-value law, E e^(−tY) = Γ(1 − t), and
//! the tests sum Δ(t) = [mean(e^(−ty)) − Γ(1 − t)]² exp(at − e^(at)) over t = k/100, with a = −5.

use statrs::function::gamma::gamma;

const STEPS: usize = 100;
const WEIGHT_RATE: f64 = -5.0;

/// The grid on one side of t = 0, where Δ is 0.
pub struct Side {
    step: f64,
    /// Γ(1 − t) and the weight, outwards from 0.
    points: Vec<(f64, f64)>,
}

impl Side {
    /// t = −0.01 … −1.
    pub fn negative() -> Self {
        Self::new(-1.0 / STEPS as f64, STEPS)
    }

    /// t = 0.01 … 0.99.
    pub fn positive() -> Self {
        Self::new(1.0 / STEPS as f64, STEPS - 1)
    }

    fn new(step: f64, count: usize) -> Self {
        let point = |t: f64| (gamma(1.0 - t), (WEIGHT_RATE * t - (WEIGHT_RATE * t).exp()).exp());
        Self { step, points: (1..=count).map(|k| point(k as f64 * step)).collect() }
    }

    /// Σ Δ(t). Along the grid e^(−ty) is geometric, so each y needs one exponential.
    pub fn distance(&self, sample: &[f64]) -> f64 {
        // Four values at a time, as their products do not wait for each other.
        const LANES: usize = 4;
        let mut sums = [0.0; STEPS];
        for values in sample.chunks(LANES) {
            let ratios: [f64; LANES] =
                std::array::from_fn(|lane| values.get(lane).map_or(0.0, |y| (-self.step * y).exp()));
            let [mut a, mut b, mut c, mut d] = ratios;
            for sum in &mut sums {
                *sum += (a + b) + (c + d);
                (a, b, c, d) = (a * ratios[0], b * ratios[1], c * ratios[2], d * ratios[3]);
            }
        }
        let size = sample.len() as f64;
        sums.iter()
            .zip(&self.points)
            .map(|(sum, (exact, weight))| (sum / size - exact).powi(2) * weight)
            .sum()
    }
}
