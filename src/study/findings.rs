//! The conclusions of every step, side by side. Each comes from the finding that its step shows.

use serde::Serialize;

use super::events::{Benefit, Outlook, PmPlan, Support, TrendFinding, TrendVerdict};
use super::inspections::InspectionModel;
use super::{Advice, Ageing, CheckFinding, Doubt, InUse, ModelFamily, Settings, Study, Verdict};
use crate::error::Result;
use crate::inference::Named;
use crate::model::events::EventModel;
use crate::planning::inspection::Cheapest;
use crate::records::{Maintenance, Records};

/// What does not apply to the records is `None`.
#[derive(Default, Serialize)]
pub struct Findings {
    pub model: Option<String>,
    pub check: Option<Verdict>,
    pub trend: Option<Direction>,
    pub ageing: Option<Ageing>,
    pub repair: Option<Benefit>,
    pub pm: Option<Benefit>,
    pub units_differ: Option<bool>,
    pub repeats: Option<bool>,
    pub calendar: Option<bool>,
    pub forecast: Option<Expected>,
    pub plan: Option<Planned>,
    #[serde(skip)]
    pub doubts: Vec<Doubt>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Direction {
    Worsening,
    Improving,
    NoneShown,
}

/// With a 90% band.
#[derive(Serialize)]
pub struct Expected {
    pub horizon: f64,
    pub expected: f64,
    pub lower: f64,
    pub upper: f64,
    pub units: Named<UnitExpected>,
}

#[derive(Serialize)]
pub struct UnitExpected {
    pub expected: f64,
}

#[derive(Serialize)]
pub struct Planned {
    #[serde(flatten)]
    pub advice: Advice,
    pub today: Option<f64>,
}

/// How far the check of the model is taken.
#[derive(Clone, Copy)]
pub enum Checking {
    Whole,
    /// Enough for a verdict, though not for a p-value.
    UntilClear,
}

impl Checking {
    pub(super) fn verdict<M: ModelFamily>(
        self,
        study: &Study,
        in_use: &InUse<M>,
    ) -> (Option<Verdict>, Vec<Doubt>) {
        match self {
            Self::Whole => {
                let CheckFinding { verdict, doubts, .. } = CheckFinding::new(study, in_use, None);
                (Some(verdict), doubts)
            }
            Self::UntilClear => (Verdict::once_clear(study, in_use.request(), true), in_use.doubts.clone()),
        }
    }
}

impl Findings {
    pub fn new(study: &Study, settings: &Settings) -> Result<Self> {
        Self::checked(study, settings, Checking::Whole)
    }

    pub fn checked(study: &Study, settings: &Settings, checking: Checking) -> Result<Self> {
        match study.records()? {
            Records::Events(log) if log.count(Maintenance::Cm) > 0 => {
                Self::of_events(study, settings, checking)
            }
            Records::Inspections(_) => Self::of_inspections(study, settings, checking),
            Records::Lifetimes(_) => super::lifetimes::findings(study, &settings.lifetimes, checking),
            Records::Grades(_) => super::grades::findings(study, &settings.inspections, checking),
            Records::Events(_) | Records::Totals(_) => Ok(Self::default()),
        }
    }

    pub(super) fn of_model<M: ModelFamily>(
        study: &Study,
        in_use: &InUse<M>,
        checking: Checking,
        doubts: Vec<Doubt>,
    ) -> Self {
        let (check, of_check) = checking.verdict(study, in_use);
        let (model, doubts) = (Some(in_use.fitted.model.clone()), [doubts, of_check].concat());
        Self { model, check, doubts, ..Self::default() }
    }

    fn of_events(
        study: &Study,
        Settings { events: choices, .. }: &Settings,
        checking: Checking,
    ) -> Result<Self> {
        let (trend, in_use) = (TrendFinding::new(study)?, InUse::<EventModel>::new(study, choices)?);
        let (behaviour, support) = (in_use.fitted.behaviour(study)?, Support::new(study, choices)?);
        let outlook = Outlook::chosen(study, &support, &choices.forecast)?;
        let (plan, counsel) = PmPlan::fitted(study, &support, &choices.plan)?;
        let (total, units, extras) =
            (outlook.fleet.total, outlook.by_unit(study)?.unwrap_or_default(), in_use.model().extras);
        let units = units.iter().map(|(name, &expected)| (name, UnitExpected { expected })).collect();
        let of_search = choices.doubts_of_search(study);
        let doubts = [
            trend.doubts,
            of_search,
            in_use.fitted.doubts(),
            outlook.doubts,
            plan.doubts.clone(),
            plan.doubts_of_what_if.clone(),
        ]
        .concat();
        let log = study.events()?;
        Ok(Self {
            trend: Some(match trend.verdict {
                TrendVerdict::Worsening(_) => Direction::Worsening,
                TrendVerdict::Improving(_) => Direction::Improving,
                TrendVerdict::TooFewFailures | TrendVerdict::DipAndRise(_) | TrendVerdict::NoneShown(_) => {
                    Direction::NoneShown
                }
            }),
            ageing: Some(behaviour.ageing),
            repair: behaviour.benefit(Maintenance::Cm),
            pm: behaviour.benefit(Maintenance::Pm),
            units_differ: (log.units().len() > 1)
                .then_some(extras.unlike_units || !in_use.model().covariates.is_empty()),
            repeats: Some(extras.repeats),
            calendar: log.window().map(|_| extras.has_calendar()),
            forecast: Some(Expected {
                horizon: outlook.request.horizon,
                expected: total.expected,
                lower: total.lower,
                upper: total.upper,
                units,
            }),
            plan: Some(Planned { advice: plan.advice(counsel.decision), today: plan.todays_period() }),
            ..Self::of_model(study, &in_use, checking, doubts)
        })
    }

    fn of_inspections(
        study: &Study,
        Settings { inspections: choices, .. }: &Settings,
        checking: Checking,
    ) -> Result<Self> {
        let in_use = InUse::<InspectionModel>::new(study, choices)?;
        let request = choices.plan(study, &in_use)?;
        let advice = match study.answer(&request)?.optimum.filter(|_| !choices.plan.has_example_costs()) {
            Some(Cheapest::Every { period, .. }) => Advice::Change { period },
            Some(Cheapest::Never) if request.current_period.is_some() => Advice::Stop,
            Some(Cheapest::Never) => Advice::Keep,
            Some(Cheapest::Continuous) | None => Advice::CannotTell,
        };
        let plan = Some(Planned { advice, today: request.current_period });
        Ok(Self { plan, ..Self::of_model(study, &in_use, checking, choices.doubts(study, &in_use)?) })
    }
}
