//! What failures would be without PM: bounds from the records, and estimates under each assumption.

use crate::diagnostics::risks::{FailureLaw, FailureLawPoint};
use crate::model::risks::{Copula, CopulaFamily, RiskModel, WithoutPm};
use crate::present::interval::bracket;
use crate::present::prelude::*;
use crate::study::risks::{BoundFailures, Choices, DescribeNewUnit, Look};

const METHOD: [&str; 2] = [
    "A PM hides the failure that it prevents, so very different laws of failure give the same records (Dijoux \
     2008, 1.4.3). Peterson's bounds are the two extremes. Between them, independence gives the Kaplan-Meier \
     estimate; random signs say that the failures seen are typical of all; and a copula says how strongly an \
     early PM goes with an early failure.",
    "These estimates pool all gaps, as if each maintenance renewed the unit, and carry no sampling error. The \
     model's curve is for a new unit, with a 95% band by the delta method.",
];

const COPULAS: [(&str, CopulaFamily); 3] =
    [("Clayton", CopulaFamily::Clayton), ("Gumbel", CopulaFamily::Gumbel), ("Frank", CopulaFamily::Frank)];

struct Estimate {
    name: &'static str,
    assumes: &'static str,
    colour: Colour,
    of: fn(&FailureLawPoint) -> f64,
}

const ESTIMATES: [Estimate; 5] = [
    Estimate {
        name: "Best case",
        assumes: "No PM prevented a failure",
        colour: Colour::Grey,
        of: |at| at.upper,
    },
    Estimate {
        name: "Independence",
        assumes: "A PM says nothing of how near a failure was",
        colour: Colour::Blue,
        of: |at| at.independent,
    },
    Estimate {
        name: "Copula",
        assumes: "PM and failure times are linked as much as you set",
        colour: Colour::Green,
        of: |at| at.copula,
    },
    Estimate {
        name: "Random signs",
        assumes: "The crew catches early and late failures alike",
        colour: Colour::Purple,
        of: |at| at.random_signs,
    },
    Estimate {
        name: "Worst case",
        assumes: "Each PM came just before a failure",
        colour: Colour::Ink,
        of: |at| at.lower,
    },
];

pub fn screen(study: &Study, choices: &Choices, look: &Look) -> Result<Screen> {
    let (tau, time) = (choices.tau.unwrap_or(Copula::USUAL_TAU), time_unit(study));
    let law = study.answer(&BoundFailures { copula: choices.copula, tau })?;
    let reference = look.gaps.quantile(0.75);
    let point = law.at(reference);
    let mut screen = Screen::new("What would failures be without PM?");
    screen.answer = format!(
        "Without PM, {} of units would fail within {} of a maintenance. {}: that takes an assumption about how PM \
         and failures are linked.",
        strong(words::between(1.0 - point.upper, 1.0 - point.lower, percent)),
        time.of(reference),
        strong("The data alone cannot narrow this")
    );
    screen.details.push(format!(
        "It is {} if they are independent, {} with the copula that you set, and {} under random signs.",
        percent(1.0 - point.independent),
        percent(1.0 - point.copula),
        percent(1.0 - point.random_signs)
    ));
    screen.cautions = cautions(study, &look.doubt_of_random_signs(point));
    let mut chart = chart(&law, time);
    if let Ok(Some(in_use)) = InUse::in_time(study, choices) {
        add_model(study, &in_use, look, &mut screen, &mut chart)?;
    }
    screen.add(chart);
    screen.add(table(&law, reference, time));
    let slider =
        Control::slider("Dependence", ["risks", "tau"], tau, Track::linear(0.0, Copula::HIGHEST_TAU));
    let controls = [
        Control::select("Copula", ["risks", "copula"], &choices.copula, COPULAS),
        slider.hint("Kendall's tau: 0 is independence, and near 1 each PM comes just before a failure."),
    ];
    screen.panel.push(Form::new("Assumed link", controls));
    screen.method = METHOD.map(String::from).into();
    Ok(screen)
}

fn add_model(
    study: &Study,
    in_use: &InUse<RiskModel>,
    look: &Look,
    screen: &mut Screen,
    chart: &mut Chart,
) -> Result<()> {
    let unit =
        study.answer(&DescribeNewUnit { fit: in_use.request().clone(), until: look.gaps.quantile(1.0) })?;
    let (name, time) = (format!("“{}”", in_use.model().dependence().about().title), time_unit(study));
    let proviso = match in_use.model().dependence().about().without_pm {
        WithoutPm::GivenDependence => " and the dependence set for it are",
        _ => " is",
    };
    screen.cautions.extend(cautions(study, &in_use.doubts));
    let Some(life) = unit.mean_time_to_failure else {
        screen.details.push(format!("The model {name} says nothing about failures without PM."));
        return Ok(());
    };
    screen.details.push(if life.estimate.is_finite() {
        let (life, limits) = (strong(time.of(life.estimate)), bracket(life, words::number));
        format!(
            "If the model {name}{proviso} right, a new unit with no PM would fail after {life} on average{limits}."
        )
    } else {
        format!("If the model {name}{proviso} right, a new unit with no PM might never fail.")
    });
    let points = unit.survival_without_pm.iter().map(|(time, chance)| (*time, chance.estimate));
    let band = unit.survival_without_pm.iter().map(|(_, chance)| (chance.lower, chance.upper));
    chart
        .series
        .push(Series::new("A new unit, by the model", Style::Line, Colour::Orange, points).band(band));
    Ok(())
}

fn chart(law: &FailureLaw, time: TimeUnit) -> Chart {
    let x = Axis::new(time.label("Time since the last maintenance")).from(0.0);
    let y = Axis::new("Chance of no failure yet").percent().from(0.0).to(1.0);
    let mut chart = Chart::new("Failures if no PM were done", x, y);
    for Estimate { name, colour, of, .. } in ESTIMATES {
        let points = law.0.iter().map(|point| (point.time, of(point)));
        chart.series.push(Series::new(name, Style::Steps, colour, points).thinned());
    }
    chart
        .caption("The best and the worst case are Peterson's bounds. The records cannot choose between them.")
}

fn table(law: &FailureLaw, reference: f64, time: TimeUnit) -> Table {
    let (failed, median) =
        (format!("Failed within {}", time.of(reference)), time.label("Median time to failure"));
    let mut table = Table::new("Estimates under each assumption", ["Estimate", "Assumes", &failed, &median]);
    for Estimate { name, assumes, of, .. } in ESTIMATES {
        let median = law.median(of).map_or("beyond the records".into(), |median| Cell::shown(median, number));
        table.push(cells![name, assumes, Cell::shown(1.0 - of(law.at(reference)), percent), median]);
    }
    table
}
