//! The identities that every hazard must satisfy.

use super::*;
use crate::numeric::{grid, integrate, minimise};

fn example(family: Family) -> Box<dyn Hazard<f64>> {
    let about = family.about();
    let parameters = (about.parameters)(&Scales::new(5, 1000.0, 1000.0));
    assert_eq!(parameters.len(), about.example.len());
    let values: Vec<f64> = parameters.iter().zip(about.example).map(|(p, &value)| p.working(value)).collect();
    family.bind(&values).unwrap()
}

#[test]
fn the_cumulative_hazard_is_the_integral_of_the_rate() {
    for &family in Family::ALL {
        let hazard = example(family);
        // Over the fourth root of age, which tames a rate that is infinite at 0.
        let piece =
            |from, to| integrate(from, to, |x: f64| 4.0 * x.powi(3) * hazard.log_rate(x.powi(4)).exp());
        let edges: Vec<f64> = grid(0.0, 900_f64.powf(0.25), 400).collect();
        let mut integral = 0.0;
        for pair in edges.windows(2) {
            let (added, stretch) =
                (piece(pair[0], pair[1]), hazard.stretch(pair[0].powi(4), pair[1].powi(4)));
            integral += added;
            assert!((hazard.cumulative(pair[1].powi(4)) - integral).abs() < 1e-6, "{family:?} at {pair:?}");
            assert!((stretch.cumulative - added).abs() < 1e-6, "{family:?} at {pair:?}");
            assert!((stretch.log_rate - hazard.log_rate(pair[1].powi(4))).abs() < 1e-10, "{family:?}");
        }
    }
}

#[test]
fn time_to_inverts_the_cumulative_hazard() {
    for &family in Family::ALL {
        let hazard = example(family);
        for (from, amount) in [(0.0, 0.01), (0.0, 2.0), (400.0, 0.001), (700.0, 3.0)] {
            let reached = hazard.stretch(from, from + hazard.time_to(from, amount)).cumulative;
            assert!((reached / amount - 1.0).abs() < 1e-7, "{family:?} from {from}: {reached}");
        }
    }
    assert_eq!(Family::LogLinear.bind(&[-5.0, -0.1]).unwrap().time_to(0.0, 1.0), f64::INFINITY);
}

#[test]
fn a_bathtub_is_lowest_where_its_early_period_ends() {
    for &family in Family::ALL {
        let hazard = example(family);
        assert_eq!(hazard.early_end().is_some(), family.about().is_bathtub);
        let Some(end) = hazard.early_end() else { continue };
        let (_, lowest) =
            minimise(|age| hazard.log_rate(age), &grid(1.0, 900.0, 300).collect::<Vec<_>>()).unwrap();
        assert!(hazard.log_rate(end) < lowest + 1e-9, "{family:?}");
        assert!(hazard.log_rate(0.99 * end) > lowest, "{family:?}");
    }
}
