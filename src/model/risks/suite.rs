//! The suite that every dependence and every rule passes. Records are drawn from the latent times.

use super::likelihood::RiskLikelihood;
use super::*;
use crate::inference::{Effort, Fit};
use crate::model::events::Design;
use crate::model::hazard::Scales;
use crate::model::{Constraints, Likelihood};
use crate::numeric::{Function, Random, Real, derivatives, grid, mean, variance};
use crate::records::{Attribute, AttributeValues, Event, EventLog, Maintenance, Unit};

/// The catalogue, then other pairings of hazard, effect and dependence.
fn models() -> Vec<RiskModel> {
    let others = [
        "weibull cm=arainf pm=ara2 risks=ebrahimi-molefe covariates=load",
        "weibull cm=ara1 pm=arainf risks=mixture",
        "weibull cm=arainf pm=arainf shared risks=repair-alert",
        "weibull cm=ara1 pm=agan risks=correlated",
        "exponential cm=arainf pm=agan risks=frailty",
        "weibull cm=ara1 pm=ara1 shared risks=clayton",
        "log-linear pm=arainf risks=gumbel age=failure",
        "weibull cm=bp pm=agan risks=frank",
        "weibull cm=arainf pm=agan risks=delay-time",
        "weibull cm=arainf pm=agan risks=rwci",
        "weibull cm=agan pm=agan risks=alert-delay alert=lead",
        "hjorth cm=arainf pm=agan risks=doubly-independent",
        "hjorth early=aia cm=arainf pm=arainf shared risks=proportional",
        "cigcr memory=run covariates=load",
    ];
    let names = catalogue().into_iter().map(|(name, _)| name).chain(others);
    names.map(|name| RiskModel::parse(name).unwrap()).collect()
}

/// A fleet with unequal windows and late starts, the model laid out, and the true working values.
fn simulated(model: &RiskModel, units: usize, seed: u64) -> (EventLog, Specification, Vec<f64>) {
    let window = |i: usize| {
        let start = if i.is_multiple_of(5) { 70.0 } else { 0.0 };
        Unit::new(i.to_string(), start, Some(1010.0 - (i % 3) as f64 * 130.0), vec![]).unwrap()
    };
    let loads = AttributeValues::Numbers((0..units).map(|i| Some((i % 4) as f64 / 3.0)).collect());
    let attributes = vec![Attribute { name: "load".into(), values: loads }];
    let blank = EventLog::new((0..units).map(window).collect(), attributes).unwrap();
    let design = Design::new(&blank, &model.base.covariates).unwrap();
    let specification = Specification::with_scales(model, &Scales::new(5, 1000.0, 1000.0), design);
    let truth = specification.example_values();
    let units = specification.simulate_like(&truth, blank.units(), 100_000, &mut Random::stream(seed, 0));
    (
        blank.with_units(units.unwrap_or_else(|refusal| panic!("{model}: {refusal}"))).unwrap(),
        specification,
        truth,
    )
}

/// What the user would set, in a unit of time this many times shorter.
fn held(specification: &Specification, scale: f64) -> Constraints {
    let held =
        specification.parameters.iter().filter_map(|parameter| Some((&parameter.name, parameter.held?)));
    held.fold(Constraints::default(), |constraints, (name, value)| {
        constraints.holding(name, if name == "tau" { value } else { value * scale })
    })
}

struct Raw<'a>(RiskLikelihood<'a>);

impl Function for Raw<'_> {
    fn at<R: Real>(&self, values: &[R]) -> R {
        self.0.log_likelihood(values)
    }
}

/// Not one that is held, nor the warning of PWCI or CWCI, which sets where failures can fall.
fn regular(specification: &Specification) -> impl Iterator<Item = usize> {
    let has_edge = matches!(specification.model.dependence, Dependence::Pwci | Dependence::Cwci);
    (0..specification.parameters.len()).filter(move |&index| {
        specification.parameters[index].held.is_none()
            && !(has_edge && specification.dependence().contains(&index))
    })
}

#[test]
fn the_score_averages_zero_on_the_models_own_simulations() {
    const FLEETS: u64 = 40;
    for model in models() {
        let score = |seed| {
            let (log, specification, truth) = simulated(&model, 25, seed);
            derivatives(&Raw(specification.likelihood(log.units())), &truth).gradient
        };
        let scores: Vec<_> = (0..FLEETS).map(score).collect();
        for parameter in regular(&simulated(&model, 4, 0).1) {
            let scores: Vec<f64> = scores.iter().map(|score| score[parameter]).collect();
            let z = mean(&scores) / (variance(&scores) / FLEETS as f64).sqrt();
            assert!(z.abs() < 4.5, "{model}: parameter {parameter} has z = {z}");
        }
    }
}

