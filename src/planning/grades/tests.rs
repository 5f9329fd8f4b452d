use super::*;
use crate::model::markov::{Markov, Process};
use crate::numeric::Random;
use crate::planning::inspection::{Cheapest, Costs, Policy};

const RATES: [f64; 4] = [0.2, 0.3, 0.3, 0.6];
const COSTS: Costs = Costs { failure: 200.0, replacement: 10.0, inspection: 1.0 };

fn unlike() -> Fleet {
    Fleet { groups: vec![(0.5, 0.5), (2.0, 0.5)], ..Fleet::alike(RATES.into()) }
}

fn new_parts(count: usize) -> impl Iterator<Item = Standing> {
    [0.5, 2.0].map(|pace| Standing { grade: 0, pace, since: 0.0 }).into_iter().cycle().take(count)
}

#[test]
fn the_long_run_of_every_kind_of_rule_matches_a_simulation() {
    let rules = [Rule::NEVER, Rule::fixed(1.5, 3), Rule::fixed(4.0, 1), Rule(vec![5.0, 2.0, 0.5])];
    for rule in &rules {
        let future = Future { rates: &RATES, rule, year: 2000.0, years: 1, knows_survival: false };
        let simulated = &future.draw(new_parts(200), &mut Random::stream(1, 0))[0];
        let exact = unlike().outcome(rule);
        let pairs = [
            (simulated.failures, exact.failures),
            (simulated.replacements, exact.replacements),
            (simulated.looks, exact.looks),
        ];
        for (count, rate) in pairs {
            let expected = rate * 200.0 * 2000.0;
            assert!((count - expected).abs() <= 4.0 * expected.sqrt(), "{rule:?}: {count} for {expected}");
        }
    }
}

#[test]
fn reliability_matches_a_simulation_and_every_part_is_in_one_grade_each_year() {
    let rule = Rule::fixed(1.5, 3);
    let future = Future { rates: &RATES, rule: &rule, year: 2.0, years: 5, knows_survival: false };
    let (mut random, mut unfailed) = (Random::stream(2, 0), 0.0);
    for standing in new_parts(20_000) {
        let years = future.draw([standing].into_iter(), &mut random);
        assert!(years.iter().all(|year| year.in_grade.iter().sum::<f64>() == 1.0), "{years:?}");
        unfailed += f64::from(years.iter().all(|year| year.failures == 0.0));
    }
    assert!((unfailed / 20_000.0 - unlike().reliability(Some(1.5), 3, 10.0)).abs() < 0.01);
}

#[test]
fn a_part_already_rejected_is_replaced_at_once_and_an_overdue_look_is_made_then() {
    let rule = Rule::fixed(5.0, 2);
    let future = Future { rates: &[1e-9; 3], rule: &rule, year: 1.0, years: 2, knows_survival: true };
    let parts = [(2, 0.0), (1, 8.0), (0, 3.5)].map(|(grade, since)| Standing { grade, pace: 1.0, since });
    let years = future.draw(parts.into_iter(), &mut Random::stream(3, 0));
    assert_eq!((years[0].replacements, years[0].looks, years[1].looks), (1.0, 1.0, 1.0));
    assert_eq!(years[1].in_grade, [2.0, 1.0, 0.0]);
}

#[test]
fn four_grades_cost_what_the_mechanism_with_tolerance_does() {
    let (markov, rates) = (Markov::parse("markov wear=tolerance", None).unwrap(), [0.2, 0.5, 1.5]);
    let (process, fleet) = (Process::new(&markov, &rates), Fleet::alike(rates.into()));
    let policy = Policy::every(0.8, 0.0);
    assert!(
        (fleet.outcome(&Rule::fixed(0.8, 2)).cost(COSTS) / COSTS.rate(&process, policy) - 1.0).abs() < 1e-7
    );
    assert!((fleet.reliability(Some(0.8), 2, 9.0) - policy.reliability(&process, 9.0)).abs() < 1e-12);
}

#[test]
fn waits_of_their_own_cost_less_and_shorten_as_the_grade_worsens() {
    let Cheapest::Every { period, cost_rate } = unlike().cheapest_period(3, COSTS) else { panic!("none") };
    let rule = unlike().with_own_waits(Rule::fixed(period, 3), COSTS);
    assert!(rule.0.is_sorted_by(|a, b| a > b), "{rule:?}");
    assert!(unlike().outcome(&rule).cost(COSTS) < 0.97 * cost_rate);
}
