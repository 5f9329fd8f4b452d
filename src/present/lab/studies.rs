//! Studies of estimators, and of the size and power of tests.

use super::setting;
use crate::error::refusal;
use crate::inference::IntervalMethod;
use crate::model::ParameterInput;
use crate::numeric::Z_95;
use crate::present::prelude::*;
use crate::present::{fit, inputs};
use crate::study::lab::{
    Behaviour, Choices, Experiment, ModelKind, Share, StudyEstimators, StudyTests, Sweep,
};

/// Of the Weibull battery, one test of each idea is drawn; the table has them all.
pub const DRAWN: [&str; 5] = ["ad", "r2-ejg", "ts", "lt-ml", "gg1-lr-ml"];

/// The sweep that the choices ask for, and its controls.
fn sweep(
    choices: &Choices,
    experiment: &Experiment,
    inputs: &[ParameterInput],
    usual_draws: usize,
) -> Result<(Sweep, Vec<Control>)> {
    let settings = match &choices.against {
        Some(name) => {
            let input = inputs
                .iter()
                .find(|input| input.name == *name)
                .ok_or_else(|| refusal!("the model has no parameter {name}"))?;
            let track = inputs::track(input);
            let places = if track.log { [0.3, 0.4, 0.5, 0.6, 0.7] } else { [0.1, 0.3, 0.5, 0.7, 0.9] };
            places.map(|place| track.value(place)).into()
        }
        None => {
            let least = if experiment.kind == ModelKind::Lifetimes { 5.0 } else { 1.0 };
            let sizes = [0.25, 0.5, 1.0, 2.0, 4.0].map(|factor| (factor * experiment.units as f64).round());
            let mut sizes: Vec<f64> =
                sizes.map(|size| size.clamp(least, experiment.kind.most_units() as f64)).into();
            sizes.dedup();
            sizes
        }
    };
    let sweep = Sweep {
        experiment: experiment.clone(),
        against: choices.against.clone(),
        settings,
        draws: choices.draws.unwrap_or(usual_draws),
    };
    let names = [("The number of units".into(), None)]
        .into_iter()
        .chain(inputs.iter().map(|input| (input.name.clone(), Some(input.name.clone()))));
    let controls = vec![
        Control::select("Vary", setting("against"), &choices.against, names),
        Control::slider(
            "Simulations at each point",
            setting("draws"),
            sweep.draws as f64,
            Track::log(10.0, 2000.0).whole(),
        ),
    ];
    Ok((sweep, controls))
}

fn axis(sweep: &Sweep) -> Axis {
    let ticks = sweep.settings.iter().map(|&setting| (setting, number(setting))).collect();
    sweep.against.as_ref().map_or(Axis::new("Number of units").log(), Axis::new).ticks(ticks)
}

fn place(sweep: &Sweep, setting: f64) -> String {
    sweep
        .against
        .as_ref()
        .map_or(words::count(setting as usize, "unit"), |name| format!("{name} = {}", number(setting)))
}

fn basis(study: &Study, sweep: &Sweep, made: usize) -> String {
    let is_short = made < sweep.draws && study.paused_at().is_none();
    format!(
        "From {} of {} at each point, with seed {}.{}",
        words::count(made, "simulation"),
        sweep.experiment.model,
        study.seed(),
        if is_short { " That is fewer than were asked for: a slow study is cut short." } else { "" }
    )
}

fn share_series(name: &str, colour: Colour, shares: Vec<(f64, Share)>) -> Series {
    let band = shares.iter().map(|(_, found)| {
        ((found.share - Z_95 * found.se).max(0.0), (found.share + Z_95 * found.se).min(1.0))
    });
    Series::new(name, Style::Line, colour, shares.iter().map(|(setting, found)| (*setting, found.share)))
        .band(band)
}

fn share_cells(found: Option<Share>) -> [Cell; 2] {
    [found.map(|found| found.share), found.map(|found| found.se)]
        .map(|share| share.map(|share| Cell::shown(share, |share| format!("{:.1}%", 100.0 * share))).into())
}

