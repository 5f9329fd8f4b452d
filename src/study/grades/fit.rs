//! Models of graded parts, as a family.

use std::rc::Rc;

use serde::Serialize;

use super::{GradeDoubt, Rank, check};
use crate::error::Result;
use crate::inference::{Fit, Interval, Named};
use crate::model::markov::grades::{GradeLayout, GradeModel, Redraw, Stretch};
use crate::model::{Constraints, Likelihood};
use crate::numeric::Random;
use crate::planning::grades::Fleet;
use crate::records::Grades;
use crate::study::events::CovariateEffect;
use crate::study::{CheckModel, Doubt, FitRequest, Fitted, ModelFamily, Study, Tests, inspections};

/// With this many stretches, the rough rates are close enough for one climb.
const MANY_STRETCHES: usize = 500;
const FEW_STEPS: usize = 10;
/// A grade in which no part is seen to stay is taken to last this share of the shortest time between looks.
const AT_ONCE: f64 = 1e-3;

pub type FitGrades = FitRequest<GradeModel>;

#[derive(Clone)]
pub struct Specification {
    pub layout: Rc<GradeLayout>,
    pub stretches: Rc<[Stretch]>,
}

#[derive(Clone, Serialize)]
pub struct Summary {
    /// The owner's names, the best first.
    pub grades: Vec<String>,
    /// How many times as fast parts move. In the order of the design.
    pub covariates: Named<CovariateEffect>,
    /// Of a new part that is left alone, over the fleet.
    pub mean_life: Interval,
    pub one_sided_bounds: Vec<Unseen>,
    /// For each working grade, the parts seen to leave it.
    #[serde(skip)]
    pub steps: Vec<usize>,
    #[serde(skip)]
    groups: Vec<(Vec<f64>, f64)>,
}

/// A grade that no part is seen to leave. Its rate is estimated as 0, which would promise that nothing fails.
#[derive(Clone, Serialize)]
pub struct Unseen {
    pub parameter: String,
    #[serde(skip)]
    pub grade: usize,
    /// One-sided 95%, for a part with mean covariates; `None` if no part is seen to stay in the grade either.
    pub upper: Option<f64>,
    #[serde(skip)]
    cautious: f64,
}

impl Summary {
    fn rates(&self, layout: &GradeLayout, values: &[f64]) -> Vec<f64> {
        let mut rates = layout.rates(values);
        self.one_sided_bounds.iter().for_each(|unseen| rates[unseen.grade] = unseen.cautious);
        rates
    }

    fn fleet(&self, layout: &GradeLayout, values: &[f64]) -> Fleet {
        let groups = self.groups.iter().map(|(profile, share)| (layout.pace(values, profile), *share));
        Fleet { groups: groups.collect(), ..Fleet::alike(self.rates(layout, values)) }
    }
}

impl Fitted<GradeModel> {
    /// For a part with mean covariates. A step that was never seen has the greatest rate that the records allow.
    pub fn rates(&self, values: &[f64]) -> Vec<f64> {
        self.summary.rates(&self.specification.layout, values)
    }

    pub fn fleet(&self, values: &[f64]) -> Fleet {
        self.summary.fleet(&self.specification.layout, values)
    }

    /// The mean time in each working grade, for a part with mean covariates.
    pub fn stays(&self) -> Vec<Interval> {
        self.fit.positive_intervals(|values| self.rates(values).into_iter().map(f64::recip).collect())
    }

    pub fn doubts(&self) -> Vec<Doubt> {
        let Summary { grades, steps, one_sided_bounds, mean_life, .. } = &self.summary;
        let mut doubts = Vec::new();
        if !one_sided_bounds.is_empty() {
            let grades = one_sided_bounds.iter().map(|unseen| grades[unseen.grade].clone()).collect();
            doubts.push(GradeDoubt::StepsUnseen { grades });
        }
        let rarest = steps.iter().zip(grades).filter(|(count, _)| (1..FEW_STEPS).contains(count)).min();
        doubts.extend(rarest.map(|(&count, grade)| GradeDoubt::FewSteps { grade: grade.clone(), count }));
        let oldest = self.specification.stretches.iter().map(|it| it.age + it.length).fold(0.0, f64::max);
        if mean_life.estimate > 1.5 * oldest && one_sided_bounds.is_empty() {
            doubts.push(GradeDoubt::LifeBeyondRecords { oldest });
        }
        // What is said of an unseen step replaces the fit's own warnings about its rate.
        let is_told = |doubt: &Doubt| match doubt {
            Doubt::Warning { warning } => warning
                .subject
                .as_ref()
                .is_some_and(|subject| one_sided_bounds.iter().any(|it| it.parameter == subject.name)),
            _ => false,
        };
        let of_fit = Doubt::of_fit(&self.fit).into_iter().filter(|doubt| !is_told(doubt));
        doubts.into_iter().map(Doubt::from).chain(of_fit).collect()
    }
}

impl ModelFamily for GradeModel {
    type Records = Grades;
    type Specification = Specification;
    type Summary = Summary;
    type Sample = Vec<Stretch>;
    type Evidence = check::Evidence;
    type Choices = inspections::Choices;

    const LOST_SAMPLES: &str = "tables could not be fitted";

    fn records(study: &Study) -> Result<&Grades> {
        study.grades()
    }

