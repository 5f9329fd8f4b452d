//! A fitted law against the lifetimes: the probability plot, the survival curve and the hazard.

use super::described;
use crate::inference::Interval;
use crate::present::interval::{banded, line};
use crate::present::prelude::*;
use crate::present::words::digits;
use crate::study::lifetimes::{PartLaw, PlotLives, Plotted, Trace, TraceHazard, Whose};

/// The first failures are the widest apart on the plot, so none of them is thinned away.
const FIRST_FAILURES: usize = 200;

/// How a trace is drawn. Among several, its points and its line share a name and a colour.
struct Look {
    observed: (String, Colour),
    fitted: (String, Colour),
}

impl Look {
    fn all(plotted: &Plotted, part: &PartLaw, observed: &str) -> Vec<Self> {
        let look = |(position, trace): (usize, &Trace)| {
            let own = match &trace.whose {
                Whose::All | Whose::AllAt(_) if plotted.traces.len() == 1 => {
                    let fitted = (format!("{} fit", part.fit.model.law.title()), Colour::Blue);
                    return Self { observed: (observed.into(), Colour::Orange), fitted };
                }
                Whose::All | Whose::AllAt(_) => ("All modes".to_owned(), Colour::Ink),
                Whose::Mode(name) => (name.clone(), Colour::nth(position - 1)),
                Whose::Class(condition) => (described(condition), Colour::nth(position)),
            };
            Self { observed: own.clone(), fitted: own }
        };
        plotted.traces.iter().enumerate().map(look).collect()
    }
}

/// How the observed curves were made, where that is not the usual way.
fn notes(plotted: &Plotted) -> String {
    let any = |holds: fn(&Trace) -> bool| plotted.traces.iter().any(holds);
    let converted = plotted.traces.iter().find_map(|trace| match &trace.whose {
        Whose::AllAt(condition) => {
            Some(format!(" Every age is converted by the model to {}.", described(condition)))
        }
        _ => None,
    });
    let notes = [
        (
            any(|trace| trace.observed.is_turnbull),
            " Failures found between two looks are drawn at the later one, by Turnbull's estimate.",
        ),
        (
            any(|trace| trace.start.is_some()),
            " Few parts were watched from new, so the observed curve starts from the fitted one, where enough were.",
        ),
        (any(|trace| matches!(trace.whose, Whose::Mode(_))), " Each mode is drawn as if it acted alone."),
        (plotted.is_thinned, " The observed curve is from evenly spread rows of this large table."),
    ];
    converted.unwrap_or_default() + &notes.iter().filter(|note| note.0).map(|note| note.1).collect::<String>()
}

/// The cumulative hazard against age, both in logarithms: a Weibull law is a straight line of slope β.
pub fn probability_plot(study: &Study, part: &PartLaw) -> Result<Chart> {
    let plotted = study.answer(&PlotLives(part.clone()))?;
    let points: Vec<Vec<(f64, f64)>> = plotted.traces.iter().map(Trace::points).collect();
    let heights = || points.iter().flatten().map(|point| point.1);
    let (low, high) =
        (heights().reduce(f64::min).unwrap_or(1.0) / 3.0, heights().reduce(f64::max).unwrap_or(1.0) * 3.0);
    let heights = Axis::new("Cumulative hazard, marked as the share failed").log().from(low).to(high);
    let ages = Axis::new(time_unit(study).label("Age")).log();
    let mut chart = Chart::new("Weibull probability plot", ages, heights.ticks(share_ticks(low, high)));
    let is_alone = plotted.traces.len() == 1;
    for ((trace, look), points) in
        plotted.traces.iter().zip(Look::all(&plotted, part, "Failures")).zip(&points)
    {
        let is_drawn = |(age, hazard): &(f64, Interval)| *age >= trace.failing.0 && hazard.estimate > 0.0;
        let curve: Vec<(f64, Interval)> = trace.fitted.iter().copied().filter(is_drawn).collect();
        let (name, colour) = look.fitted;
        chart.series.push(if is_alone {
            banded(name, Style::Line, colour, &curve)
        } else {
            line(name, Style::Line, colour, &curve)
        });
        let (first, later) = points.split_at(points.len().min(FIRST_FAILURES));
        for points in [first, later].into_iter().filter(|points| !points.is_empty()) {
            chart.series.push(
                Series::new(&look.observed.0, Style::Dots, look.observed.1, points.iter().copied()).thinned(),
            );
        }
    }
    let reading = match is_alone {
        true => {
            "a bend suggests another law, or two kinds of failure. The band is a pointwise 95% interval for the fitted law, by the delta method"
        }
        false => "lines side by side have one shape, and the one further right has the longer life",
    };
    Ok(chart.caption(format!(
        "Weibull lives fall along a straight line, the steeper the faster they wear; {reading}.{}",
        notes(&plotted)
    )))
}