pub fn estimators(study: &Study, choices: &Choices, experiment: &Experiment) -> Result<Screen> {
    let inputs = &study.answer(experiment)?.inputs;
    let (sweep, mut controls) = sweep(choices, experiment, inputs, 100)?;
    let interval =
        choices.interval.filter(|&method| method == IntervalMethod::Wald).unwrap_or(IntervalMethod::Profile);
    let behaviours = study.answer(&StudyEstimators(sweep.clone(), interval))?;
    let last_estimated = behaviours.last().map(|behaviour| &behaviour.input).unwrap_or(&inputs[0].name);
    let watched = choices.watched.as_ref().unwrap_or(last_estimated);
    controls.push(Control::select(
        "Estimator drawn",
        setting("watched"),
        &watched,
        inputs.iter().map(|input| (&input.name, &input.name)),
    ));
    controls.push(Control::select(
        "Intervals",
        setting("interval"),
        &interval,
        [("Profile", IntervalMethod::Profile), ("Wald", IntervalMethod::Wald)],
    ));

    let own = |by_moments: bool| {
        behaviours.iter().filter(move |found| found.input == *watched && found.is_by_moments == by_moments)
    };
    let mut screen = Screen::new("How good are the estimates?");
    screen.answer = match (own(false).next(), own(false).next_back()) {
        (Some(first), Some(last)) => {
            let error = |found: &Behaviour| {
                format!(
                    "{} with {}",
                    strong(words::digits(found.mean_squared_error.sqrt(), 2)),
                    place(&sweep, found.setting)
                )
            };
            let coverage = last.coverage.map(|found| {
                format!(" There, its 95% interval holds the truth {} of the time.", percent(found.share))
            });
            format!(
                "The typical error in {watched} is {}, and {}.{}",
                error(first),
                error(last),
                coverage.unwrap_or_default()
            )
        }
        _ => format!("So far, no two simulations have given an estimate of {watched}."),
    };
    let draws = behaviours.first().map_or(0, |found| found.draws);
    screen.details.push(basis(study, &sweep, draws));
    screen.method.push(
        "At each point, records are simulated and the model is fitted to them, many times over. Bias is the mean \
         error of the estimates, variance their spread, and the mean squared error holds both; its root is the typical \
         error. Simulations that give no finite estimate are counted apart."
            .into(),
    );
    screen.panel.push(Form::new("Study", controls));

    let curve = |name: &str, style, colour, by_moments: bool, figure: fn(&Behaviour) -> f64| {
        Series::new(name, style, colour, own(by_moments).map(|found| (found.setting, figure(found))))
    };
    let mut errors = Chart::new(
        "Error of the estimate",
        axis(&sweep),
        Axis::new(format!("Squared error in {watched}")).from(0.0),
    )
    .with(curve("Mean squared error", Style::Line, Colour::Blue, false, |found| found.mean_squared_error))
    .with(curve("Variance", Style::Dashed, Colour::Green, false, |found| found.variance))
    .with(curve("Bias, squared", Style::Dashed, Colour::Orange, false, |found| found.bias * found.bias));
    errors.series.extend(own(true).next().map(|_| {
        curve("Mean squared error by moments", Style::Line, Colour::Purple, true, |found| {
            found.mean_squared_error
        })
    }));
    screen.add(errors);
    let coverage = own(false).filter_map(|found| Some((found.setting, found.coverage?))).collect();
    screen.add(
        Chart::new(
            "Coverage of the 95% interval",
            axis(&sweep),
            Axis::new("Intervals that hold the truth").percent().from(0.5).to(1.0),
        )
        .with(share_series(
            &format!("{} interval", words::capitalised(fit::method_name(interval))),
            Colour::Blue,
            coverage,
        ))
        .horizontal(0.95, "95%")
        .caption("The band is the Monte Carlo error."),
    );
    let columns = [
        "Parameter",
        "With",
        "Truth",
        "Bias",
        "Its Monte Carlo error",
        "Variance",
        "Mean squared error",
        "Coverage",
        "Its error",
        "No estimate",
    ];
    let mut table = Table::new("Every estimator", columns);
    for found in behaviours.iter() {
        let name =
            if found.is_by_moments { format!("{}, by moments", found.input) } else { found.input.clone() };
        let figures = [found.truth, found.bias, found.bias_se, found.variance, found.mean_squared_error]
            .map(|figure| Cell::shown(figure, number));
        table.push(
            cells![name, place(&sweep, found.setting)]
                .into_iter()
                .chain(figures)
                .chain(share_cells(found.coverage))
                .chain(cells![found.draws - found.estimates]),
        );
    }
    screen.add(table);
    Ok(screen)
}

