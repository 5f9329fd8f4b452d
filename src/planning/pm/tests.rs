use super::*;
use crate::model::events::{Design, EventModel, Specification, Watch};
use crate::model::hazard::Scales;
use crate::numeric::Random;
use crate::records::{EventLog, Maintenance};

fn specification(name: &str) -> Specification {
    Specification::with_scales(
        &EventModel::parse(name).unwrap(),
        &Scales::new(1, 1.0, 1.0),
        Design::default(),
    )
}

/// With H(t) = t^2.5.
fn with_planner<T>(name: &str, efficiencies: &[f64], plan: impl FnOnce(&Planner) -> T) -> T {
    let law = specification(name).law(&[&[0.0, 2.5], efficiencies].concat()).unwrap();
    plan(&Planner::new(law.unit([].into_iter())))
}

fn simulated(planner: &Planner, policy: Policy, basis: CostBasis, paths: u64) -> Rates {
    let paths: Vec<[f64; 3]> =
        (0..paths).map(|path| planner.path(policy, basis, Random::stream(1, path))).collect();
    Rates::of_paths(paths.iter().map(|path| &path[..]))
}

fn assert_near(found: f64, wanted: f64, relative: f64) {
    assert!((found / wanted - 1.0).abs() < relative, "{found} is not {wanted}");
}

const EVERY: fn(f64) -> Policy = |period| Policy::When(Trigger::Period, period);

#[test]
fn simulated_plans_agree_with_the_closed_forms() {
    for (name, efficiencies, rho) in [
        ("weibull pm=agan", &[][..], 1.0),
        ("weibull pm=arainf", &[0.6], 0.6),
        ("weibull pm=arainf", &[0.1], 0.1),
    ] {
        with_planner(name, efficiencies, |planner| {
            let wanted = ((0.4_f64 / rho).powf(2.5) - (0.4_f64 / rho - 0.4).powf(2.5)) / 0.4;
            assert_near(planner.closed_form(EVERY(0.4), CostBasis::LongRun).unwrap().failures, wanted, 1e-12);
            // With minimal repairs, the three policies are one.
            let top = 0.4 / rho;
            for policy in [
                EVERY(0.4),
                Policy::When(Trigger::VirtualAge, top),
                Policy::When(Trigger::Intensity, 2.5 * top.powf(1.5)),
            ] {
                let rates = simulated(planner, policy, CostBasis::LongRun, 20);
                assert_near(rates.failures, wanted, 2e-3);
                assert_near(rates.pm, 2.5, 2e-3);
            }
        });
    }
}

#[test]
fn renewing_repairs_with_no_pm_fail_once_per_mean_life() {
    let rates = with_planner("weibull cm=agan", &[], |planner| {
        simulated(planner, Policy::Never, CostBasis::LongRun, 4000)
    });
    assert_near(rates.failures, 1.0 / statrs::function::gamma::gamma(1.4), 0.015);
}

#[test]
fn plans_agree_with_failures_counted_in_simulated_logs() {
    for (name, steady) in [
        ("weibull cm=ara1 pm=ara1", false),
        ("weibull cm=bp pm=bp", true),
        ("weibull cm=ara1 pm=arainf", true),
    ] {
        let watches = vec![Watch::periodic(String::new(), 12.0, Some(0.75)); 3000];
        let units = specification(name)
            .simulate(&[0.0, 2.5, 0.4, 0.7], &watches, 1_000_000, &mut Random::stream(2, 0))
            .unwrap();
        let counted = |from: f64| {
            units.iter().flat_map(|unit| unit.times(Maintenance::Cm)).filter(|&time| time > from).count()
                as f64
                / 3000.0
                / (12.0 - from)
        };
        with_planner(name, &[0.4, 0.7], |planner| {
            assert_eq!(planner.is_steady(true), steady);
            let over_life = simulated(planner, EVERY(0.75), CostBasis::ServiceLife(12.0), 1000);
            assert_near(over_life.failures, counted(0.0), 0.02);
            assert_near(over_life.pm, 15.0 / 12.0, 1e-9);
            if steady {
                assert_near(
                    simulated(planner, EVERY(0.75), CostBasis::LongRun, 1000).failures,
                    counted(6.0),
                    0.03,
                );
            }
            let sound =
                units.iter().filter(|unit| unit.times(Maintenance::Cm).all(|time| time > 1.2)).count();
            assert_near(planner.reliability(EVERY(0.75), &[1.2]).unwrap()[0], sound as f64 / 3000.0, 0.07);
        });
        assert_eq!(
            Practice::of(&EventLog::new(units, vec![]).unwrap()),
            Some(Practice { period: 0.75, is_regular: true })
        );
    }
}

#[test]
fn the_best_period_is_the_textbook_one_and_needs_wear() {
    let optimum = |shape: f64| {
        let law = specification("weibull pm=agan").law(&[0.0, shape]).unwrap();
        let planner = Planner::new(law.unit([].into_iter()));
        let settings = planner.settings(Trigger::Period, CostBasis::LongRun);
        let rates = settings
            .iter()
            .map(|&period| planner.closed_form(EVERY(period), CostBasis::LongRun).unwrap())
            .collect();
        Curve { settings, rates, few_lives: None }.optimum(Costs { cm: 8.0, pm: 2.0 }, None)
    };
    // The cost is 8P + 2/P, which is 5% above its least, 8, at P = (1.05 ± √0.1025)/2.
    let found = optimum(2.0).unwrap();
    assert_near(found.setting, 0.5, 1e-5);
    assert_near(found.cost_rate, 8.0, 1e-9);
    assert_near(found.near_from, (1.05 - 0.1025_f64.sqrt()) / 2.0, 1e-6);
    assert_near(found.near_to.unwrap(), (1.05 + 0.1025_f64.sqrt()) / 2.0, 1e-6);
    assert!(optimum(1.0).is_none() && optimum(0.7).is_none());
}
