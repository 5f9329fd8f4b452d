//! Each effect on one awkward history, against ages and likelihoods worked out by hand.

use super::*;
use crate::model::effect::gaps;
use crate::model::{Constraints, Likelihood};
use crate::numeric::{Function, Real, derivatives};
use crate::records::Maintenance::{Cm, Pm};
use crate::records::{Event, EventLog, Unit};

/// Failures at 2, 7 and 7, a PM at 3, watched from 1 to 10; the rows are out of order.
fn awkward() -> EventLog {
    let events = [(7.0, Cm), (2.0, Cm), (3.0, Pm), (7.0, Cm)].map(|(time, kind)| Event { time, kind });
    EventLog::new(vec![Unit::new("A".into(), 1.0, Some(10.0), events.into()).unwrap()], vec![]).unwrap()
}

fn laid_out(name: &str, held: &[(&str, f64)], log: &EventLog) -> (Specification, Vec<f64>) {
    let specification = Specification::new(&EventModel::parse(name).unwrap(), log).unwrap();
    let constraints =
        held.iter().fold(Constraints::default(), |all, (name, value)| all.holding(name, *value));
    let values = constraints.held_values(&specification.parameters).unwrap();
    (specification, values)
}

/// With h(t) = 2t.
fn log_likelihood(effects: &str, held: &[(&str, f64)], log: &EventLog) -> f64 {
    let held = [held, &[("alpha", 1.0), ("beta", 2.0)]].concat();
    let (specification, values) = laid_out(&format!("weibull {effects}"), &held, log);
    specification.likelihood(log.units()).log_likelihood(&values)
}

/// From the virtual ages after the four maintenances of the awkward history, with h(t) = 2t.
fn from_ages([a, b, c, d]: [f64; 4]) -> f64 {
    let integral = |age: f64, length: f64| (age + length).powi(2) - age * age;
    (4.0 * 2.0 * (b + 4.0) * 2.0 * c).ln()
        - integral(1.0, 1.0)
        - integral(a, 1.0)
        - integral(b, 4.0)
        - integral(d, 3.0)
}

fn assert_near(found: f64, wanted: f64) {
    assert!((found - wanted).abs() < 1e-10, "{found} is not {wanted}");
}

#[test]
fn reductions_of_age() {
    let half = [("rho_cm", 0.5), ("rho_pm", 0.5)];
    for (effects, held, ages) in [
        ("", &half[..0], [2.0, 3.0, 7.0, 7.0]),
        ("pm=agan", &half[..0], [2.0, 0.0, 4.0, 4.0]),
        ("cm=ara1", &half[..1], [1.0, 2.0, 4.0, 4.0]),
        ("cm=ara1 pm=arainf", &half, [1.0, 1.0, 3.0, 3.0]),
        // Kept parts: (1), (1, 1), (1, ½, 2), (1, ½, 1, 0).
        ("cm=ara2", &half[..1], [1.0, 2.0, 3.5, 2.5]),
        ("cm=arainf pm=arainf shared", &[("rho", 0.5)], [1.0, 1.0, 2.5, 1.25]),
        ("pm=ara1-period", &half[1..], [2.0, 1.5, 5.5, 5.5]),
        ("pm=ara1", &half[1..], [2.0, 2.5, 6.5, 6.5]),
    ] {
        assert_near(log_likelihood(effects, held, &awkward()), from_ages(ages));
    }
}

#[test]
fn reductions_of_intensity() {
    // ARI∞ reliefs: 2, 2, 8, 11. ARI1 reliefs: 2, 2, 6, 6.
    let unrelieved = 99.0;
    let infinite = (4.0_f64 * 12.0 * 6.0).ln() - unrelieved + 2.0 * 5.0 + 11.0 * 3.0;
    assert_near(log_likelihood("cm=ariinf", &[("rho_cm", 0.5)], &awkward()), infinite);
    let first = (4.0_f64 * 12.0 * 8.0).ln() - unrelieved + 2.0 * 5.0 + 6.0 * 3.0;
    assert_near(log_likelihood("cm=ari1", &[("rho_cm", 0.5)], &awkward()), first);
}

#[test]
fn effects_that_change_the_clock() {
    // After the PM at 3, quasi-renewal gives 2·h(2x) = 8x, and GRA1 gives h(t/3) = 2t/3.
    let before = 4_f64.ln() - 8.0;
    let renewal = before + 2.0 * 32_f64.ln() - 4.0 * 49.0;
    assert_near(log_likelihood("pm=qr", &[("rho_pm", 0.5)], &awkward()), renewal);
    let geometric = before + 2.0 * (14.0_f64 / 3.0).ln() - 91.0 / 3.0;
    assert_near(log_likelihood("pm=gra1", &[("q_pm", 1.0)], &awkward()), geometric);
}

#[test]
fn brown_proschan_is_the_sum_over_every_hidden_path() {
    let chances = [0.3, 0.6, 0.3, 0.3];
    let path = |bits: usize| {
        let (mut ages, mut age, mut chance) = ([0.0; 4], 0.0, 1.0);
        for (i, length) in [2.0, 1.0, 4.0, 0.0].into_iter().enumerate() {
            let renews = bits >> i & 1 == 1;
            age = if renews { 0.0 } else { age + length };
            chance *= if renews { chances[i] } else { 1.0 - chances[i] };
            ages[i] = age;
        }
        chance * from_ages(ages).exp()
    };
    let found = log_likelihood("cm=bp pm=bp", &[("p_cm", 0.3), ("p_pm", 0.6)], &awkward());
    assert_near(found, (0..16).map(path).sum::<f64>().ln());
}