pub fn tests(study: &Study, choices: &Choices, experiment: &Experiment) -> Result<Screen> {
    let (sweep, controls) = sweep(choices, experiment, &study.answer(experiment)?.inputs, 400)?;
    let rejections = study.answer(&StudyTests(sweep.clone()))?;
    let claim = match experiment.kind {
        ModelKind::Events => "failures have no trend",
        ModelKind::Risks => "phi is constant",
        ModelKind::Inspections => "the mechanisms are independent",
        ModelKind::Lifetimes => "the lives follow a Weibull law",
    };
    let shares = |shares: &[Option<Share>]| {
        sweep
            .settings
            .iter()
            .zip(shares)
            .filter_map(|(&setting, share)| Some((setting, (*share)?)))
            .collect::<Vec<_>>()
    };
    let drawn = || {
        rejections.iter().filter(|(name, _)| experiment.kind != ModelKind::Lifetimes || DRAWN.contains(name))
    };
    let mut screen = Screen::new("How often does a test reject?");
    screen.answer = match drawn().next().map(|(name, found)| (name, shares(found))) {
        Some((name, found)) if !found.is_empty() => {
            let rate = |(setting, found): (f64, Share)| {
                format!("{} of the time with {}", strong(percent(found.share)), place(&sweep, setting))
            };
            format!(
                "The {} test rejects the claim that {claim} {}, and {}.",
                words::capitalised(name),
                rate(found[0]),
                rate(found[found.len() - 1])
            )
        }
        _ => "So far, no simulation has had enough failures for a test.".into(),
    };
    let counts = rejections.iter().flat_map(|(_, shares)| shares).flatten().map(|it| it.simulations);
    screen.details = vec![
        "Where the claim is true of the model, that share is the test's size, and should be 5%. Where it is false, it is the test's power.".into(),
        basis(study, &sweep, counts.max().unwrap_or(0)),
    ];
    screen.method.push("At each point, records are simulated many times over, and each test is run at the 5% level. Lifetimes are complete here, and their tests are calibrated on 999 Weibull samples.".into());
    screen.panel.push(Form::new("Study", controls));
    let mut chart = Chart::new(
        "Rejections at the 5% level",
        axis(&sweep),
        Axis::new("Share of simulations").percent().from(0.0).to(1.0),
    )
    .horizontal(0.05, "5%");
    chart.series.extend(
        drawn()
            .enumerate()
            .map(|(index, (name, found))| share_series(name, Colour::nth(index), shares(found))),
    );
    screen.add(chart.caption("The bands are the Monte Carlo error."));
    let columns = sweep.settings.iter().flat_map(|&setting| [place(&sweep, setting), "±".into()]);
    let mut table = Table::new("Every test", ["Test".into()].into_iter().chain(columns));
    for (name, found) in rejections.iter() {
        table.push(cells![name].into_iter().chain(found.iter().flat_map(|&found| share_cells(found))));
    }
    screen.add(table.caption("Each share is followed by its Monte Carlo standard error."));
    Ok(screen)
}
