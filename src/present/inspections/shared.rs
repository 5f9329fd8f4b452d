//! Words and pieces that several of these steps use.

use crate::model::markov::{Link, Markov};
use crate::planning::inspection::LeftAlone;
use crate::present::prelude::*;
use crate::present::screen::{Chain, Diagram};
use crate::records::State;

pub const MODEL_METHOD: &str = "Each mechanism moves from sound, through within tolerance if it has that state, \
    to out of tolerance and then to failure, at constant rates (Billon et al.). The first mechanism to fail \
    ends the part's life.";

pub const BAND_METHOD: &str = "Intervals on reliability carry the uncertainty of the rates, by the delta method \
    on ln(−ln R). They do not cover an error in the form of the model.";

pub fn setting(key: &str) -> Path {
    ["inspections", key].into()
}

pub fn state_name(state: State) -> &'static str {
    match state {
        State::Sound => "sound",
        State::WithinTolerance => "within tolerance",
        State::OutOfTolerance => "out of tolerance",
        State::Failed => "failed",
    }
}

pub fn link_name(model: &Markov, link: Option<Link>) -> String {
    match link.map(|link| model.names_in(link)) {
        Some(Link { source, target }) => format!("{source} acts on {target}"),
        None => "independent mechanisms".into(),
    }
}

/// For a table, where neighbouring rows can differ by less than a whole percent.
pub fn share_cell(share: f64) -> Cell {
    let show = |share: f64| match share {
        0.02..=0.98 => format!("{}%", words::decimals(100.0 * share, 1)),
        _ => percent(share),
    };
    Cell::shown(share, show)
}

pub fn reliability_chart(title: &str, unit: TimeUnit) -> Chart {
    Chart::new(title, Axis::new(unit.label("Age")).from(0.0), Axis::new("No failure yet").percent().to(1.0))
}

pub fn diagram(model: &Markov, values: &[f64], unit: TimeUnit) -> Diagram {
    let arrow = |&rate: &f64| {
        let stay = if rate > 0.0 { format!("mean {}", unit.of(rate.recip())) } else { "never".into() };
        (format!("{} {}", number(rate), unit.per()), stay)
    };
    let chains = model.mechanisms().iter().enumerate().map(|(index, mechanism)| Chain {
        name: mechanism.name.clone(),
        boxes: mechanism
            .kind
            .states()
            .iter()
            .map(|&state| format!("{} {}", state as u8, state_name(state)))
            .collect(),
        arrows: values[model.rates_of(index)].iter().map(arrow).collect(),
    });
    let mut caption = "Each arrow gives its rate, and the mean time spent in the state before it.".to_owned();
    if let Some(Link { source, target }) = model.link().map(|link| model.names_in(link)) {
        let factor = number(values[model.link_factor()]);
        caption += &format!(
            " Once {source} is out of tolerance, the first rate of {target} is multiplied by {factor}."
        );
    }
    Diagram { title: "States and rates".into(), chains: chains.collect(), caption }
}

/// `None` unless several mechanisms compete.
pub fn shares_table(life: &LeftAlone) -> Option<Table> {
    let mut table = Table::new("Share of failures", ["Mechanism", "Share", "95% from", "95% to"])
        .caption("Of parts left in service until they fail. Intervals by the delta method.");
    for (name, share) in life.failure_shares.iter() {
        let limit = |limit: f64| (!share.is_exact()).then(|| share_cell(limit));
        table.push(cells![name, share_cell(share.estimate), limit(share.lower), limit(share.upper)]);
    }
    (table.rows.len() > 1).then_some(table)
}
