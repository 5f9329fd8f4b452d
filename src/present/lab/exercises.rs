//! Five exercises, each on one source's idea, and each answered by moving one slider.

use super::{pictures, setting, studies};
use crate::diagnostics::risks::{Gaps, Wilcoxon};
use crate::diagnostics::trajectory::least_share_kept;
use crate::error::refusal;
use crate::model::markov::Markov;
use crate::numeric::grid;
use crate::planning::pm::{CostBasis, Policy};
use crate::present::inspections;
use crate::present::prelude::*;
use crate::records::Records;
use crate::study::events::{Evaluate, Origin, Planning, Scenario};
use crate::study::lab::{AnyModel, Choices, Experiment, ModelKind, StudyTests, Sweep};

struct Exercise {
    title: &'static str,
    idea: &'static str,
    question: &'static str,
    /// Shown once the answer is right.
    lesson: &'static str,
    slider: (&'static str, f64, fn() -> Track),
    attempt: fn(&Study, f64) -> Result<Attempt>,
}

struct Attempt {
    finding: String,
    /// `None` while its simulations are under way.
    is_right: Option<bool>,
    picture: Block,
}

const EXERCISES: [Exercise; 5] = [
    Exercise {
        title: "Repairs that help (Logé et al.)",
        idea: "A repair is rarely as good as new, and rarely useless. Here each one removes a share of the age gained since the last, and the unit goes on from that virtual age.",
        question: "How efficient must repairs be to halve the failures of a unit's life?",
        lesson: "With a shape of 2 the failure rate is proportional to the virtual age, so removing half the age would halve it. A little more is needed, because age goes on growing between repairs.",
        slider: ("Efficiency of a repair", 0.1, || Track::linear(0.0, 1.0).percent()),
        attempt: repairs,
    },
    Exercise {
        title: "Stretching useful life (Dijoux 2008)",
        idea: "On a bathtub, a good repair does not make a unit new, which would bring its burn-in back. It pulls the unit towards the start of its useful life.",
        question: "Which efficiency makes useful life last four times as long?",
        lesson: "Useful life is divided by the share of age that a repair leaves. So the last few points of efficiency are worth far more than the first.",
        slider: ("Efficiency of a repair", 0.2, || Track::linear(0.0, 0.95).percent()),
        attempt: useful_life,
    },
    Exercise {
        title: "What phi reveals (Dijoux 2009)",
        idea: "When PM and failures race, phi is the chance that the next maintenance is a PM, given the time already gone. Here the failure risk has a Weibull shape of 2.5.",
        question: "For which shape of the PM risk does phi become flat?",
        lesson: "Equal shapes make the two risks proportional, so waiting tells nothing about which comes next. A rising or falling phi rules such models out before any fit.",
        slider: ("Shape of the PM risk", 1.2, || Track::linear(1.0, 5.0)),
        attempt: phi,
    },
    Exercise {
        title: "What inspection buys (Billon et al.)",
        idea: "A gear goes out of tolerance some hundreds of hours before it fails. An inspection helps only if it falls in that window.",
        question: "What is the longest period that gives a chance of 85% of reaching 10,000 hours?",
        lesson: "The period must be shorter than the usual stay out of tolerance, 667 hours here. Inspections much rarer than that catch little.",
        slider: ("Inspection period (hours)", 2000.0, || Track::log(100.0, 5000.0)),
        attempt: inspection,
    },
    Exercise {
        title: "Passing a test proves little (Krit 2012)",
        idea: "These lives are log-normal, but we test them as if they were Weibull. A test can only reject what the sample is large enough to show.",
        question: "How many lives does the Anderson-Darling test need to notice four times in five?",
        lesson: "With the 10 or 20 lives of most studies, the wrong law usually passes. Tests aimed at the right kind of departure need fewer.",
        slider: ("Number of lives", 15.0, || Track::log(10.0, 200.0).whole()),
        attempt: power,
    },
];

pub fn screen(study: &Study, choices: &Choices) -> Result<Screen> {
    let exercise =
        EXERCISES.get(choices.exercise).ok_or_else(|| refusal!("there are {} exercises", EXERCISES.len()))?;
    let (label, start, track) = exercise.slider;
    let value = choices.attempt.unwrap_or(start).clamp(track().low, track().high);
    let Attempt { finding, is_right, picture } = (exercise.attempt)(study, value)?;
    let mut screen = Screen::new(format!("Exercise {}: {}", choices.exercise + 1, exercise.title));
    screen.answer = exercise.question.into();
    let verdict = match is_right {
        None => String::new(),
        Some(true) => format!("{} {}", strong("That is it."), exercise.lesson),
        Some(false) => strong("Not yet: move the slider."),
    };
    screen.details = vec![exercise.idea.into(), format!("{finding} {verdict}")];
    screen.method.push(
        "Each exercise runs the same simulations and formulas as the rest of Wearline, on a fixed model."
            .into(),
    );
    let open = |index: usize| vec![Edit::set(setting("exercise"), index), Edit::reset(setting("attempt"))];
    let titles = EXERCISES.iter().enumerate().map(|(index, other)| {
        (format!("{}. {}", index + 1, other.title), open(index), index == choices.exercise)
    });
    let mut controls =
        vec![Control::slider(label, setting("attempt"), value, track()), Control::choose("Exercise", titles)];
    controls.extend(
        (choices.exercise + 1 < EXERCISES.len())
            .then(|| Control::button("Next exercise", Action::Edit(open(choices.exercise + 1)))),
    );
    screen.panel.push(Form::new("Your answer", controls));
    screen.add(picture);
    Ok(screen)
}

fn experiment(kind: ModelKind, model: &str, values: &[(&str, f64)], units: usize) -> Experiment {
    let values = values.iter().map(|&(name, value)| (name.into(), value)).collect();
    Experiment { kind, model: model.into(), values, units, horizon: 1000.0, period: None }
}

fn first_picture(study: &Study, experiment: &Experiment) -> Result<Block> {
    Ok(pictures::charts(&*study.answer(experiment)?, experiment.horizon)?.remove(0).into())
}

fn repairs(study: &Study, efficiency: f64) -> Result<Attempt> {
    let at = |efficiency: f64| {
        experiment(
            ModelKind::Events,
            "weibull cm=ara1",
            &[("eta", 200.0), ("beta", 2.0), ("rho_cm", efficiency)],
            1,
        )
    };
    let failures = |efficiency: f64| -> Result<f64> {
        let trial = study.answer(&at(efficiency))?;
        let AnyModel::Events(specification) = &trial.model else { return Ok(0.0) };
        let scenario = Scenario::new(Origin::Given(specification.model.ageing, trial.truth.clone()));
        let outcome = study.answer(&Evaluate(
            Planning { scenario, is_rough: false, basis: CostBasis::ServiceLife(1000.0) },
            Policy::Never,
        ))?;
        Ok(outcome.as_ref().as_ref().map_or(0.0, |outcome| 1000.0 * outcome.rates.failures))
    };
    let (useless, now) = (failures(0.0)?, failures(efficiency)?);
    let finding = format!(
        "A unit now fails {} times by age 1,000, against {} with useless repairs.",
        words::number(now),
        words::number(useless)
    );
    Ok(Attempt {
        finding,
        is_right: Some((now / useless - 0.5).abs() < 0.02),
        picture: first_picture(study, &at(efficiency))?,
    })
}

fn useful_life(study: &Study, efficiency: f64) -> Result<Attempt> {
    let values = [
        ("lambda", 0.02),
        ("t_j", 100.0),
        ("t_v", 250.0),
        ("eta_j", 60.0),
        ("eta_v", 200.0),
        ("rho_cm", efficiency),
    ];
    let experiment = experiment(ModelKind::Events, "three-period cm=ara1", &values, 1);
    let trial = study.answer(&experiment)?;
    let AnyModel::Events(specification) = &trial.model else {
        return Err(refusal!("this exercise needs a log of events"));
    };
    let factor = 1.0 / least_share_kept(specification, &trial.truth);
    let finding = format!(
        "Useful life starts at 100 and now lasts {}, against 150 with useless repairs.",
        words::number(150.0 * factor)
    );
    Ok(Attempt {
        finding,
        is_right: Some((factor - 4.0).abs() < 0.2),
        picture: first_picture(study, &experiment)?,
    })
}

fn phi(study: &Study, shape: f64) -> Result<Attempt> {
    let values = [("eta", 100.0), ("beta", 2.5), ("eta_pm", 100.0), ("beta_pm", shape)];
    let trial = study.answer(&experiment(
        ModelKind::Risks,
        "weibull cm=agan pm=agan risks=independent",
        &values,
        300,
    ))?;
    let Records::Events(log) = &trial.records else {
        return Err(refusal!("this exercise needs a log of events"));
    };
    let gaps = Gaps::new(log.units());
    let p_value = Wilcoxon::new(&gaps).map_or(0.0, |test| test.p_two_sided);
    let times = || grid(0.0, gaps.quantile(0.97), 60);
    let curve = Series::new(
        "phi",
        Style::Line,
        Colour::Blue,
        times().map(|time| (time, gaps.beyond(time).phi().unwrap_or(f64::NAN))),
    );
    let chart = Chart::new(
        "Phi, from 300 simulated units",
        Axis::new("Time since the last maintenance"),
        Axis::new("Chance that a PM comes next").percent().from(0.0).to(1.0),
    )
    .with(curve.band(times().map(|time| gaps.beyond(time).phi_limits())));
    let finding = format!(
        "The Wilcoxon test {} phi from flat ({}).",
        if p_value < 0.05 { "tells" } else { "cannot tell" },
        p_clause(p_value)
    );
    Ok(Attempt {
        finding,
        is_right: Some(p_value >= 0.05 || (shape - 2.5).abs() < 0.03),
        picture: chart.into(),
    })
}

fn inspection(study: &Study, period: f64) -> Result<Attempt> {
    let request = crate::study::inspections::Plan {
        basis: crate::study::inspections::RateSource::Given {
            model: Markov::parse("markov wear=tolerance", None)?,
            values: vec![1e-4, 5e-4, 15e-4],
        },
        period,
        current_period: None,
        pinned: Vec::new(),
        service_life: 10_000.0,
        miss_probability: 0.0,
        required_reliability: None,
        costs: None,
    };
    let reliability = study.answer(&request)?.chosen.reliability;
    let picture = inspections::plan_chart(study, &request, TimeUnit(Some("hours")))?.into();
    Ok(Attempt {
        finding: format!("The chance is now {:.1}%.", 100.0 * reliability),
        is_right: Some((0.85..0.862).contains(&reliability)),
        picture,
    })
}

fn power(study: &Study, lives: f64) -> Result<Attempt> {
    let experiment = experiment(ModelKind::Lifetimes, "lognormal", &[], lives as usize);
    let request = StudyTests(Sweep { experiment, against: None, settings: vec![lives], draws: 600 });
    let rejections = study.answer(&request)?;
    let share =
        |name: &str| rejections.get(name).and_then(|shares| shares[0]).map_or(0.0, |found| found.share);
    let places = || studies::DRAWN.into_iter().zip((0..).map(f64::from));
    let chart = Chart::new("Power of five tests", Axis::new("Test").ticks(places().map(|(name, place)| (place, name.into())).collect()), Axis::new("Samples rejected").percent().from(0.0).to(1.0))
        .with(Series::new("Power", Style::Bars, Colour::Blue, places().map(|(name, place)| (place, share(name)))))
        .horizontal(0.8, "four in five")
        .caption(format!("From 600 simulated samples, with seed {}; the Monte Carlo error is under 2 points. Anderson-Darling is ad.", study.seed()));
    Ok(Attempt {
        finding: format!("It now rejects {} of the samples.", percent(share("ad"))),
        is_right: study.draft(&request)?.done().map(|_| (0.76..0.85).contains(&share("ad"))),
        picture: chart.into(),
    })
}
