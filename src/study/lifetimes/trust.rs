//! How far the figures of a fit can be trusted: the doubts that go with it into every step.

use super::LifetimeDoubt::{self, *};
use super::{
    CompareColumns, FEWEST_FOR_A_SHAPE, FitLaw, LifeAnswer, MOST_SIMULATED_ROWS, Observe, Untried,
    mode_structure,
};
use crate::diagnostics::lifetime::survival_curve;
use crate::error::Result;
use crate::model::lifetime::{
    Column, Condition, Degrees, Law, LifeModel, Relation, Structure, Tally, Values,
};
use crate::study::{Doubt, Fitted, InUse, Study, Verdict};

const FAILURES_PER_PARAMETER: u64 = 5;

/// A check of more simulated rows than this takes long enough to wait until the user opens it.
const MOST_ROWS_TO_CHECK_UNASKED: u64 = 5000;

/// Late entry is a doubt when the law has this share of parts fail before any was watched.
const MUCH_UNSEEN: f64 = 0.05;

/// What a forecast and a plan must know of the model in use.
pub struct Trust {
    /// `None` for a slow check that the user has not opened.
    pub verdict: Option<Verdict>,
    pub doubts: Vec<Doubt>,
}

impl Trust {
    pub fn new(study: &Study, in_use: &InUse<LifeModel>) -> Result<Self> {
        let verdict = Verdict::once_clear(study, in_use.request(), is_checked_unasked(study)?);
        let of_check = match verdict {
            None => Some(NotChecked.into()),
            Some(Verdict::UnderWay) => Some(Doubt::BeingChecked),
            Some(Verdict::Misfit { .. }) => Some(Doubt::FailsCheck),
            Some(Verdict::Untested { ref reason }) => Some(CannotBeChecked { reason: reason.clone() }.into()),
            Some(Verdict::NoMisfit { .. }) => None,
        };
        let doubts = in_use.doubts.iter().cloned().chain(of_check).chain(in_use.fitted.doubts(study)?);
        Ok(Self { verdict, doubts: doubts.collect() })
    }
}

pub fn is_checked_unasked(study: &Study) -> Result<bool> {
    let rows = study.answer(&Observe)?.simulated_rows();
    Ok(rows <= MOST_ROWS_TO_CHECK_UNASKED || rows > MOST_SIMULATED_ROWS)
}

impl Fitted<LifeModel> {
    /// What to know before trusting any figure that comes from this fit.
    pub fn doubts(&self, study: &Study) -> Result<Vec<Doubt>> {
        let tally = study.answer(&Observe)?;
        let own = [self.pooling_doubts(study)?, self.table_doubts(study, &tally)?, self.model_doubts(&tally)];
        let mut doubts = Doubt::of_fit(&self.fit);
        // A group with no failure has its own doubt, in plainer words.
        let open: Vec<_> =
            self.specification.open_coefficients().iter().map(|&at| &self.fit.definitions()[at]).collect();
        doubts.retain(|doubt| !matches!(doubt, Doubt::Warning { warning } if warning.subject.as_ref().is_some_and(|it| open.contains(&it))));
        doubts.extend(own.into_iter().flatten().map(Doubt::from));
        Ok(doubts)
    }

    /// The share of parts that outlive the records, if it is most of them.
    pub fn mostly_working(&self, study: &Study) -> Result<Option<f64>> {
        let tally = study.answer(&Observe)?;
        let share = if tally.censoring.is_plain() && self.specification.columns.is_empty() {
            survival_curve(study.lifetimes()?).last().map_or(1.0, |step| step.after)
        } else {
            let subject = self.specification.subject(&Condition::default())?;
            self.specification.distribution(&self.fit.values, subject.traits())?.survival(tally.oldest)
        };
        Ok((share > 0.5).then_some(share))
    }

    /// Whether the records could have shown wear, even if this law has no shape.
    pub(super) fn tells_a_shape(&self, study: &Study) -> Result<bool> {
        let model = &self.request.model;
        let has_shape =
            model.law != Law::EXPONENTIAL || study.answer(&FitLaw::new(model.with_law(Law::WEIBULL))).is_ok();
        Ok(has_shape && study.answer(&Observe)?.failures >= FEWEST_FOR_A_SHAPE)
    }

    /// The greatest fitted cumulative hazard to which any part was watched.
    pub(super) fn most_hazard_seen(&self) -> f64 {
        let specification = &self.specification;
        let reached = specification.rows.chunk_by(|a, b| a.class == b.class).filter_map(|alike| {
            let law =
                specification.distribution(&self.fit.values, specification.traits(alike[0].class)).ok()?;
            Some(law.cumulative_hazard(alike.iter().map(|row| row.age()).fold(0.0, f64::max)))
        });
        reached.fold(0.0, f64::max)
    }

    fn table_doubts(&self, study: &Study, tally: &Tally) -> Result<Vec<LifetimeDoubt>> {
        let &Tally { failures, failure_times, oldest, first_entry, .. } = tally;
        let mut doubts = Vec::new();
        if failures < FAILURES_PER_PARAMETER * self.fit.free_parameters as u64 {
            doubts.push(FewLifetimes { failures });
        }
        let model = &self.request.model;
        if model.law == Law::EXPONENTIAL && !self.tells_a_shape(study)? {
            doubts.push(ConstantRateAssumed);
        }
        if model.law != Law::Defective {
            doubts.extend(self.mostly_working(study)?.map(|share| MostStillWork { oldest, share }));
        }
        if tally.has_coarse_times() {
            doubts.push(CoarseTimes { failures, times: failure_times });
        }
        let share = self
            .specification
            .distribution(&self.fit.values, self.specification.traits(0))?
            .share_failed(first_entry);
        if share > MUCH_UNSEEN {
            doubts.push(EarlyLifeUnseen { first_entry, share });
        }
        Ok(doubts)
    }

