//! A model with values for its parameters, followed along a unit's history.

use super::Specification;
use super::dependence::JointLaw;
use super::dependence::inspection::{INTERVAL, wait_for_inspection};
use super::drift::Drift;
use super::history::History;
use super::risk::{Hazards, Risk, log_sum};
use super::successes::Successes;
use crate::error::{Refusal, Result, refusal};
use crate::model::effect::{Ageing, Belief, Gap, gaps};
use crate::model::hazard::{Family, Hazard};
use crate::model::{Block, UnitEffect};
use crate::numeric::Real;
use crate::records::{Maintenance, Unit};

/// A joint law counts from age 0, so a gap's term is a difference of two logarithms. Where they are this many times
/// its size, it is mostly rounding error, and the values are refused.
const MOST_CANCELLED: f64 = 1e8;

pub struct RiskLaw<'a, R: Real> {
    specification: &'a Specification,
    pub(super) ageing: Ageing<R>,
    plain: Box<dyn Hazard<f64>>,
    joint_law: Box<dyn JointLaw<R>>,
    pub(super) drift: Drift<R>,
    unit_effect: UnitEffect<R>,
    /// Between inspections, for PM on a lattice.
    interval: Option<f64>,
}

/// What is known of a unit between two maintenances. At most one of the two filters has more than one state.
pub struct State<R> {
    belief: Belief<R>,
    successes: Successes<R>,
    history: History,
    /// Σ coef·x.
    covariates: Option<R>,
}

impl<R: Real> State<R> {
    /// Of everything observed so far.
    pub fn log_likelihood(&self) -> R {
        self.belief.log_likelihood()
    }
}

impl Specification {
    pub fn law<R: Real>(&self, values: &[R]) -> Result<RiskLaw<'_, R>> {
        let (unit_effect, centred) =
            UnitEffect::bind(&self.design, &self.layout.blocks, &self.parameters, values);
        let dependence = &values[self.dependence()];
        let plain: Vec<f64> = centred[self.hazard()].iter().map(|value| value.value()).collect();
        let model = &self.model;
        Ok(RiskLaw {
            specification: self,
            ageing: self.layout.bind(&centred).ok_or_else(|| self.invalid())?,
            plain: model.base.ageing.family.bind(&plain).ok_or_else(|| self.invalid())?,
            joint_law: model.dependence.bind(model, dependence).ok_or_else(|| self.invalid())?,
            drift: Drift::new(model.rules.drift, &values[self.layout.blocks.range(Block::Drift)]),
            unit_effect,
            interval: model.has_lattice().then(|| dependence[INTERVAL].value()),
        })
    }

    pub(super) fn invalid(&self) -> Refusal {
        refusal!("these values do not make a valid model {}", self.model)
    }
}

impl<R: Real> RiskLaw<'_, R> {
    /// Σ coef·x for the unit in this place of the design, taken in turn, or for one with mean covariates.
    pub(super) fn covariates(&self, row: Option<usize>) -> Option<R> {
        let design = &self.specification.design;
        match row {
            Some(row) => self.unit_effect.log_multiplier(design.row_in_turn(row)),
            None => self.unit_effect.log_multiplier(design.means()),
        }
    }

    /// The baseline after a maintenance, and the time at which the joint law resumes on it.
    pub(super) fn resume(
        &self,
        age: R,
        history: History,
        covariates: Option<R>,
        successes: R,
    ) -> (Risk<'_, R>, R) {
        let model = &self.specification.model;
        let gain = model.rules.drift.is_hidden().then(|| self.drift.log_gain() * successes);
        let log_factor = [covariates, self.drift.log_factor(&history), gain];
        let log_factor = log_factor.into_iter().flatten().reduce(|sum, term| sum + term);
        let is_constant = model.base.ageing.family == Family::Exponential;
        let hazards = Hazards { exact: &*self.ageing.hazard, plain: &*self.plain, is_constant };
        let (offset, start) = if model.shares_age() { (None, age) } else { (Some(age), R::from(0.0)) };
        (Risk::new(hazards, offset, log_factor, history), start)
    }

    /// One factor of the likelihood (Dijoux 2008, 2.21 and 2.34).
    fn log_gap(&self, (risk, start): (Risk<R>, R), gap: &Gap) -> R {
        let (from, to) = (start + gap.from, start + gap.to);
        let outcome = match gap.closed_by {
            Some(kind) => self.joint_law.log_density(&risk, to, kind),
            None => self.joint_law.log_joint(&risk, to, to),
        };
        if from.value() <= 0.0 {
            return outcome;
        }
        let reached = self.joint_law.log_joint(&risk, from, from);
        let factor = outcome - reached;
        let is_lost = reached.value().abs() > MOST_CANCELLED * (1.0 + factor.value().abs());
        if is_lost { f64::NEG_INFINITY.into() } else { factor }
    }

    fn new_unit(&self, row: Option<usize>) -> State<R> {
        State {
            belief: Belief::new_unit(),
            successes: Successes::none(),
            history: History::default(),
            covariates: self.covariates(row),
        }
    }

    /// Filters the history of the unit in this place of the design, showing `visit` each gap with the state
    /// in which watching it begins. The state returned has taken in the last gap.
    pub fn follow(&self, row: usize, unit: &Unit, visit: &mut dyn FnMut(&Gap, &State<R>)) -> State<R> {
        let mut state = self.new_unit(Some(row));
        for gap in gaps(unit) {
            visit(&gap, &state);
            if gap.closed_by.is_some() || gap.to > gap.from {
                self.observe(&mut state, &gap);
            }
            let Some(kind) = gap.closed_by else { break };
            state.belief.maintain(&self.ageing, &gap);
            state.history.record(gap.origin + gap.to, kind);
            if let Some(success) = self.drift.success(kind) {
                state.successes.maintain(success);
            }
        }
        state
    }

    fn observe(&self, state: &mut State<R>, gap: &Gap) {
        let State { belief, successes, history, covariates } = state;
        let term = |age: R, count: R| self.log_gap(self.resume(age, *history, *covariates, count), gap);
        if self.specification.model.rules.drift.is_hidden() {
            let age = belief.conditions().next().map_or(R::from(0.0), |(_, condition)| condition.age);
            let mixed = successes.observe(|count| term(age, count));
            belief.observe(|_| mixed);
        } else {
            belief.observe(|condition| term(condition.age, R::from(0.0)));
        }
    }
}