#[test]
fn exact_derivatives_match_differences() {
    for model in models() {
        let (log, specification, truth) = simulated(&model, 4, 3);
        let raw = Raw(specification.likelihood(log.units()));
        let at = derivatives(&raw, &truth);
        for index in regular(&specification) {
            let step = 1e-6 * truth[index].abs();
            let [up, down] = [step, -step].map(|step| {
                let mut values = truth.clone();
                values[index] += step;
                derivatives(&raw, &values)
            });
            let slope = (up.value - down.value) / (2.0 * step);
            let curvature = (up.gradient[index] - down.gradient[index]) / (2.0 * step);
            for (found, wanted) in [(at.gradient[index], slope), (at.hessian[(index, index)], curvature)] {
                assert!(
                    (found - wanted).abs() < 1e-3 * (1.0 + wanted.abs()),
                    "{model}, {index}: {found} {wanted}"
                );
            }
        }
    }
}

#[test]
fn a_fit_recovers_the_values_simulated() {
    for model in models() {
        let (log, laid_out, truth) = simulated(&model, 100, 1);
        let constraints = held(&laid_out, 1.0);
        let specification = Specification::new(&model, &log, &constraints).unwrap();
        let likelihood = specification.likelihood(log.units());
        let fit = Fit::new(&likelihood, &constraints).unwrap_or_else(|refusal| panic!("{model}: {refusal}"));
        // At least as likely as the truth, and no more so than chance allows.
        let excess = 2.0 * (fit.log_likelihood - likelihood.log_likelihood(&truth));
        assert!(
            fit.converged && (0.0..14.0 + 2.0 * truth.len() as f64).contains(&excess),
            "{model}: {excess}"
        );
    }
}

#[test]
fn a_hidden_drift_reaches_a_peak_of_rare_large_steps_and_keeps_to_its_bounds() {
    let study = crate::present::testing::blocking(Some(include_str!("../../../samples/edf2.csv")));
    let (log, model) =
        (study.events().unwrap(), RiskModel::parse("exponential risks=proportional drift=hidden").unwrap());
    let mut constraints = Constraints::default();
    let specification = Specification::new(&model, log, &constraints).unwrap();
    let likelihood = specification.likelihood(log.units());
    // Frequent small steps make a lesser peak, at −479.71.
    let [usual, long] = [Effort::Usual, Effort::Exhaustive(60)]
        .map(|effort| Fit::with_effort(&likelihood, &constraints, effort).unwrap().log_likelihood);
    assert!(usual > long - 0.01 && usual > -478.0, "{usual} {long}");

    constraints.lower.insert("factor_worse".into(), 1.2);
    constraints.upper.insert("factor_worse".into(), 1.4);
    let bounded = Fit::new(&likelihood, &constraints).unwrap();
    assert!((1.2..=1.4).contains(&bounded.values[3]) && bounded.log_likelihood < usual);
}

#[test]
fn a_change_of_time_unit_changes_nothing() {
    for model in models() {
        let (log, laid_out, _) = simulated(&model, 20, 2);
        let [hours, seconds] = [1.0, 3600.0].map(|scale| {
            let rescaled = |unit: &Unit| {
                let events = unit.events().iter().map(|event| Event { time: scale * event.time, ..*event });
                Unit::new(
                    unit.name().into(),
                    scale * unit.start(),
                    Some(scale * unit.end()),
                    events.collect(),
                )
            };
            let log = log.with_units(log.units().iter().flat_map(rescaled).collect()).unwrap();
            let constraints = held(&laid_out, scale);
            let specification = Specification::new(&model, &log, &constraints).unwrap();
            let fit = Fit::with_effort(&specification.likelihood(log.units()), &constraints, Effort::Quick);
            let densities =
                log.count(Maintenance::Cm) + if model.has_lattice() { 0 } else { log.count(Maintenance::Pm) };
            fit.unwrap().log_likelihood + densities as f64 * scale.ln()
        });
        assert!((hours - seconds).abs() < 1e-3, "{model}: {hours} and {seconds}");
    }
}

/// The chance of a maintenance of this kind in each of a run of steps of 5 from now.
fn chances(outlook: &Outlook, kind: Maintenance, steps: usize) -> Vec<f64> {
    let between = |from: f64, to: f64| -> f64 {
        gauss_nodes(from, to).map(|(wait, weight)| weight * outlook.density(wait, kind)).sum()
    };
    let first = (0..30).map(|halving| 5.0 / 2_f64.powi(halving)).map(|to| between(0.5 * to, to)).sum();
    [first]
        .into_iter()
        .chain((1..steps).map(|step| between(5.0 * step as f64, 5.0 * (step + 1) as f64)))
        .collect()
}