    /// Of the columns that the model leaves out, or takes too simply.
    pub fn pooling_doubts(&self, study: &Study) -> Result<Vec<LifetimeDoubt>> {
        let structure = &self.request.model.structure;
        let mut doubts = column_doubts(study, structure)?;
        if let Some(Structure::Modes(header)) = mode_structure(study)
            && !matches!(structure, Structure::Modes(_))
        {
            doubts.push(ModesPooled { header });
        }
        Ok(doubts)
    }

    fn model_doubts(&self, tally: &Tally) -> Vec<LifetimeDoubt> {
        let (specification, mut doubts) = (&self.specification, Vec::new());
        match specification.model.law {
            Law::Defective => doubts.push(OthersTakenAsSound { oldest: tally.oldest }),
            Law::Threshold => doubts.push(ThresholdIsNoGuarantee),
            Law::Mixture => doubts.push(KindsAreInferred),
            _ => {}
        }
        for (column, positions) in specification.coefficients_by_column() {
            doubts.extend(self.covariate_doubts(column, positions.start));
        }
        let levels = specification.modes.iter().chain(specification.columns.iter().flat_map(Column::levels));
        let shapes = specification.components.iter().map(|component| component.shape);
        let is_held =
            |shape: Option<usize>| shape.is_some_and(|shape| specification.parameters[shape].held.is_some());
        let names: Vec<String> = levels
            .zip(shapes)
            .filter(|&(_, shape)| is_held(shape))
            .map(|(level, _)| level.name.clone())
            .collect();
        if !names.is_empty() {
            doubts.push(ShapeHeldAtOne { names });
        }
        let known: u64 = specification.modes.iter().map(|mode| mode.failures).sum();
        if known > 0 && known < tally.failures {
            doubts.push(UnknownModes { failures: tally.failures - known });
        }
        doubts
    }

    /// `position` is that of the column's first coefficient.
    fn covariate_doubts(&self, Column { name, values }: &Column, position: usize) -> Vec<LifetimeDoubt> {
        let (column, mut doubts) = (|| name.clone(), Vec::new());
        match values {
            Values::Levels(levels) => {
                let open = levels.iter().filter(|level| level.failures == 0);
                doubts.extend(
                    open.map(|level| GroupWithoutFailure { column: column(), level: level.name.clone() }),
                );
            }
            &Values::Numbers { relation, .. } => {
                let is_unstated = self
                    .request
                    .model
                    .structure
                    .terms()
                    .iter()
                    .any(|term| term.relation == Relation::Arrhenius(None));
                if let Relation::Arrhenius(Some(degrees)) = relation
                    && is_unstated
                    && Degrees::in_header(name).is_none()
                {
                    doubts.push(AssumedDegrees { column: column(), degrees: degrees.title() });
                }
                if relation.is_stress() && self.fit.values[position] < 0.0 {
                    doubts.push(StressLengthensLife { column: column() });
                }
            }
        }
        doubts
    }

    /// Of the condition and the age that the user has typed.
    pub fn doubts_of_asking(&self, study: &Study, asked: &LifeAnswer) -> Result<Vec<Doubt>> {
        let (mut doubts, oldest) = (self.condition_doubts(&asked.condition), study.answer(&Observe)?.oldest);
        let ages = asked.at.into_iter().chain(asked.b_life.map(|life| life.estimate));
        if doubts.is_empty() && ages.into_iter().any(|age| age > oldest && age.is_finite()) {
            doubts.push(AgeUnseen { oldest }.into());
        }
        Ok(doubts)
    }

    /// Of numbers outside those of the table.
    pub fn condition_doubts(&self, condition: &Condition) -> Vec<Doubt> {
        let unseen = self.specification.columns.iter().filter_map(|Column { name, values }| {
            let (&Values::Numbers { least, most, .. }, value) = (values, condition.numbers.get(name)?) else {
                return None;
            };
            (!(least..=most).contains(value))
                .then(|| ConditionUnseen { column: name.clone(), least, most }.into())
        });
        unseen.collect()
    }
}

/// The doubts about the columns of a table, for a figure that rests on this structure.
pub fn column_doubts(study: &Study, structure: &Structure) -> Result<Vec<LifetimeDoubt>> {
    let (used, mut doubts) = (structure.columns(), Vec::new());
    let has_columns = !study.lifetimes()?.attributes().is_empty();
    let Some(comparison) = has_columns.then(|| study.if_ready(&CompareColumns)).flatten() else {
        return Ok(doubts);
    };
    let is_used = |column: &String| used.contains(&column.as_str());
    let pooled = comparison.tests.iter().filter(|test| test.is_clear && !is_used(&test.term.column));
    let columns: Vec<String> = pooled.map(|test| test.term.column.clone()).collect();
    if !columns.is_empty() {
        doubts.push(UnlikePartsPooled { columns });
    }
    for term in structure.terms() {
        let Some(test) = comparison.tests.iter().find(|test| test.term.column == term.column) else {
            continue;
        };
        if test.shapes_differ() && structure.terms().len() == 1 {
            doubts.push(ShapesDiffer { column: term.column.clone() });
        }
        if test.bends() && term.relation != Relation::Levels {
            doubts.push(NotOneLine { column: term.column.clone() });
        }
    }
    for reason in Untried::ALL {
        let untried = comparison.untried.iter().filter(|(column, why)| *why == reason && !is_used(column));
        let columns: Vec<String> = untried.map(|(column, _)| column.clone()).collect();
        if !columns.is_empty() {
            doubts.push(ColumnsNotTried { columns, reason });
        }
    }
    Ok(doubts)
}