#[test]
fn merging_hidden_conditions_barely_moves_a_long_history() {
    let events = (1..=300).map(|i| Event { time: f64::from(i) + 0.4 * f64::from(i).sin(), kind: Cm });
    let log =
        EventLog::new(vec![Unit::new("A".into(), 0.0, None, events.collect()).unwrap()], vec![]).unwrap();
    let (specification, values) =
        laid_out("weibull cm=bp", &[("alpha", 0.5), ("beta", 1.2), ("p_cm", 0.05)], &log);
    let mut exact = vec![(1.0, 0.0_f64)];
    for gap in gaps(&log.units()[0]).filter(|gap| gap.is_failure()) {
        for (weight, age) in &mut exact {
            let end = *age + gap.to;
            (*weight, *age) =
                (*weight * 0.6 * end.powf(0.2) * (0.5 * (age.powf(1.2) - end.powf(1.2))).exp(), end);
        }
        let total: f64 = exact.iter().map(|entry| entry.0).sum();
        exact = exact
            .into_iter()
            .map(|(weight, age)| (0.95 * weight, age))
            .chain([(0.05 * total, 0.0)])
            .collect();
    }
    let exact = exact.iter().map(|entry| entry.0).sum::<f64>().ln();
    let found = specification.likelihood(log.units()).log_likelihood(&values);
    assert!((found - exact).abs() < 0.01, "{found} against {exact}");
}

#[test]
fn on_a_bathtub_a_maintenance_is_early_by_its_virtual_age() {
    let events = [40.0, 80.0].map(|time| Event { time, kind: Cm });
    let log = EventLog::new(vec![Unit::new("A".into(), 0.0, None, events.into()).unwrap()], vec![]).unwrap();
    let held = [
        ("lambda", 0.01),
        ("beta_j", 0.5),
        ("beta_v", 2.0),
        ("t_j", 100.0),
        ("rho_early", 0.5),
        ("rho_cm", 0.8),
    ];
    let (specification, values) = laid_out("two-section early=aia cm=ara1", &held, &log);
    let law = specification.law(&values).unwrap();
    let mut ages = Vec::new();
    law.unit([].into_iter())
        .follow(&log.units()[0], |_, past| ages.extend(past.belief.conditions().map(|(_, at)| at.age)));
    assert_eq!(ages, [0.0, 70.0, 102.0]);
}

#[test]
fn names_read_back_and_faults_are_named() {
    for name in [
        "weibull cm=ara3 pm=arainf shared covariates=maker,\"rated load\"",
        "idee early=btbp early-separate cm=bp",
    ] {
        assert_eq!(EventModel::parse(name).unwrap().to_string(), name);
    }
    for (name, fault) in [
        ("weibul", "no model family"),
        ("weibull cm=gra1", "not an effect"),
        ("weibull cm=ara0", "not an effect"),
        ("weibull cm=bp pm=ara1 shared", "same kind"),
        ("weibull early=aia", "needs a bathtub"),
        ("hjorth cm=qr", "cannot act"),
        ("weibull cm=ara1 cm=bp", "twice"),
    ] {
        assert!(EventModel::parse(name).unwrap_err().0.contains(fault), "{name}");
    }
}

#[test]
fn a_unit_that_is_down_or_unwatched_is_not_at_risk() {
    let pauses = [(2.0, 3.5), (4.0, 5.0), (9.0, 12.0)].map(|(from, to)| crate::records::Span { from, to });
    let log = awkward().with_units(vec![awkward().units()[0].clone().paused(pauses.into())]).unwrap();
    // The PM at 3 renews the unit while it is down, so the ages at risk are these.
    let at_risk: [(f64, f64); 4] = [(1.0, 2.0), (0.5, 1.0), (2.0, 4.0), (4.0, 6.0)];
    let integral: f64 = at_risk.iter().map(|(from, to)| to * to - from * from).sum();
    assert!((log_likelihood("pm=agan", &[], &log) - ((4.0 * 8.0 * 8.0_f64).ln() - integral)).abs() < 1e-12);
}

/// With no repeats the unit's own factor is averaged out once, and with them failure by failure.
#[test]
fn unlike_units_have_the_same_likelihood_and_slope_in_closed_form_and_step_by_step() {
    let long = (1..=400).map(|count| Event { time: 0.02 * f64::from(count), kind: Cm }).collect();
    let long = EventLog::new(vec![Unit::new("A".into(), 0.0, Some(9.0), long).unwrap()], vec![]).unwrap();
    for (log, variance) in [(awkward(), 0.0), (awkward(), 0.7), (long.clone(), 1e-4), (long, 30.0)] {
        let held = [("alpha", 1.0), ("beta", 2.0), ("rho_cm", 0.5), ("unit_variance", variance)];
        let no_repeats = [("repeat_share", 0.0), ("repeat_time", 0.01)];
        let [closed, stepwise] =
            [("", &[][..]), (" repeats=fading", &no_repeats[..])].map(|(words, more)| {
                let name = format!("weibull cm=arainf units=unlike{words}");
                let (specification, values) = laid_out(&name, &[&held[..], more].concat(), &log);
                let at = derivatives(&OfValues(specification.likelihood(log.units())), &values);
                [at.value, at.gradient[1], at.gradient[3], at.hessian[(3, 3)], at.hessian[(3, 1)]]
            });
        for (closed, stepwise) in closed.into_iter().zip(stepwise) {
            assert!((closed - stepwise).abs() < 1e-8 * (1.0 + stepwise.abs()), "{closed} {stepwise}");
        }
    }
}

struct OfValues<L>(L);

impl<L: Likelihood> Function for OfValues<L> {
    fn at<R: Real>(&self, values: &[R]) -> R {
        self.0.log_likelihood(values)
    }
}
