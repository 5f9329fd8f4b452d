//! Where the failures are: the Pareto chart and the jack-knife plot, of components or of units.

use super::path;
use super::wording::Units;
use crate::diagnostics::indicators::{Figures, Indicators, JackKnife};
use crate::present::prelude::*;
use crate::study::indicators::{Choices, Measure};

const MOST_BARS: usize = 12;
const MOST_LABELS: usize = 10;

pub struct Ranking<'a> {
    indicators: &'a Indicators,
    /// The greatest by the measure first.
    members: Vec<(&'a str, &'a Figures)>,
    is_by_unit: bool,
    measure: Measure,
    units: Units<'a>,
}

fn amount(figures: &Figures, measure: Measure) -> Option<f64> {
    match measure {
        Measure::Failures => Some(figures.failures as f64),
        Measure::Downtime => figures.downtime,
        Measure::Cost => figures.cost,
    }
}

fn name(measure: Measure) -> &'static str {
    match measure {
        Measure::Failures => "failures",
        Measure::Downtime => "downtime",
        Measure::Cost => "cost",
    }
}

impl<'a> Ranking<'a> {
    pub fn new(indicators: &'a Indicators, choices: &Choices, units: Units<'a>) -> Self {
        let is_by_unit = choices.by_unit || indicators.components.0.len() < 2;
        let is_known = |&measure: &Measure| amount(&indicators.fleet, measure).is_some();
        let measure = choices.rank_by.filter(is_known).unwrap_or(Measure::Failures);
        let components = indicators.components.iter().map(|(name, component)| (name, &component.figures));
        let mut members: Vec<_> =
            if is_by_unit { indicators.units.iter().collect() } else { components.collect() };
        let size = |figures: &Figures| amount(figures, measure).unwrap_or(0.0);
        members.sort_by(|a, b| size(b.1).total_cmp(&size(a.1)));
        Self { indicators, members, is_by_unit, measure, units }
    }

