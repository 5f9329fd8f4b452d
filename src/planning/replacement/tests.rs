use super::*;
use crate::model::lifetime::Law;
use crate::model::lifetime::tests::examples;
use crate::numeric::Random;

const COSTS: Costs = Costs { cm: 5.0, pm: 1.0 };

#[test]
fn the_cost_rate_is_that_of_a_simulated_run_of_parts() {
    for (law, values) in examples() {
        let distribution = law.at(&values).unwrap();
        let (age, mut random) = (distribution.quantile(0.3), Random::stream(1, 0));
        let lives = distribution.sample(20_000, &mut random);
        let cost: f64 = lives.iter().map(|&life| if life < age { COSTS.cm } else { COSTS.pm }).sum();
        let simulated = cost / lives.iter().map(|life| life.min(age)).sum::<f64>();
        let exact = COSTS.rate(rates(&distribution, &[age])[0]);
        assert!((simulated / exact - 1.0).abs() < 0.03, "{law}: {simulated} against {exact}");
    }
}

/// At the best age the cost rate equals (c_f − c_p) h(T).
#[test]
fn the_best_age_meets_its_first_order_condition() {
    for beta in [1.5, 3.0, 40.0] {
        let distribution = Distribution::weibull(1e6, beta).unwrap();
        let best = Search::new(&distribution).optimum(COSTS).unwrap();
        let marginal = (COSTS.cm - COSTS.pm) * distribution.hazard(best.setting);
        assert!((marginal / best.cost_rate - 1.0).abs() < 1e-3, "{beta}: {marginal} against {best:?}");
    }
}

#[test]
fn replacement_never_pays_without_wear_or_a_dearer_failure() {
    let optimum = |distribution: Distribution, costs| Search::new(&distribution).optimum(costs);
    assert!(optimum(Law::EXPONENTIAL.at(&[0.01]).unwrap(), COSTS).is_none());
    assert!(optimum(Distribution::weibull(100.0, 0.6).unwrap(), COSTS).is_none());
    assert!(optimum(Distribution::weibull(100.0, 3.0).unwrap(), Costs { cm: 1.0, pm: 1.0 }).is_none());
}

#[test]
fn reliability_multiplies_over_the_replacements() {
    let distribution = Distribution::weibull(100.0, 2.0).unwrap();
    assert!((reliability(&distribution, 40.0, 100.0) - (-0.16_f64 - 0.16 - 0.04).exp()).abs() < 1e-12);
    assert!((reliability(&distribution, 1e300, 100.0) - (-1.0_f64).exp()).abs() < 1e-12);
}
