//! What the Forecast step concludes.

use std::rc::Rc;

use super::{BackTest, ExpectByUnit, FitModel, FleetForecast, ForecastChoices, ForecastFleet, Support};
use crate::error::{Result, require};
use crate::inference::Named;
use crate::model::hazard::Family;
use crate::numeric::round;
use crate::planning::forecast::RecentRate;
use crate::planning::pm::Practice;
use crate::records::EventLog;
use crate::study::{Doubt, Study};

pub const SERVICE_LEVEL: f64 = 0.95;

/// A unit is named if it is expected to fail this many times as often as the average one.
const STANDS_OUT: f64 = 1.15;

/// A forecast this many times what the recent rate gives rests on the model's shape.
const STEEP_RISE: f64 = 1.5;

pub struct Outlook {
    pub request: ForecastFleet,
    pub fleet: Rc<FleetForecast>,
    pub service_level: f64,
    /// Whether the records show that some units are more at risk than others.
    pub tells_units_apart: bool,
    pub doubts: Vec<Doubt>,
}

/// How long a unit was watched, on average: the scale of a horizon.
pub fn usual_record(log: &EventLog) -> f64 {
    log.exposure() / log.units().len() as f64
}

impl ForecastChoices {
    pub fn back_test_length(&self, log: &EventLog) -> f64 {
        self.back_test.unwrap_or(round(usual_record(log) / 4.0, 1))
    }
}

impl Outlook {
    fn new(study: &Study, request: ForecastFleet, lead: &FitModel, service_level: f64) -> Result<Self> {
        require!(0.0 < service_level && service_level < 1.0, "a service level is above 0% and below 100%");
        let (log, fleet, mut doubts) = (study.events()?, study.answer(&request)?, Vec::new());
        if request.horizon > log.span() / 2.0 && !request.models.is_empty() {
            doubts.push(Doubt::LongHorizon);
        }
        if fleet.is_cut_short {
            doubts.push(Doubt::FewFutures);
        }
        if fleet.runaway_share > 0.0 {
            doubts.push(Doubt::RunawayFutures { share: fleet.runaway_share });
        }
        let count = log.units().iter().filter(|unit| unit.has_left()).count();
        doubts.extend((count > 0).then_some(Doubt::LeftService { count }));
        let differ = lead.model.extras.unlike_units || !lead.model.covariates.is_empty();
        let age_matters = lead.model.ageing.family != Family::Exponential && !request.models.is_empty();
        Ok(Self { request, fleet, service_level, tells_units_apart: differ || age_matters, doubts })
    }

    /// Under one model, as a command names it. With kinds of PM, the period is that of the strongest.
    pub fn of_model(
        study: &Study,
        fit: &FitModel,
        horizon: f64,
        period: Option<f64>,
        service_level: f64,
    ) -> Result<Self> {
        let (log, kind) = (study.events()?, study.answer(fit)?.strongest_kind());
        let others = Practice::schedule(log).into_iter().filter(|other| kind.is_some() && other.0 != kind);
        let schedule = period.map_or(Vec::new(), |period| others.chain([(kind, period)]).collect());
        let mut outlook = Self::new(
            study,
            ForecastFleet { models: vec![(fit.clone(), 1.0)], horizon, schedule },
            fit,
            service_level,
        )?;
        let left_out = Practice::of(log).filter(|_| period.is_none());
        outlook.doubts.extend(left_out.map(|practice| Doubt::PmLeftOut { period: practice.period }));
        Ok(outlook)
    }

    /// With PM going on as today, unless the user says otherwise; from the recent rate if no model can be believed.
    pub fn chosen(study: &Study, support: &Support, choices: &ForecastChoices) -> Result<Self> {
        let log = study.events()?;
        let mut request = ForecastFleet {
            models: support.models.clone(),
            horizon: choices.horizon.unwrap_or(round(usual_record(log) / 5.0, 1)),
            schedule: if choices.with_pm == Some(false) { Vec::new() } else { Practice::schedule(log) },
        };
        // First, so that there is a forecast to show while the models are checked. A band with no top says nothing:
        // then the rivals give way, and if need be the leader too.
        while !study.answer(&request)?.total.upper.is_finite() && !support.is_chosen {
            request.models = match &request.models[..] {
                [] => break,
                [_] => Vec::new(),
                [(leader, _), ..] => vec![(leader.clone(), 1.0)],
            };
        }
        let given_up = (request.models.len() < support.models.len())
            .then_some(Doubt::BandWithoutTop { keeps_leader: !request.models.is_empty() });
        study.if_ready(&ExpectByUnit(request.clone()));
        let (is_sound, doubts) = support.verify(study)?;
        if !is_sound {
            request.models.clear();
        }
        let outlook = Self::new(
            study,
            request,
            support.in_use.request(),
            choices.service_level.unwrap_or(SERVICE_LEVEL),
        )?;
        let rise = outlook.rise(log);
        Ok(Self {
            doubts: doubts.into_iter().chain(given_up).chain(outlook.doubts).chain(rise).collect(),
            ..outlook
        })
    }

