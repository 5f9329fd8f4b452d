//! The empirical curves of the gaps, with those of fitted models laid over them.

use std::rc::Rc;

use crate::diagnostics::risks::{Gaps, Tail};
use crate::model::risks::RiskModel;
use crate::numeric::grid;
use crate::present::prelude::*;
use crate::records::Maintenance;
use crate::study::risks::{FitModel, SimulateGaps, SimulatedGaps};
use crate::study::{Ranking, Stage};

/// A model's φ is drawn while this many simulated gaps are left, for a standard error of 5 points at most.
const FEWEST_SIMULATED: usize = 100;

/// The colours left once the records have theirs.
const COLOURS: [Colour; 7] =
    [Colour::Orange, Colour::Green, Colour::Purple, Colour::Sky, Colour::Gold, Colour::Ink, Colour::Grey];

const KINDS: [(Maintenance, &str, Colour); 2] =
    [(Maintenance::Pm, "a PM", Colour::Blue), (Maintenance::Cm, "a failure", Colour::Orange)];

pub struct Curves<'a> {
    gaps: &'a Gaps,
    time: TimeUnit<'a>,
    seed: u64,
    /// The first is the model that the screen speaks of.
    overlays: Vec<(&'static str, Rc<SimulatedGaps>)>,
    pub cautions: Vec<String>,
}

/// The best model of each dependence, the best first.
pub fn champions(ranking: &Ranking<RiskModel>) -> Vec<FitModel> {
    let mut champions: Vec<FitModel> = Vec::new();
    for entry in &ranking.models {
        if champions.iter().all(|known| known.model.dependence() != entry.key.dependence()) {
            champions.push(FitModel::new(entry.key.clone()));
        }
    }
    champions
}

impl<'a> Curves<'a> {
    /// Models whose simulation is not ready in time are left for the next draft.
    pub fn new(study: &'a Study, gaps: &'a Gaps, models: Vec<FitModel>) -> Self {
        let (mut overlays, mut cautions) = (Vec::new(), Vec::new());
        for request in models.into_iter().take(COLOURS.len()) {
            let name = request.model.dependence().about().title;
            match study.answer_in_time(&SimulateGaps(request)).map(Stage::latest) {
                Ok(None) => break,
                Ok(Some(simulated)) => overlays.push((name, simulated)),
                Err(refusal) => cautions.push(words::sentence(&format!("{refusal}, so it is not drawn"))),
            }
        }
        Self { gaps, time: time_unit(study), seed: study.seed(), overlays, cautions }
    }

    fn chart(&self, title: &str, quantity: &str) -> Chart {
        let x = Axis::new(self.time.label("Time since the last maintenance")).from(0.0);
        Chart::new(title, x, Axis::new(quantity).percent().from(0.0).to(1.0))
    }

    /// Each time at which the records' curves step, and one beyond the last.
    fn steps(&self) -> impl Iterator<Item = f64> + '_ {
        let lengths = self.gaps.by_length().map(|(length, _)| length);
        [0.0].into_iter().chain(lengths).chain([1.08 * self.gaps.quantile(1.0)])
    }

    fn smooth(&self) -> impl Iterator<Item = f64> {
        grid(0.0, self.gaps.quantile(1.0), 80)
    }

    pub fn phi(&self, tail: Tail) -> Chart {
        let observed = self.steps().map(|time| (time, self.gaps.phi(time, tail)));
        let band = self.steps().map(|time| self.gaps.beyond(time).phi_limits());
        let mut chart = self.chart("Chance that the next maintenance is a PM", "Share of PM (φ)");
        chart
            .series
            .push(Series::new("These records", Style::Steps, Colour::Blue, observed).band(band).thinned());
        let mut caption =
            "Of the gaps longer than each time, the share that end in a PM. The band is a 95% Wilson \
                           interval at each point."
                .to_owned();
        for (index, ((name, simulated), colour)) in self.overlays.iter().zip(COLOURS).enumerate() {
            let times =
                self.smooth().take_while(|&time| simulated.gaps.beyond(time).total() >= FEWEST_SIMULATED);
            let style = if index == 0 { Style::Line } else { Style::Dashed };
            chart.series.push(Series::new(
                *name,
                style,
                colour,
                times.map(|time| (time, simulated.gaps.phi(time, tail))),
            ));
        }
        if !self.overlays.is_empty() {
            caption += &format!(
                " Each model's curve is counted on fleets simulated from it (seed {}), with a standard error of \
                 under 1 point at the left and at most 5 at its end.",
                self.seed
            );
        }
        for (name, simulated) in self.overlays.iter().filter(|(_, simulated)| simulated.runaways > 0) {
            caption += &format!(
                " For “{name}”, {} ran away and did not count.",
                words::count(simulated.runaways, "fleet")
            );
        }
        chart.caption(caption)
    }

    pub fn conditional_survivals(&self) -> Chart {
        let chart = self.chart("Length of the gaps, by what ends them", "Share of that kind still running");
        let caption = "The conditional sub-survival functions. The higher curve is the kind that comes later; \
                       under random signs, that is failures.";
        self.by_kind(chart, caption, |gaps, time, kind| gaps.conditional_survival(time, kind).unwrap_or(0.0))
    }

    pub fn sub_survivals(&self) -> Chart {
        let chart = self.chart("Gaps still running, as a share of all", "Share of all gaps");
        let caption = "The sub-survival functions. Each starts at its kind's share of all maintenances.";
        self.by_kind(chart, caption, Gaps::sub_survival)
    }

    fn by_kind(&self, mut chart: Chart, caption: &str, height: fn(&Gaps, f64, Maintenance) -> f64) -> Chart {
        let model = self.overlays.first();
        for (kind, ending, colour) in KINDS {
            let observed = self.steps().map(|time| (time, height(self.gaps, time, kind)));
            chart
                .series
                .push(Series::new(format!("Ending in {ending}"), Style::Steps, colour, observed).thinned());
            chart.series.extend(model.map(|(_, simulated)| {
                let points = self.smooth().map(|time| (time, height(&simulated.gaps, time, kind)));
                Series::new(format!("Ending in {ending}, by the model"), Style::Dashed, colour, points)
            }));
        }
        chart.caption(model.map_or(caption.into(), |(name, _)| {
            format!("{caption} Dashed: the model “{name}”, simulated likewise.")
        }))
    }
}
