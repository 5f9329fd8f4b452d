//! Which columns bear on life. They enter one at a time, each by a likelihood-ratio test.

use super::{Candidate, Candidates, FitLaw, MOST_ROWS_TO_TRY_ALL, Observe, Untried};
use crate::error::Result;
use crate::inference::is_significant;
use crate::model::lifetime::{Law, LifeModel, Relation, Structure, Term};
use crate::numeric::chi_square_tail;
use crate::study::{Request, Study};

const MOST_TERMS: usize = 4;

/// A shape for each group, or a life for each value of a number, costs many parameters and is granted at this level.
const CLEAR: f64 = 0.01;

#[derive(Debug)]
pub struct CompareColumns;

#[derive(Default)]
pub struct Comparison {
    /// With the columns that clearly bear on life.
    pub structure: Structure,
    /// Those that entered, in their order, and then the others.
    pub tests: Vec<ColumnTest>,
    pub untried: Vec<(String, Untried)>,
}

/// Each p-value allows for the columns that entered before this one.
#[derive(Clone)]
pub struct ColumnTest {
    pub term: Term,
    /// That life is the same whatever its value.
    pub scale_p: f64,
    /// That its groups have one shape. Made for the column alone.
    pub shape_p: Option<f64>,
    /// That one line describes the lives at all its values.
    pub line_p: Option<f64>,
    /// Allowing for the number of columns tried.
    pub is_clear: bool,
    /// That its groups have one law.
    law_p: Option<f64>,
}

impl ColumnTest {
    pub fn shapes_differ(&self) -> bool {
        self.shape_p.is_some_and(|p_value| p_value <= CLEAR)
    }

    pub fn bends(&self) -> bool {
        self.line_p.is_some_and(|p_value| p_value <= CLEAR)
    }
}

#[derive(Clone, Copy)]
struct Height {
    log_likelihood: f64,
    parameters: f64,
}

struct Tester<'a> {
    study: &'a Study,
    /// Under a wrong law, groups would seem to differ too often; so each model takes the better of two.
    laws: &'static [Law],
    failures: f64,
}

impl Tester<'_> {
    fn height(&self, structure: Structure) -> Option<Height> {
        let fits = self.laws.iter().filter_map(|&law| {
            let fit =
                &self.study.answer(&FitLaw::new(LifeModel { law, structure: structure.clone() })).ok()?.fit;
            fit.converged.then_some(Height {
                log_likelihood: fit.log_likelihood,
                parameters: fit.free_parameters as f64,
            })
        });
        fits.max_by(|a, b| a.log_likelihood.total_cmp(&b.log_likelihood))
    }

    /// With Bartlett's factor for normal regression, as the χ² law alone rejects too often with few failures.
    fn p_value(&self, wider: Option<Height>, narrower: Option<Height>) -> Option<f64> {
        let (wider, narrower) = wider.zip(narrower)?;
        let degrees = Some(wider.parameters - narrower.parameters).filter(|&degrees| degrees > 0.0)?;
        let factor = (1.0 - (wider.parameters - degrees / 2.0) / self.failures).max(0.5);
        Some(chi_square_tail(
            2.0 * factor * (wider.log_likelihood - narrower.log_likelihood).max(0.0),
            degrees,
        ))
    }

    fn test(&self, candidate: &Candidate, entered: &[Term]) -> Option<ColumnTest> {
        let with =
            |term: &Term| self.height(Structure::of_terms([entered, std::slice::from_ref(term)].concat()));
        let (without, own) = (self.height(Structure::of_terms(entered.into())), with(&candidate.term));
        let as_levels = Term { relation: Relation::Levels, ..candidate.term.clone() };
        let levels = if candidate.is_numeric { candidate.groups.and_then(|_| with(&as_levels)) } else { own };
        let groups = candidate.groups.filter(|_| entered.is_empty());
        let groups = groups.and_then(|_| self.height(Structure::Groups(candidate.term.column.clone())));
        let line_p = self.p_value(levels, own);
        let is_bent = line_p.is_some_and(|p_value| p_value <= CLEAR) && !candidate.term.relation.is_stress();
        let (term, height) =
            if own.is_none() || is_bent { (as_levels, levels) } else { (candidate.term.clone(), own) };
        Some(ColumnTest {
            term,
            scale_p: self.p_value(height, without)?,
            shape_p: self.p_value(groups, levels),
            line_p,
            is_clear: false,
            law_p: self.p_value(groups, without),
        })
    }
}

impl Request for CompareColumns {
    type Answer = Comparison;

    fn compute(&self, study: &Study) -> Result<Comparison> {
        let (tally, candidates) = (study.answer(&Observe)?, study.answer(&Candidates)?);
        let is_large = tally.rows > MOST_ROWS_TO_TRY_ALL;
        let laws: &[Law] = if is_large { &[Law::WEIBULL] } else { &[Law::WEIBULL, Law::LogNormal] };
        let tester = Tester { study, laws, failures: tally.failures as f64 };
        let is_clear = |p_value: f64| is_significant(p_value * candidates.tried.len() as f64);
        let mut comparison = Comparison { untried: candidates.untried.clone(), ..Comparison::default() };
        let mut waiting = Vec::new();
        for (done, candidate) in candidates.tried.iter().enumerate() {
            study.progress("Comparing groups", done, candidates.tried.len());
            match tester.test(candidate, &[]) {
                Some(test) => waiting.push((candidate, test)),
                None => comparison.untried.push((candidate.term.column.clone(), Untried::NoFit)),
            }
        }
        let mut entered: Vec<Term> = Vec::new();
        loop {
            waiting.sort_by(|a, b| a.1.scale_p.total_cmp(&b.1.scale_p));
            let can_enter =
                |(_, test): &&(_, ColumnTest)| is_clear(test.scale_p) && entered.len() < MOST_TERMS;
            if waiting.first().filter(can_enter).is_none() {
                break;
            }
            let (_, test) = waiting.remove(0);
            entered.push(test.term.clone());
            comparison.tests.push(ColumnTest { is_clear: true, ..test });
            for (candidate, test) in
                waiting.iter_mut().filter(|(_, test)| !is_large || is_clear(test.scale_p))
            {
                // A column that cannot be fitted beside the others says nothing that they do not.
                let again = tester.test(candidate, &entered);
                (test.scale_p, test.line_p) =
                    again.as_ref().map_or((1.0, None), |again| (again.scale_p, again.line_p));
                test.term = again.map_or(test.term.clone(), |again| again.term);
            }
        }
        comparison.tests.extend(
            waiting.into_iter().map(|(_, test)| ColumnTest { is_clear: is_clear(test.scale_p), ..test }),
        );
        comparison.structure = Structure::of_terms(entered.clone());
        // A stress keeps its line, which alone reaches the conditions of use.
        let needs_own_laws = |test: &&mut ColumnTest| {
            let is_alone = entered.iter().all(|term| *term == test.term);
            is_alone
                && test.shapes_differ()
                && test.law_p.is_some_and(is_clear)
                && !test.term.relation.is_stress()
        };
        if let Some(test) = comparison.tests.iter_mut().find(needs_own_laws) {
            (test.is_clear, comparison.structure) = (true, Structure::Groups(test.term.column.clone()));
        }
        Ok(comparison)
    }
}