/// Round shares at their cumulative hazards, no closer together than their labels allow.
fn share_ticks(low: f64, high: f64) -> Vec<(f64, String)> {
    let small = (-14..=-2).flat_map(|power| [1.0, 2.0, 5.0].map(|lead| lead * 10_f64.powi(power)));
    let mut ticks: Vec<(f64, String)> = small
        .chain([0.1, 0.2, 0.3, 0.5, 0.7, 0.9, 0.99, 0.9999])
        .map(|share| (-(-share).ln_1p(), format!("{}%", digits(100.0 * share, 4))))
        .filter(|(hazard, _)| (low..=high).contains(hazard))
        .collect();
    let least_ratio = (high / low).powf(1.0 / 14.0);
    ticks.dedup_by(|next, kept| next.0 < kept.0 * least_ratio);
    ticks
}

pub fn survival_chart(study: &Study, part: &PartLaw) -> Result<Chart> {
    let plotted = study.answer(&PlotLives(part.clone()))?;
    let is_turnbull = plotted.traces.iter().any(|trace| trace.observed.is_turnbull);
    let (method, has_band) =
        (if is_turnbull { "Turnbull" } else { "Kaplan-Meier" }, !is_turnbull && plotted.traces.len() == 1);
    let mut chart = Chart::new(
        "Survival: observed and fitted",
        Axis::new(time_unit(study).label("Age")).from(0.0),
        Axis::new("Share still working").percent().to(1.0),
    );
    for (trace, Look { observed: (name, colour), fitted }) in
        plotted.traces.iter().zip(Look::all(&plotted, part, method))
    {
        let steps = trace.survival();
        let observed = if has_band {
            banded(name, Style::Steps, colour, &steps)
        } else {
            line(name, Style::Steps, colour, &steps)
        };
        let watched = trace.fitted.iter().filter(|(age, _)| *age <= trace.oldest);
        let law =
            [(0.0, 1.0)].into_iter().chain(watched.map(|(age, hazard)| (*age, (-hazard.estimate).exp())));
        chart.series.extend([observed.thinned(), Series::new(fitted.0, Style::Line, fitted.1, law)]);
    }
    let band = if has_band {
        " A good fit stays mostly within their band, which is Greenwood's pointwise 95% interval."
    } else {
        ""
    };
    Ok(chart.caption(format!(
        "The {method} steps assume no law, and count each running part for as long as it was watched.{band}{}",
        notes(&plotted)
    )))
}

pub fn hazard_chart(study: &Study, part: &PartLaw) -> Result<Chart> {
    let condition = described(&study.answer(&part.fit)?.specification.subject(&part.condition)?.condition);
    let name = if condition.is_empty() { format!("{} fit", part.fit.model.law.title()) } else { condition };
    let series = banded(name, Style::Line, Colour::Blue, &study.answer(&TraceHazard(part.clone()))?);
    let time = time_unit(study);
    // With few failures the band can be a thousand times the rate, and would flatten it.
    let highest = |heights: &mut dyn Iterator<Item = f64>| heights.fold(0.0, f64::max);
    let ceiling = 3.0 * highest(&mut series.points.iter().map(|point| point.1));
    let mut rates = Axis::new(format!("Failures {}", time.per())).from(0.0);
    if ceiling > 0.0 && highest(&mut series.band.iter().map(|band| band.1)) > ceiling {
        rates = rates.to(ceiling);
    }
    let rates = rates.below_spikes(&series.points);
    Ok(Chart::new("Failure rate against age", Axis::new(time.label("Age")).from(0.0), rates).with(series).caption(
        "The hazard of a part that has reached each age: a rising curve is wear. The band is a pointwise 95% \
         interval, by the delta method.",
    ))
}