    fn rise(&self, log: &EventLog) -> Option<Doubt> {
        let (total, lately) = (self.fleet.total, RecentRate::new(log.units(), self.request.horizon).expected);
        let times = total.expected / lately;
        (times > STEEP_RISE && lately < total.lower).then_some(Doubt::AboveRecentRate { times })
    }

    /// The first of [`Self::by_unit`], if it is clearly more at risk than the average one.
    pub fn standing_out<'a>(&self, units: &'a Named<f64>) -> Option<&'a (String, f64)> {
        let average = self.fleet.total.expected / units.0.len() as f64;
        units.0.first().filter(|(_, expected)| self.tells_units_apart && *expected > STANDS_OUT * average)
    }

    /// The failures to expect of each unit in service, the most first.
    pub fn by_unit(&self, study: &Study) -> Result<Option<Named<f64>>> {
        let shares = study.answer_in_time(&ExpectByUnit(self.request.clone()))?.latest();
        Ok(shares.map(|shares| {
            shares.iter().map(|(name, share)| (name, share * self.fleet.total.expected)).collect()
        }))
    }
}

/// What a model and the recent rate would have forecast of a stretch of the records, beside what happened.
pub struct Hindsight {
    pub request: BackTest,
    pub by_model: Rc<FleetForecast>,
    pub by_recent_rate: f64,
    pub happened: f64,
}

impl Hindsight {
    /// Of the last stretches of this length, the latest first, for as many as are ready. Only the first may be refused.
    pub fn in_time(study: &Study, fit: &FitModel, length: f64) -> Result<Vec<Self>> {
        let mut all = Vec::new();
        for back in 0..BackTest::COUNT {
            let request = BackTest { fit: fit.clone(), length, before_end: back as f64 * length };
            match study.answer_in_time(&request).map(|stage| stage.latest()) {
                Ok(Some(by_model)) => {
                    let (by_recent_rate, happened) = request.recent_rate_and_outcome(study)?;
                    all.push(Self { request, by_model, by_recent_rate, happened });
                }
                Err(reason) if back == 0 => return Err(reason),
                Ok(None) | Err(_) => break,
            }
        }
        Ok(all)
    }

    pub fn is_in_band(&self) -> bool {
        (self.by_model.total.lower.round()..=self.by_model.total.upper.round()).contains(&self.happened)
    }

    pub fn model_is_closer(&self) -> bool {
        (self.by_model.total.expected - self.happened).abs() <= (self.by_recent_rate - self.happened).abs()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::import::Source;
    use crate::model::Constraints;
    use crate::model::events::EventModel;
    use crate::study::{BlockingHost, InUse, Settings};

    #[test]
    fn a_rival_whose_failures_run_away_gives_way_and_the_forecast_says_so() {
        let file = "unit,time,event\nA,10,CM\nA,35,CM\nA,60,CM\nA,85,CM\nA,100,END\n";
        let study = Study::new(Source::open(file.into()).ok(), &Settings::default(), Rc::new(BlockingHost));
        let named = |name: &str, held| FitModel::under(EventModel::parse(name).unwrap(), held);
        let leader = named("exponential", Constraints::default());
        let rival = named("weibull", Constraints::default().holding("alpha", 1e-37).holding("beta", 20.0));
        let in_use = InUse::exactly(&study, &leader).unwrap();
        let support = Support { in_use, models: vec![(leader, 0.8), (rival, 0.2)], is_chosen: false };
        let choices = ForecastChoices { horizon: Some(20.0), ..ForecastChoices::default() };
        let outlook = Outlook::chosen(&study, &support, &choices).unwrap();
        assert!(outlook.fleet.total.upper < 10.0);
        assert!(outlook.doubts.iter().any(|it| matches!(it, Doubt::BandWithoutTop { keeps_leader: true })));
    }
}