    fn noun(&self) -> &'static str {
        if self.is_by_unit { "unit" } else { "component" }
    }

    /// Each member's share of the fleet's total, unless there is nothing to compare.
    fn shares(&self) -> Option<impl Iterator<Item = f64>> {
        let total = amount(&self.indicators.fleet, self.measure)
            .filter(|&total| total > 0.0 && self.members.len() > 1)?;
        Some(self.members.iter().map(move |member| amount(member.1, self.measure).unwrap_or(0.0) / total))
    }

    pub fn controls(&self) -> Vec<Control> {
        let mut controls = Vec::new();
        if self.indicators.components.0.len() > 1 && self.indicators.units.0.len() > 1 {
            controls.push(Control::select(
                "Compare",
                path("by_unit"),
                &self.is_by_unit,
                [("Components", false), ("Units", true)],
            ));
        }
        let measures = [Measure::Failures, Measure::Downtime, Measure::Cost].into_iter();
        let known: Vec<_> =
            measures.filter(|&measure| amount(&self.indicators.fleet, measure).is_some()).collect();
        if known.len() > 1 && self.members.len() > 1 {
            let choices = known.into_iter().map(|measure| (words::capitalised(name(measure)), measure));
            controls.push(Control::select("Rank by", path("rank_by"), &self.measure, choices));
        }
        controls
    }

    pub fn sentence(&self) -> Option<String> {
        let (first, measure) = (self.shares()?.next()?, name(self.measure));
        let mut sentence = format!(
            "{} {} leads, with {} of the {measure}",
            words::capitalised(self.noun()),
            strong(self.members[0].0),
            percent(first)
        );
        if self.is_by_unit {
            sentence += &format!(
                " in {} of the time watched",
                percent(self.members[0].1.watched / self.indicators.fleet.watched)
            );
        }
        if let Some(unnamed) = self.indicators.no_component.as_ref().filter(|_| !self.is_by_unit) {
            sentence += &format!("; {} name no component", words::count(unnamed.failures, "failure"));
        }
        Some(sentence + ".")
    }

    pub fn pareto(&self) -> Option<Chart> {
        let (unit, factor) = self.units.of_repairs();
        let (label, factor) = match self.measure {
            Measure::Downtime => (unit.label("Downtime"), factor),
            other => (words::capitalised(name(other)), 1.0),
        };
        let shown = &self.members[..self.members.len().min(MOST_BARS)];
        let row = |place: usize| (shown.len() - place) as f64;
        let bars: Vec<_> = shown
            .iter()
            .enumerate()
            .map(|(place, member)| (factor * amount(member.1, self.measure).unwrap_or(0.0), row(place)))
            .collect();
        let names = shown
            .iter()
            .enumerate()
            .map(|(place, member)| (row(place), words::shortened(member.0)))
            .collect();
        let y =
            Axis::new(words::capitalised(self.noun())).from(0.4).to(shown.len() as f64 + 0.6).ticks(names);
        let mut chart = Chart::new("Pareto chart", Axis::new(&label).from(0.0).to(1.2 * bars.first()?.0), y);
        let mut so_far = 0.0;
        for (&(x, y), share) in bars.iter().zip(self.shares()?) {
            so_far += share;
            chart.marks.push(Mark::Label {
                x,
                y,
                label: percent(if (so_far - 1.0).abs() < 1e-9 { 1.0 } else { so_far }),
            });
        }
        let mut caption =
            format!("The percentage is the share of all {} down to that bar.", name(self.measure));
        if shown.len() < self.members.len() {
            caption += &format!(
                " These are the first {} of {}.",
                shown.len(),
                words::count(self.members.len(), self.noun())
            );
        }
        if self.is_by_unit {
            caption += " A unit may lead because it was watched for longer, or by chance: the table has each one's MTBF and its interval.";
        }
        Some(chart.with(Series::new(label, Style::Rows, Colour::Blue, bars)).caption(caption))
    }

    pub fn jack_knife(&self) -> Option<Chart> {
        let limits = JackKnife::of(self.members.iter().map(|member| member.1))?;
        let (unit, factor) = self.units.of_repairs();
        let mean_downtime = factor * limits.mean_downtime.filter(|&mean| mean > 0.0)?;
        let mut timed: Vec<_> = self.members.iter().filter(|member| member.1.mttr > Some(0.0)).collect();
        timed.sort_by(|a, b| b.1.downtime.unwrap_or(0.0).total_cmp(&a.1.downtime.unwrap_or(0.0)));
        let point = |figures: &Figures| (figures.failures as f64, factor * figures.mttr.unwrap_or(0.0));
        let counts = timed.iter().map(|member| member.1.failures as f64);
        let (fewest, most) = (counts.clone().reduce(f64::min)?, counts.reduce(f64::max)?);
        let lengths = timed.iter().map(|member| point(member.1).1);
        let (shortest, longest) = (lengths.clone().reduce(f64::min)?, lengths.reduce(f64::max)?);
        let y = Axis::new(unit.label("Mean downtime")).log().from(shortest / 2.0).to(longest * 1.5);
        let x = Axis::new("Failures").log().from(fewest / 1.5).to(most * 1.8);
        let mut chart = Chart::new("Jack-knife plot", x, y)
            .vertical(limits.mean_failures, "chronic →")
            .horizontal(mean_downtime, "acute ↑");
        let classes = [
            ("Acute and chronic", true, true, Colour::Orange),
            ("Acute", true, false, Colour::Purple),
            ("Chronic", false, true, Colour::Blue),
            ("Neither", false, false, Colour::Grey),
        ];
        for (class, is_acute, is_chronic, colour) in classes {
            let own = timed.iter().filter(|member| {
                (limits.is_acute(member.1), limits.is_chronic(member.1)) == (Some(is_acute), is_chronic)
            });
            let series = Series::new(class, Style::Dots, colour, own.map(|member| point(member.1))).thinned();
            chart.series.extend((!series.points.is_empty()).then_some(series));
        }
        for &&(name, figures) in timed.iter().take(MOST_LABELS) {
            let (x, y) = point(figures);
            chart.marks.push(Mark::Label { x, y, label: words::shortened(name) });
        }
        let caption = format!(
            "Each dot is a {}. To the right it fails often, so look for the cause; higher up it takes long to repair, so look at spares and access.",
            self.noun()
        );
        (timed.len() > 1).then(|| chart.caption(caption))
    }
}
