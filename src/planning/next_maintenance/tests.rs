use statrs::function::gamma::gamma;

use super::*;
use crate::model::events::Design;
use crate::model::hazard::Scales;
use crate::model::risks::{RiskModel, Specification, catalogue};
use crate::numeric::Random;
use crate::records::Unit;

fn laid_out(name: &str) -> Specification {
    Specification::with_scales(&RiskModel::parse(name).unwrap(), &Scales::new(5, 1e3, 1e3), Design::default())
}

#[test]
fn a_new_ipra_unit_has_the_mean_of_the_thesis() {
    let specification = laid_out("weibull risks=ipra");
    for (alpha, beta, q) in [(1e-5_f64, 2.5, 0.6), (3.0, 0.5, 0.3)] {
        let law = specification.law(&[alpha.ln(), beta, q]).unwrap();
        let (outlook, life) = (law.outlook_when_new(), gamma(1.0 + 1.0 / beta) * alpha.powf(-1.0 / beta));
        let next = NextMaintenance::new(&outlook, 1.0);
        // 2.57 at a virtual age of 0.
        assert!((next.mean_time_to_maintenance / life - (1.0 - q / (beta + 1.0))).abs() < 1e-6, "{next:?}");
        assert!((next.chance_pm - q).abs() < 1e-6, "{next:?}");
        assert!((mean_time_to_failure_without_pm(&outlook) / life - 1.0).abs() < 1e-6);
    }
}

#[test]
fn a_maintenance_that_may_never_come_has_no_finite_mean() {
    let specification = laid_out("log-linear risks=proportional");
    let law = specification.law(&[0.0, -1.0, 0.25]).unwrap();
    let next = NextMaintenance::new(&law.outlook_when_new(), 1.0);
    assert_eq!(next.mean_time_to_maintenance, f64::INFINITY);
    assert!((next.chance_pm - 0.25 * (1.0 - f64::exp(-1.0))).abs() < 1e-6, "{next:?}");
}

#[test]
fn every_model_forecasts_what_its_simulation_does() {
    const UNITS: usize = 2000;
    let (now, horizon) = (130.0, 170.0);
    let waiting = Unit::new("A".into(), 0.0, Some(now), vec![]).unwrap();
    let event = crate::records::Event { time: 2.0 * now, kind: Maintenance::Cm };
    let to_next = vec![Unit::new("A".into(), now, None, vec![event]).unwrap(); UNITS];
    for (name, _) in catalogue() {
        let specification = laid_out(name);
        let values = specification.example_values();
        let law = specification.law(&values).unwrap();
        let next = NextMaintenance::new(&law.outlook(&law.follow(0, &waiting, &mut |_, _| {}), now), horizon);
        let units = specification.simulate_like(&values, &to_next, UNITS, &mut Random::stream(2, 0)).unwrap();
        let average = |figure: &dyn Fn(f64, bool) -> f64| {
            let events = units.iter().flat_map(Unit::events);
            events.map(|event| figure(event.time - now, event.kind == Maintenance::Pm)).sum::<f64>()
                / UNITS as f64
        };
        let errors = [
            0.5 * (average(&|wait, _| wait) / next.mean_time_to_maintenance - 1.0),
            average(&|_, is_pm| f64::from(is_pm)) - next.chance_pm,
            average(&|wait, is_pm| f64::from(is_pm && wait <= horizon + 1e-9)) - next.pm_first,
            average(&|wait, is_pm| f64::from(!is_pm && wait <= horizon)) - next.failure_first,
        ];
        assert!(errors.iter().all(|error| error.abs() < 0.045), "{name}: {errors:?}");
    }
}
