//! The figures of the fleet, of each unit and of each component.

use serde::Serialize;

use super::figures::{Figures, Reckoner, Tally};
use crate::inference::Named;
use crate::records::{Detail, DowntimeClock, EventLog, Maintenance, Totals, sum_of_known};

#[derive(Serialize)]
pub struct Indicators {
    pub fleet: Figures,
    /// In the order of the records.
    pub units: Named<Figures>,
    /// The most failures first. Each is watched for as long as the fleet, less its own downtime.
    pub components: Named<Component>,
    /// The failures that name no component, in a log where others do.
    pub no_component: Option<Figures>,
    pub jack_knife: Option<JackKnife>,
    pub pm: usize,
    pub pm_cost: Option<f64>,
}

#[derive(Serialize)]
pub struct Component {
    #[serde(flatten)]
    pub figures: Figures,
    /// Its repairs take longer than the average.
    pub acute: Option<bool>,
    /// It fails more often than the average component.
    pub chronic: bool,
}

/// The limits of Knights (2001), for a set of components or of units.
#[derive(Clone, Copy, Serialize)]
pub struct JackKnife {
    pub mean_failures: f64,
    pub mean_downtime: Option<f64>,
}

impl JackKnife {
    /// Of those that failed, if any did.
    pub fn of<'a>(members: impl Iterator<Item = &'a Figures> + Clone) -> Option<Self> {
        let failed = members.filter(|figures| figures.failures > 0);
        let total = |count: fn(&Figures) -> usize| failed.clone().map(count).sum::<usize>() as f64;
        let downtime = failed.clone().map(|figures| figures.downtime).fold(None, sum_of_known);
        let mean_downtime =
            downtime.map(|downtime| downtime / total(|figures| figures.failures_with_downtime));
        let mean_failures = total(|figures| figures.failures) / total(|_| 1);
        mean_failures.is_finite().then_some(Self { mean_failures, mean_downtime })
    }

    pub fn is_acute(self, figures: &Figures) -> Option<bool> {
        /// Sums of the same downtime differ in their last digits.
        const ROUNDING: f64 = 1e-9;
        Some(figures.mttr? > self.mean_downtime? * (1.0 + ROUNDING))
    }

    pub fn is_chronic(self, figures: &Figures) -> bool {
        figures.failures as f64 > self.mean_failures
    }
}

impl Indicators {
    pub fn of_log(log: &EventLog) -> Self {
        let context = log.context();
        let (mut fleet, mut units) = (Tally::default(), Vec::with_capacity(log.units().len()));
        // The last is for the failures that name none.
        let mut components = vec![Tally::default(); context.components.len() + 1];
        let mut pm_cost = None;
        for (position, unit) in log.units().iter().enumerate() {
            let mut own = Tally::default();
            own.watched = log.watched_spans(position).map(|span| span.length()).sum();
            own.time_down = (own.watched - unit.time_at_risk()).max(0.0);
            let at_risk = unit.without_pauses();
            for ((event, detail), running) in unit.detailed_events().zip(at_risk.events()) {
                if event.kind == Maintenance::Pm {
                    pm_cost = sum_of_known(pm_cost, detail.cost);
                    continue;
                }
                let share = (running.time - at_risk.start()) / at_risk.watch().length();
                let component = &mut components
                    [detail.component.map_or(context.components.len(), |known| known as usize)];
                if context.downtime_clock == DowntimeClock::Runs {
                    component.time_down += detail.downtime.unwrap_or(0.0).min(unit.end() - event.time);
                }
                [&mut own, &mut fleet, component].into_iter().for_each(|tally| tally.add_at(share, detail));
            }
            fleet.watched += own.watched;
            fleet.time_down += own.time_down;
            units.push(own);
        }
        let mut reckoner = Reckoner::new(&fleet, context.downtime_clock);
        components.iter_mut().for_each(|component| component.watched = fleet.watched);
        let unnamed =
            components.pop().filter(|unnamed| 0 < unnamed.failures && unnamed.failures < fleet.failures);
        let failed = context.components.iter().zip(&components).filter(|(_, tally)| tally.failures > 0);
        let mut named: Vec<(&String, Figures)> =
            failed.map(|(name, tally)| (name, reckoner.figures(tally))).collect();
        named.sort_by_key(|(_, figures)| std::cmp::Reverse(figures.failures));
        let jack_knife = JackKnife::of(named.iter().map(|component| &component.1));
        let component = |(name, figures): (&String, Figures)| {
            Some((
                name.clone(),
                Component {
                    acute: jack_knife?.is_acute(&figures),
                    chronic: jack_knife?.is_chronic(&figures),
                    figures,
                },
            ))
        };
        Self {
            fleet: reckoner.figures(&fleet),
            units: log
                .units()
                .iter()
                .zip(&units)
                .map(|(unit, tally)| (unit.name(), reckoner.figures(tally)))
                .collect(),
            components: named.into_iter().filter_map(component).collect(),
            no_component: unnamed.map(|tally| reckoner.figures(&tally)),
            jack_knife,
            pm: log.count(Maintenance::Pm),
            pm_cost,
        }
    }

    pub fn of_totals(totals: &Totals) -> Self {
        let (mut fleet, mut units) = (Tally::default(), vec![Tally::default(); totals.units.len()]);
        for (unit, own) in totals.units.iter().zip(&mut units) {
            for tally in [own, &mut fleet] {
                tally.watched += unit.running_time;
                tally.add(
                    unit.failures as usize,
                    Detail { downtime: unit.downtime, cost: unit.cost, ..Detail::default() },
                );
            }
        }
        let mut reckoner = Reckoner::new(&fleet, totals.downtime_clock);
        Self {
            fleet: reckoner.figures(&fleet),
            units: totals
                .units
                .iter()
                .zip(&units)
                .map(|(unit, tally)| (&unit.name, reckoner.figures(tally)))
                .collect(),
            components: Named::default(),
            no_component: None,
            jack_knife: None,
            pm: 0,
            pm_cost: None,
        }
    }
}
