//! Small cases whose answers are worked out here, by another route.

use super::*;
use crate::model::events::Design;
use crate::model::hazard::Scales;
use crate::model::{Constraints, Likelihood};
use crate::records::Maintenance::{Cm, Pm};
use crate::records::{Event, Maintenance, Unit};

fn unit(events: &[(f64, Maintenance)], end: f64) -> [Unit; 1] {
    let events = events.iter().map(|&(time, kind)| Event { time, kind }).collect();
    [Unit::new("A".into(), 0.0, Some(end), events).unwrap()]
}

fn log_likelihood(name: &str, values: &[(&str, f64)], units: &[Unit]) -> f64 {
    let model = RiskModel::parse(name).unwrap();
    let specification = Specification::with_scales(&model, &Scales::new(1, 1.0, 1.0), Design::default());
    let held = values.iter().fold(Constraints::default(), |held, &(name, value)| held.holding(name, value));
    specification.likelihood(units).log_likelihood(&held.held_values(&specification.parameters).unwrap())
}

const HISTORY: [(f64, Maintenance); 4] = [(1.0, Cm), (1.5, Cm), (3.5, Pm), (4.0, Cm)];
const WAITS: [f64; 5] = [1.0, 0.5, 2.0, 0.5, 1.0];

#[test]
fn each_vigilance_rule_gives_the_chances_of_the_thesis() {
    // The chances of CM, CM, PM and CM, with q = 0.2. The gaps, at rate 1, add −5.
    let rules = [
        ("constant", None, [0.8, 0.8, 0.2, 0.8]),
        ("two-state", Some("r"), [0.8, 0.4, 0.6, 0.8]),
        ("run", Some("reaction"), [0.8, 0.8 * 0.4, 1.0 - 0.8 * 0.16, 0.8]),
        ("share", None, [0.8, 0.4, 0.2 + 0.8 * 2.0 / 3.0, 0.4]),
        ("compound", None, [0.8, 0.64, 1.0 - 0.512, 0.512]),
        ("compound-run", None, [0.8, 0.64, 1.0 - 0.512, 0.8]),
    ];
    for (rule, second, chances) in rules {
        let values: Vec<_> =
            [("lambda", 1.0), ("q", 0.2)].into_iter().chain(second.map(|name| (name, 0.6))).collect();
        let name = format!("exponential risks=proportional vigilance={rule}");
        let wanted = chances.iter().product::<f64>().ln() - 5.0;
        assert!((log_likelihood(&name, &values, &unit(&HISTORY, 5.0)) - wanted).abs() < 1e-12, "{rule}");
    }
}

#[test]
fn the_hidden_drift_equals_the_sum_over_every_path() {
    let path = |outcomes: usize| {
        let (mut rate, mut chance) = (0.7, 0.5_f64.powi(4));
        for (index, wait) in WAITS[..4].iter().enumerate() {
            let is_effective = outcomes >> index & 1 == 1;
            chance *= rate * f64::exp(-rate * wait) * if is_effective { 0.3 } else { 0.7 };
            rate *= if is_effective { 0.5 } else { 1.4 };
        }
        chance * f64::exp(-rate * WAITS[4])
    };
    let values =
        [("lambda", 0.7), ("q", 0.5), ("factor_better", 0.5), ("factor_worse", 1.4), ("p_effective", 0.3)];
    let found = log_likelihood("exponential risks=proportional drift=hidden", &values, &unit(&HISTORY, 5.0));
    assert!((found - (0..16).map(path).sum::<f64>().ln()).abs() < 1e-12);
}

#[test]
fn alert_delay_has_its_limit_where_lambda_is_p_mu() {
    let values = [("lambda", 1.0), ("p", 0.5), ("mu", 2.0)];
    let found = log_likelihood("exponential risks=alert-delay", &values, &unit(&[(1.5, Pm)], 2.0));
    // (1 − p)μ²w e^(−μw) for the PM, then (1 + (1 − p)μw) e^(−μw).
    assert!((found - (3_f64.ln() - 3.0 + 1.5_f64.ln() - 1.0)).abs() < 1e-12);
}

#[test]
fn integrals_on_a_weibull_hazard_of_shape_one_equal_the_closed_forms() {
    let cases: [(&str, &[(&str, f64)]); 6] = [
        ("alert-delay", &[("p", 0.4), ("mu", 3.0)]),
        ("alert-delay", &[("p", 1e-9), ("mu", 0.5)]),
        ("alert-delay", &[("p", 0.999), ("mu", 2000.0)]),
        ("alert-delay alert=lead", &[("lead", 0.8), ("mu", 60.0)]),
        ("delay-time", &[("mu", 40.0), ("nu", 2.0)]),
        ("rwci", &[("interval", 1.0), ("lead", 0.3)]),
    ];
    for (risks, values) in cases {
        let hazards: [(&str, &[(&str, f64)]); 2] =
            [("exponential", &[("lambda", 0.7)]), ("weibull", &[("alpha", 0.7), ("beta", 1.0)])];
        let [closed, integrated] = hazards.map(|(hazard, own)| {
            log_likelihood(&format!("{hazard} risks={risks}"), &[own, values].concat(), &unit(&HISTORY, 5.5))
        });
        assert!((closed - integrated).abs() < 1e-6, "{risks}: {closed} and {integrated}");
    }
}

#[test]
fn moments_invert_the_means_and_cut_p() {
    let found = alert_delay_moments(&unit(&[(1.0, Cm), (3.0, Pm)], 9.0)).unwrap();
    assert_eq!(found, AlertDelayMoments { lambda: 0.5, p: 0.5, mu: 1.0 });
    let found = alert_delay_moments(&unit(&[(2.0, Cm), (3.0, Pm)], 9.0)).unwrap();
    assert_eq!(found, AlertDelayMoments { lambda: 0.25, p: 0.0, mu: 0.25 });
    assert_eq!(alert_delay_moments(&unit(&[(1.0, Cm), (9.0, Pm)], 9.0)).unwrap().mu, f64::INFINITY);
    let refusal = alert_delay_moments(&unit(&[(1.0, Pm)], 9.0)).unwrap_err();
    assert!(refusal.0.contains("one above 0 that ends in a failure"), "{refusal}");
}

#[test]
fn a_faulty_name_is_refused_with_its_cause() {
    let faults = [
        ("weibull risks=ipa", "it can be independent"),
        ("weibull cm=qr risks=ipra", "qr does not act on the virtual age"),
        ("weibull risks=independent vigilance=run", "no word \"vigilance\""),
        ("weibull risks=ipra vigilance=high", "it can be constant, two-state"),
        ("weibull cm=bp risks=proportional drift=hidden", "hidden"),
        ("cigcr cm=ara1", "no word \"cm\""),
    ];
    for (name, cause) in faults {
        assert!(
            RiskModel::is_named_by(name) && RiskModel::parse(name).unwrap_err().0.contains(cause),
            "{name}"
        );
    }
    assert!(!RiskModel::is_named_by("weibull cm=ara1 risks=planned"));
}