    fn lay_out(&self, records: &Grades, _: &Constraints) -> Result<Specification> {
        let stretches = Stretch::all(records);
        let layout = Rc::new(GradeLayout::for_records(self, records, &stretches)?);
        Ok(Specification { layout, stretches: stretches.into() })
    }

    fn likelihood<'a>(specification: &'a Specification, _: &'a Grades) -> impl Likelihood + 'a {
        specification.layout.likelihood(&specification.stretches)
    }

    fn search(_: &Study, request: &FitGrades, specification: &Specification) -> Result<Fit> {
        let Specification { layout, stretches } = specification;
        let (likelihood, constraints) = (layout.likelihood(stretches), &request.constraints);
        let rough: Vec<f64> = layout.parameters.iter().map(|parameter| parameter.starts[0]).collect();
        let climbed =
            (stretches.len() >= MANY_STRETCHES).then(|| Fit::from_values(&likelihood, constraints, &rough));
        climbed.flatten().filter(|fit| fit.converged).map_or_else(|| Fit::new(&likelihood, constraints), Ok)
    }

    fn summarise(&self, study: &Study, specification: &Specification, fit: &Fit) -> Result<Summary> {
        let Specification { layout, stretches } = specification;
        let leaving = |grade: usize| stretches.iter().filter(|stretch| stretch.leaves(grade)).count();
        let steps: Vec<usize> = (0..layout.failed).map(leaving).collect();
        let is_unseen = |&grade: &usize| steps[grade] == 0 && !fit.estimate(grade).fixed;
        let unseen = (0..layout.failed).filter(is_unseen).map(|grade| self.unseen(specification, fit, grade));
        let ratios =
            fit.positive_intervals(|values| values[layout.failed..].iter().map(|it| it.exp()).collect());
        let likelihood = std::cell::LazyCell::new(|| layout.likelihood(stretches));
        let effect = |(index, ratio): (usize, Interval)| {
            let is_off = fit.estimate(index).se.is_none() && !fit.estimate(index).fixed;
            let one_sided = is_off.then(|| fit.one_sided_interval(&*likelihood, index)).flatten();
            CovariateEffect { hazard_ratio: one_sided.map_or(ratio, |it| it.map(f64::exp)), life_ratio: None }
        };
        let names = layout.design.covariates.iter().map(|covariate| covariate.name());
        let mut summary = Summary {
            grades: study.grades()?.context().grades.clone(),
            covariates: names.zip((layout.failed..).zip(ratios).map(effect)).collect(),
            mean_life: Interval::exact(0.0),
            one_sided_bounds: unseen.collect(),
            groups: Fleet::group(layout, &fit.values),
            steps,
        };
        summary.mean_life =
            fit.positive_intervals(|values| vec![summary.fleet(layout, values).mean_life()])[0];
        Ok(summary)
    }

    fn resampler<'a>(
        fitted: &'a Fitted<Self>,
        _: &'a Grades,
    ) -> impl Fn(&mut Random) -> Option<(Vec<Stretch>, Vec<f64>)> + 'a {
        let Specification { layout, stretches } = &fitted.specification;
        let redraw = Redraw::new(layout, stretches);
        move |random| {
            let stretches = redraw.draw(&fitted.fit.values, random);
            let (values, _) = fitted.fit.refit(&layout.likelihood(&stretches))?;
            Some((stretches, values))
        }
    }

    fn check(
        study: &Study,
        request: &CheckModel<Self>,
        fitted: &Fitted<Self>,
    ) -> Result<(Tests, check::Evidence)> {
        check::run(study, request, fitted)
    }

    /// A covariate that the table no longer has is passed over.
    fn wanted(study: &Study, choices: &Self::Choices) -> Result<FitGrades> {
        let records = study.grades()?;
        let model = match &choices.grades.covariates {
            None => Self::usual(study, choices)?,
            Some(names) => {
                let attributes = records.attributes().iter().map(|attribute| attribute.name.clone());
                let covariates = attributes.filter(|name| names.contains(name)).collect();
                Self { column: records.context().column.clone(), covariates }
            }
        };
        if choices.constraints == Constraints::default() {
            return Ok(FitGrades::new(model));
        }
        let parameters = &model.lay_out(records, &choices.constraints)?.layout.parameters;
        Ok(FitGrades::under(model, choices.constraints.among(parameters)))
    }

    fn usual(study: &Study, _: &Self::Choices) -> Result<Self> {
        Ok(study.answer(&Rank)?.leader.clone())
    }
}

impl GradeModel {
    /// For a step never seen in a time T at risk, the bound is ln(20)/T.
    fn unseen(&self, Specification { layout, stretches }: &Specification, fit: &Fit, grade: usize) -> Unseen {
        let paces = layout.paces(&fit.values);
        let stays = stretches.iter().filter(|stretch| stretch.from == grade);
        let at_risk: f64 = stays.map(|stretch| paces[stretch.part] * stretch.length).sum();
        let upper = (at_risk > 0.0).then(|| 20_f64.ln() / at_risk);
        let shortest = stretches.iter().map(|stretch| stretch.length).fold(f64::INFINITY, f64::min);
        let cautious = upper.unwrap_or((AT_ONCE * shortest).recip());
        Unseen { parameter: self.rate_name(grade), grade, upper, cautious }
    }
}