#[test]
fn the_densities_integrate_to_the_survival() {
    for model in models() {
        let (log, specification, truth) = simulated(&model, 4, 4);
        let law = specification.law(&truth).unwrap();
        let used = &log.units()[1];
        let outlook = law.outlook(&law.follow(1, &used.until(used.events()[1].time), &mut |_, _| {}), 0.0);
        let pms: f64 = match specification.lattice() {
            Some(_) => grid(100.0, 300.0, 3).map(|wait| outlook.density(wait, Maintenance::Pm)).sum(),
            None => chances(&outlook, Maintenance::Pm, 70).iter().sum(),
        };
        let total =
            pms + chances(&outlook, Maintenance::Cm, 70).iter().sum::<f64>() + outlook.survival(350.0);
        assert!((total - 1.0).abs() < 2e-5, "{model}: {total}");
    }
}

#[test]
fn failures_without_pm_follow_the_latent_failure_times() {
    const DRAWS: usize = 3000;
    for model in models().iter().filter(|model| model.dependence.about().without_pm != WithoutPm::Unknown) {
        let (log, specification, truth) = simulated(model, 4, 0);
        let law = specification.law(&truth).unwrap();
        let waiting = Unit::new(log.units()[0].name().into(), 0.0, Some(130.0), vec![]).unwrap();
        let wanted = law.outlook(&law.follow(0, &waiting, &mut |_, _| {}), 130.0).survival_without_pm(150.0);
        let latent = model.dependence.latent(model, &truth[specification.dependence()]).unwrap();
        let (risk, _) = law.resume(0.0, Default::default(), law.covariates(Some(0)), 0.0);
        let mut random = Random::stream(5, 0);
        let draws = std::iter::repeat_with(|| latent.draw(&risk, 130.0, &mut random));
        let lasting = draws.filter(|times| times.pm.min(times.failure) > 130.0).take(DRAWS);
        let found = lasting.filter(|times| times.failure > 280.0).count() as f64 / DRAWS as f64;
        assert!((found - wanted).abs() < 4.0 * (0.25 / DRAWS as f64).sqrt(), "{model}: {found} and {wanted}");
    }
}

/// φ of a new unit at 0, 5, 10… 400.
fn phi(name: &str) -> Vec<f64> {
    let (_, specification, truth) = simulated(&RiskModel::parse(name).unwrap(), 1, 0);
    let law = specification.law(&truth).unwrap();
    let outlook = law.outlook_when_new();
    let mut failures = chances(&outlook, Maintenance::Cm, 1500);
    // A frailty leaves a long tail.
    let tail =
        (0..120).map(|step| 7500.0 * 1.1_f64.powi(step)).flat_map(|from| gauss_nodes(from, 1.1 * from));
    failures.push(tail.map(|(wait, weight)| weight * outlook.density(wait, Maintenance::Cm)).sum());
    (0..=80)
        .map(|step| 1.0 - failures[step..].iter().sum::<f64>() / outlook.survival(5.0 * step as f64))
        .collect()
}

#[test]
fn phi_has_the_shape_that_theory_gives() {
    for about in Dependence::ALL.iter().map(|dependence| dependence.about()) {
        let name = if about.name == "cigcr" {
            about.name.into()
        } else {
            format!("exponential risks={}", about.name)
        };
        let phi = phi(&name);
        let all = |holds: fn(f64) -> bool| phi.windows(2).all(|pair| holds(pair[1] - pair[0]));
        let holds = match (about.phi, about.name) {
            (Some(PhiShape::Decreasing), _) => all(|rise| rise < 0.0),
            (Some(PhiShape::Increasing), _) => all(|rise| rise > -1e-7) && phi[80] > phi[0] + 0.05,
            // Proportional margins stay so under independence, a shared frailty or Gumbel's copula.
            (Some(PhiShape::Constant), _) | (_, "independent" | "frailty" | "gumbel") => {
                all(|rise| rise.abs() < 1e-5)
            }
            // The faster risk, PM here, comes to dominate; under Ebrahimi-Molefe the two even out.
            (_, "clayton") => all(|rise| rise > 0.0),
            (_, "ebrahimi-molefe") => all(|rise| rise < 0.0) && phi[80] > 0.5,
            // Frank's copula favours the faster risk too, but its far tail is independent.
            (_, "frank") => phi[80] < phi[20] && phi[80] > 1.0 / (1.0 + f64::exp(-0.4)),
            // Cooke's results: certain PM beyond Iδ/(δ − 1), and the same value at each inspection.
            (_, "pwci") => phi[19] > phi[0] && phi[20] < phi[19] && phi[80] > 1.0 - 1e-6,
            (_, "rwci" | "cwci") => (phi[20] - phi[60]).abs() < 1e-6 && phi[39] > phi[20],
            _ => false,
        };
        assert!(holds, "{name}: {phi:?}");
    }
}
