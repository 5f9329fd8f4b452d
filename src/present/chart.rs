//! The description of a chart. [`super::draw`] turns it into pixels or SVG.

use serde::{Deserialize, Serialize};

use super::table::{Cell, Table};
use super::words;
use crate::numeric::{quantile, sorted};
use crate::records::Window;
use crate::records::calendar::iso_date;

/// More points than this add nothing on a screen.
const MOST_POINTS: usize = 1500;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Chart {
    pub title: String,
    /// How to read it. Shown under the chart, and read out in its place.
    pub caption: String,
    pub x: Axis,
    pub y: Axis,
    pub series: Vec<Series>,
    pub marks: Vec<Mark>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Axis {
    pub label: String,
    pub percent: bool,
    pub log: bool,
    /// Values are days since 1970.
    pub dates: bool,
    /// Ends left as `None` follow the data.
    pub from: Option<f64>,
    pub to: Option<f64>,
    /// Named positions, in place of round numbers.
    pub ticks: Vec<(f64, String)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Style {
    Line,
    Dashed,
    /// Holds each value until the next point.
    Steps,
    Dots,
    Crosses,
    Bars,
    /// Bars that lie along the x axis, a unit of height apart.
    Rows,
}

/// A colour-blind safe palette, with a light and a dark form of each.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Colour {
    Blue,
    Orange,
    Green,
    Purple,
    Sky,
    Gold,
    Ink,
    Grey,
}

/// Series of one name share an entry in the legend. A point that is not finite breaks a line.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Series {
    pub name: String,
    pub style: Style,
    pub colour: Colour,
    pub points: Vec<(f64, f64)>,
    /// Empty, or the low and high limit at each point.
    pub band: Vec<(f64, f64)>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Mark {
    Vertical {
        x: f64,
        label: String,
    },
    Horizontal {
        y: f64,
        label: String,
    },
    /// Beside a point.
    Label {
        x: f64,
        y: f64,
        label: String,
    },
    Shade {
        from: f64,
        to: f64,
        label: String,
        colour: Colour,
    },
}

impl Mark {
    /// The times after this day in which nothing was logged, for a chart along the calendar.
    pub fn silences(window: &Window, from: f64) -> impl Iterator<Item = Self> {
        window.silences.iter().filter(move |span| span.to > from).map(move |span| Self::Shade {
            from: span.from.max(from),
            to: span.to,
            label: "nothing logged".into(),
            colour: Colour::Grey,
        })
    }
}

impl Chart {
    pub fn new(title: impl Into<String>, x: Axis, y: Axis) -> Self {
        Self { title: title.into(), caption: String::new(), x, y, series: Vec::new(), marks: Vec::new() }
    }

    pub fn caption(self, caption: impl Into<String>) -> Self {
        Self { caption: caption.into(), ..self }
    }

    pub fn with(mut self, series: Series) -> Self {
        self.series.push(series);
        self
    }

    pub fn vertical(mut self, x: f64, label: impl Into<String>) -> Self {
        self.marks.push(Mark::Vertical { x, label: label.into() });
        self
    }

    pub fn horizontal(mut self, y: f64, label: impl Into<String>) -> Self {
        self.marks.push(Mark::Horizontal { y, label: label.into() });
        self
    }

    /// The same chart along the calendar, where `day` gives the date of each x.
    pub fn dated(mut self, day: impl Fn(f64) -> f64) -> Self {
        self.x = Axis::dates("Date");
        self.series.iter_mut().flat_map(|series| &mut series.points).for_each(|point| point.0 = day(point.0));
        for mark in &mut self.marks {
            match mark {
                Mark::Vertical { x, .. } | Mark::Label { x, .. } => *x = day(*x),
                Mark::Shade { from, to, .. } => (*from, *to) = (day(*from), day(*to)),
                Mark::Horizontal { .. } => {}
            }
        }
        self
    }

    /// The first series of each name.
    pub fn legend(&self) -> Vec<&Series> {
        let mut entries: Vec<&Series> = Vec::new();
        for series in &self.series {
            if entries.iter().all(|entry| entry.name != series.name) {
                entries.push(series);
            }
        }
        entries
    }

    /// The points drawn, a row each.
    pub fn table(&self) -> Table {
        let mut table = Table::new(&self.title, ["Series", &self.x.label, &self.y.label, "Lower", "Upper"]);
        for series in &self.series {
            for (index, &(x, y)) in series.points.iter().enumerate().filter(|(_, (_, y))| y.is_finite()) {
                let band = series.band.get(index);
                let values = [Some(x), Some(y), band.map(|band| band.0), band.map(|band| band.1)];
                let mut cells = values.map(Cell::from);
                if self.x.dates {
                    cells[0] = iso_date(x).into();
                }
                if let (Style::Rows, Some((_, name))) =
                    (series.style, self.y.ticks.iter().find(|tick| tick.0 == y))
                {
                    cells[1] = name.into();
                }
                table.push([Cell::from(&series.name)].into_iter().chain(cells));
            }
        }
        table
    }
}

impl Axis {
    pub fn new(label: impl Into<String>) -> Self {
        Self { label: label.into(), ..Self::default() }
    }

    pub fn dates(label: impl Into<String>) -> Self {
        Self { dates: true, ..Self::new(label) }
    }

    pub fn percent(self) -> Self {
        Self { percent: true, ..self }
    }

    pub fn log(self) -> Self {
        Self { log: true, ..self }
    }

    pub fn from(self, from: f64) -> Self {
        Self { from: Some(from), ..self }
    }

    pub fn to(self, to: f64) -> Self {
        Self { to: Some(to), ..self }
    }

    pub fn ticks(self, ticks: Vec<(f64, String)>) -> Self {
        Self { ticks, ..self }
    }

    /// Ends the axis under the few points where a rate shoots up, which would flatten all the rest.
    pub fn below_spikes(self, points: &[(f64, f64)]) -> Self {
        let heights = sorted(points.iter().map(|point| point.1));
        let ceiling = 3.0 * quantile(&heights, 0.96);
        if heights.last().is_some_and(|&highest| highest > ceiling && ceiling > 0.0) {
            self.to(ceiling)
        } else {
            self
        }
    }

    /// A value on this axis, as a read-out shows it.
    pub fn show(&self, value: f64) -> String {
        match self.ticks.iter().find(|(position, _)| *position == value) {
            Some((_, name)) => name.clone(),
            None if self.dates => words::date(value),
            None if self.percent => format!("{}%", words::digits(100.0 * value, 3)),
            None => words::digits(value, 4),
        }
    }
}

impl Colour {
    /// The colour of the n-th of several like series.
    pub fn nth(index: usize) -> Self {
        [Self::Blue, Self::Orange, Self::Green, Self::Purple, Self::Sky, Self::Gold][index % 6]
    }
}

impl Series {
    pub fn new(
        name: impl Into<String>,
        style: Style,
        colour: Colour,
        points: impl IntoIterator<Item = (f64, f64)>,
    ) -> Self {
        Self { name: name.into(), style, colour, points: points.into_iter().collect(), band: Vec::new() }
    }

    pub fn band(self, band: impl IntoIterator<Item = (f64, f64)>) -> Self {
        Self { band: band.into_iter().collect(), ..self }
    }

    /// Keeps evenly spread points of a long series, the first and the last among them.
    pub fn thinned(self) -> Self {
        let thin = |points: Vec<(f64, f64)>| match points.len() {
            count if count <= MOST_POINTS => points,
            count => {
                let stride = (count - 1) as f64 / (MOST_POINTS - 1) as f64;
                (0..MOST_POINTS).map(|index| points[(index as f64 * stride).round() as usize]).collect()
            }
        };
        Self { points: thin(self.points), band: thin(self.band), ..self }
    }
}
