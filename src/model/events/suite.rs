//! The suite that every hazard and every effect passes.

use super::*;
use crate::inference::Fit;
use crate::model::effect::{EarlyEffect, Effect};
use crate::model::hazard::{Family, Scales};
use crate::model::{Constraints, Likelihood};
use crate::numeric::{Function, Random, Real, derivatives, mean, variance};
use crate::records::{Context, Event, EventLog, Maintenance, Unit, Window};

/// Every hazard with one pair of effects, every effect on two hazards, and every bathtub pairing.
fn models() -> Vec<EventModel> {
    let mut names = vec!["exponential".to_owned(), "weibull cm=ara1 pm=arainf covariates=load,maker".into()];
    names.extend(Family::ALL[1..].iter().map(|family| format!("{} cm=ara1 pm=arainf", family.about().name)));
    for family in ["weibull", "log-linear"] {
        names.extend(
            Effect::usual(Maintenance::Cm, false)
                .iter()
                .map(|effect| format!("{family} cm={effect} pm=agan")),
        );
        names.extend(
            Effect::usual(Maintenance::Pm, false).iter().map(|effect| format!("{family} pm={effect}")),
        );
    }
    for early in &EarlyEffect::ALL[1..] {
        for rest in ["cm=ara1 pm=ara1 shared", "cm=arainf pm=ara2 early-separate", "cm=bp pm=bp"] {
            names.push(format!("hjorth early={} {rest}", early.name()));
        }
    }
    for extras in ["units=unlike", "repeats=fading", "calendar=season,drift", "units=unlike covariates=load"]
    {
        names.extend(["exponential", "weibull cm=ara1 pm=arainf"].map(|ageing| format!("{ageing} {extras}")));
    }
    names.push("weibull cm=bp pm=agan calendar=season".into());
    names.iter().map(|name| EventModel::parse(name).unwrap()).collect()
}

/// A fleet with PM, unequal windows and late starts, and the true working values.
fn simulated(model: &EventModel, units: usize, seed: u64) -> (EventLog, Vec<f64>) {
    let mut random = Random::stream(seed, 0);
    let attributes = invent_attributes(
        &model.covariates,
        &Constraints::default().holding("coef:maker=B", 0.0),
        units,
        &mut random,
    );
    let watch = |i: usize| Watch {
        start: if i.is_multiple_of(5) { 100.0 } else { 0.0 },
        ..Watch::periodic(
            i.to_string(),
            1000.0 - (i % 3) as f64 * 100.0,
            Some([170.0, 330.0, 600.0, 750.0][i % 4]),
        )
    };
    let watches: Vec<Watch> = (0..units).map(watch).collect();
    let blank = watches.iter().map(|watch| Unit::new(watch.name.clone(), 0.0, None, vec![]).unwrap());
    let window = Window {
        first_day: 0.0,
        last_day: 1000.0,
        days_per_unit: 1.0,
        origins: vec![0.0; units],
        silences: Vec::new(),
    };
    let blank = EventLog::new(blank.collect(), attributes).unwrap();
    let blank = blank.in_context(Context { window: Some(window), ..Context::default() }).unwrap();
    let design = Design::new(&blank, &model.covariates).unwrap();
    let specification = Specification::with_scales(model, &Scales::new(5, 1000.0, 1000.0), design);
    let truth = specification.example_values();
    (
        blank.with_units(specification.simulate(&truth, &watches, 1_000_000, &mut random).unwrap()).unwrap(),
        truth,
    )
}

struct Raw<'a>(FleetLikelihood<'a>);

impl Function for Raw<'_> {
    fn at<R: Real>(&self, values: &[R]) -> R {
        self.0.log_likelihood(values)
    }
}

#[test]
fn the_score_averages_zero_on_the_models_own_simulations() {
    for model in models() {
        let score = |seed| {
            let (log, truth) = simulated(&model, 40, seed);
            let specification = Specification::new(&model, &log).unwrap();
            derivatives(&Raw(specification.likelihood(log.units())), &truth).gradient
        };
        let scores: Vec<_> = (0..40).map(score).collect();
        for parameter in 0..scores[0].len() {
            let scores: Vec<f64> = scores.iter().map(|score| score[parameter]).collect();
            let z = mean(&scores) / (variance(&scores) / 40.0).sqrt();
            assert!(z.abs() < 4.5, "{model}: parameter {parameter} has z = {z}");
        }
    }
}

#[test]
fn a_fit_recovers_the_values_simulated() {
    for model in models() {
        let (log, truth) = simulated(&model, 300, 1);
        let specification = Specification::new(&model, &log).unwrap();
        let likelihood = specification.likelihood(log.units());
        let fit = Fit::new(&likelihood, &Constraints::default()).unwrap();
        // At least as likely as the truth, and no more so than chance allows.
        let statistic = 2.0 * (fit.log_likelihood - likelihood.log_likelihood(&truth));
        assert!(fit.converged, "{model}");
        assert!((0.0..14.0 + 2.0 * truth.len() as f64).contains(&statistic), "{model}: {statistic}");
    }
}

#[test]
fn a_change_of_time_unit_changes_nothing() {
    for model in models()
        .into_iter()
        .filter(|model| !model.extras.has_calendar())
        .filter(|model| !model.ageing.cm.depends_on_time_unit() && !model.ageing.pm.depends_on_time_unit())
    {
        let (log, _) = simulated(&model, 25, 2);
        let in_seconds = |unit: &Unit| {
            let events = unit.events().iter().map(|event| Event { time: 3600.0 * event.time, ..*event });
            Unit::new(unit.name().into(), 3600.0 * unit.start(), Some(3600.0 * unit.end()), events.collect())
                .unwrap()
        };
        let seconds = log.with_units(log.units().iter().map(in_seconds).collect()).unwrap();
        let [hours, seconds] = [log, seconds].map(|log| {
            Fit::new(
                &Specification::new(&model, &log).unwrap().likelihood(log.units()),
                &Constraints::default(),
            )
            .unwrap()
        });
        let change =
            hours.log_likelihood - seconds.log_likelihood - hours.observations as f64 * 3600_f64.ln();
        assert!(change.abs() < 1e-3, "{model}: {change}");
    }
}

#[test]
fn brown_proschan_on_one_long_history_is_as_likely_as_the_truth() {
    let (model, truth) = (EventModel::parse("weibull cm=bp").unwrap(), [0.28_f64.ln(), 2.5, 0.5]);
    let laid_out = Specification::with_scales(&model, &Scales::new(1, 1.0, 1.0), Design::default());
    let watch = Watch::periodic("A".into(), 20_000.0, None);
    let units = laid_out.simulate(&truth, &[watch], 100_000, &mut Random::stream(0, 0)).unwrap();
    let log = EventLog::new(units, Vec::new()).unwrap();
    let specification = Specification::new(&model, &log).unwrap();
    let likelihood = specification.likelihood(log.units());
    let held = Constraints::default().holding("beta", 2.5).holding("p_cm", 0.5);
    assert!(Fit::new(&likelihood, &held).unwrap().log_likelihood >= likelihood.log_likelihood(&truth));
}