impl RiskLaw<'_, f64> {
    /// For a unit in this state that has gone `elapsed` since its last maintenance.
    pub fn outlook(&self, state: &State<f64>, elapsed: f64) -> Outlook<'_> {
        let (mut branches, mut virtual_age) = (Vec::new(), elapsed);
        for (chance, condition) in state.belief.conditions() {
            virtual_age += chance * condition.age;
            for (share, count) in state.successes.counts().filter(|(share, _)| chance * share > 1e-12) {
                let (risk, start) = self.resume(condition.age, state.history, state.covariates, count);
                let now = start + elapsed;
                let reached = if now > 0.0 { self.joint_law.log_joint(&risk, now, now) } else { 0.0 };
                branches.push(Branch { log_weight: (chance * share).ln() - reached, risk, now });
            }
        }
        let inspections = self.interval.map(|interval| (wait_for_inspection(interval, elapsed), interval));
        Outlook { joint_law: &*self.joint_law, branches, virtual_age, inspections }
    }

    /// For a new unit with mean covariates.
    pub fn outlook_when_new(&self) -> Outlook<'_> {
        self.outlook(&self.new_unit(None), 0.0)
    }
}

/// The law of a unit's next maintenance, averaged over what is hidden. Times are counted from now.
pub struct Outlook<'a> {
    joint_law: &'a dyn JointLaw<f64>,
    branches: Vec<Branch<'a>>,
    pub virtual_age: f64,
    /// For PM on a lattice: the wait for the next inspection, and the time between two.
    pub inspections: Option<(f64, f64)>,
}

struct Branch<'a> {
    log_weight: f64,
    risk: Risk<'a, f64>,
    now: f64,
}

impl Outlook<'_> {
    fn mixed(&self, log_term: impl Fn(&Risk<f64>, f64) -> f64) -> f64 {
        let terms = self.branches.iter().map(|branch| branch.log_weight + log_term(&branch.risk, branch.now));
        // Far enough out a cumulative hazard overflows, and the chance that it stands for is 0.
        terms.filter(|term| !term.is_nan()).fold(f64::NEG_INFINITY, log_sum).exp()
    }

    /// The chance of no maintenance of either kind for this long.
    pub fn survival(&self, wait: f64) -> f64 {
        self.mixed(|risk, now| self.joint_law.log_joint(risk, now + wait, now + wait)).min(1.0)
    }

    /// Of the next maintenance being of this kind after this wait. For PM on a lattice it is a chance.
    pub fn density(&self, wait: f64, kind: Maintenance) -> f64 {
        self.mixed(|risk, now| self.joint_law.log_density(risk, now + wait, kind))
    }

    /// The chance of no failure for this long, if no PM were done. Meaningless for a dependence whose
    /// [`WithoutPm`](super::WithoutPm) is `Unknown`.
    pub fn survival_without_pm(&self, wait: f64) -> f64 {
        self.mixed(|risk, now| self.joint_law.log_joint(risk, now, now + wait)).min(1.0)
    }
}
