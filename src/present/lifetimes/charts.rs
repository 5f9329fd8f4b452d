//! A fitted law against the lifetimes: the probability plot, the survival curve and the hazard.

use crate::inference::Interval;
use crate::present::interval::banded;
use crate::present::prelude::*;
use crate::present::words::digits;
use crate::study::lifetimes::{FitLaw, Observe, TraceCurves};

/// The first failures are the widest apart on the plot, so none of them is thinned away.
const FIRST_FAILURES: usize = 200;

fn fitted(request: &FitLaw, curve: &[(f64, Interval)]) -> Series {
    banded(format!("{} fit", request.model.title()), Style::Line, Colour::Blue, curve)
}

/// The cumulative hazard against age, both in logarithms: a Weibull law is a straight line of slope β.
pub fn probability_plot(study: &Study, request: &FitLaw) -> Result<Chart> {
    let (observed, curves) = (study.answer(&Observe)?, study.answer(&TraceCurves(request.clone()))?);
    let points: Vec<(f64, f64)> =
        observed.kaplan_meier.iter().map(|step| (step.time, step.plotted_hazard())).collect();
    let height = |point: Option<&(f64, f64)>| point.map_or(1.0, |point| point.1);
    let (low, high) = (height(points.first()) / 3.0, height(points.last()) * 3.0);
    let heights = Axis::new("Cumulative hazard, marked as the share failed").log().from(low).to(high);
    let mut chart = Chart::new(
        "Weibull probability plot",
        Axis::new(time_unit(study).label("Age")).log(),
        heights.ticks(share_ticks(low, high)),
    )
    .with(fitted(request, &curves.cumulative_hazard));
    let (first, later) = points.split_at(points.len().min(FIRST_FAILURES));
    for points in [first, later].into_iter().filter(|points| !points.is_empty()) {
        chart
            .series
            .push(Series::new("Failures", Style::Dots, Colour::Orange, points.iter().copied()).thinned());
    }
    Ok(chart.caption(
        "Weibull lives fall along a straight line, the steeper the faster they wear; a bend suggests another law, \
         or two kinds of failure. The band is a pointwise 95% interval for the fitted law, by the delta method.",
    ))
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

pub fn survival_chart(study: &Study, request: &FitLaw) -> Result<Chart> {
    let (observed, curves) = (study.answer(&Observe)?, study.answer(&TraceCurves(request.clone()))?);
    let steps = observed.kaplan_meier.iter().map(|step| (step.time, step.interval()));
    let end = observed.kaplan_meier.last().map(|step| (observed.tally.ages.1, step.interval()));
    let steps: Vec<(f64, Interval)> =
        [(0.0, Interval::exact(1.0))].into_iter().chain(steps).chain(end).collect();
    let mut law = fitted(request, &curves.survival);
    law.band.clear();
    Ok(Chart::new(
        "Survival: observed and fitted",
        Axis::new(time_unit(study).label("Age")).from(0.0),
        Axis::new("Share still working").percent().to(1.0),
    )
    .with(banded("Kaplan-Meier", Style::Steps, Colour::Orange, &steps).thinned())
    .with(law)
    .caption(
        "The Kaplan-Meier steps assume no law, and count each running part for as long as it was watched. \
         A good fit stays mostly within their band, which is Greenwood's pointwise 95% interval.",
    ))
}

pub fn hazard_chart(study: &Study, request: &FitLaw) -> Result<Chart> {
    let series = fitted(request, &study.answer(&TraceCurves(request.clone()))?.hazard);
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
