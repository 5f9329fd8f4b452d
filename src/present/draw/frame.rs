//! Where a chart's values fall on the screen.

use crate::present::chart::{Axis, Chart, Series, Style};
use crate::present::words;
use crate::records::calendar::{date_of, first_day_of, month_of};

/// The mean width of a letter of the labels, in CSS pixels. Measuring needs a DOM, which a worker lacks.
const LETTER: f64 = 7.0;
const CAPITAL: f64 = 8.5;

pub(super) type Point = (f64, f64);

pub(super) fn text_width(text: &str) -> f64 {
    text.chars().map(|letter| if letter.is_uppercase() { CAPITAL } else { LETTER }).sum()
}

/// As much of the text as fits, with an ellipsis if that is not all.
pub(super) fn cut_to(text: &str, width: f64) -> String {
    if text_width(text) <= width {
        return text.into();
    }
    let mut cut: String = text.chars().take((width / LETTER) as usize).collect();
    while text_width(&cut) + LETTER > width && cut.pop().is_some() {}
    cut + "…"
}

/// How a chart is being looked at. Sizes are in CSS pixels.
#[derive(Clone, Debug, PartialEq)]
pub struct View {
    pub width: f64,
    pub height: f64,
    /// Device pixels per CSS pixel.
    pub scale: f64,
    /// The back end's font size per pixel of text height.
    pub text_scale: f64,
    pub is_dark: bool,
    /// With the title and legend in the picture.
    pub is_framed: bool,
    /// The names of the series switched off.
    pub hidden: Vec<String>,
    /// The part of the x axis zoomed in on.
    pub zoom: Option<(f64, f64)>,
}

impl View {
    pub fn new(width: f64, height: f64) -> Self {
        Self {
            width,
            height,
            scale: 1.0,
            text_scale: 1.0,
            is_dark: false,
            is_framed: false,
            hidden: Vec::new(),
            zoom: None,
        }
    }

    pub fn device_size(&self) -> (u32, u32) {
        ((self.width * self.scale).round() as u32, (self.height * self.scale).round() as u32)
    }
}

pub(super) fn visible<'a>(chart: &'a Chart, hidden: &'a [String]) -> impl Iterator<Item = &'a Series> {
    chart.series.iter().filter(|series| !hidden.contains(&series.name))
}

/// One axis: its ends as values and as pixels.
#[derive(Clone, Debug)]
pub struct Ruler {
    pub values: (f64, f64),
    pub pixels: (f64, f64),
    is_log: bool,
    pub(super) ticks: Vec<(f64, String)>,
}

#[derive(Clone, Debug)]
pub struct Frame {
    pub x: Ruler,
    pub y: Ruler,
    /// In a framed picture, where each entry of the legend starts.
    pub(super) legend: Vec<(f64, f64)>,
}

impl Frame {
    pub fn new(chart: &Chart, view: &View) -> Self {
        let mut legend = Vec::new();
        let mut next = (12.0, 44.0);
        for entry in chart.legend().iter().filter(|_| view.is_framed) {
            let width = 44.0 + text_width(&entry.name);
            next = if next.0 > 12.0 && next.0 + width > view.width { (12.0, next.1 + 20.0) } else { next };
            legend.push(next);
            next.0 += width;
        }
        let top = if view.is_framed { next.1 + 42.0 } else { 28.0 };

        let series = || visible(chart, &view.hidden);
        let half_bar =
            |series: &Series| if series.style == Style::Bars { bar_spacing(series) / 2.0 } else { 0.0 };
        let xs = series().flat_map(|series| {
            let half = half_bar(series);
            series.points.iter().flat_map(move |point| [point.0 - half, point.0 + half])
        });
        let x_ends = view.zoom.unwrap_or_else(|| ends(&chart.x, xs, 0.0));
        let is_refitted = view.zoom.is_some() && chart.y.ticks.is_empty();
        let y_axis =
            if is_refitted { Axis { from: None, to: None, ..chart.y.clone() } } else { chart.y.clone() };
        let y_ends = ends(&y_axis, series().flat_map(|series| heights(series, x_ends)), 0.05);

        let y = Ruler::new(&chart.y, y_ends, (view.height - 44.0, top), 48.0);
        let widest = y.ticks.iter().map(|(_, text)| text_width(text)).fold(0.0, f64::max);
        let left = (16.0 + widest).min(0.4 * view.width);
        Self { x: Ruler::new(&chart.x, x_ends, (left, view.width - 24.0), 90.0), y, legend }
    }

    pub fn contains(&self, (x, y): (f64, f64)) -> bool {
        self.x.contains(x) && self.y.contains(y)
    }

    pub(super) fn place(&self, (x, y): (f64, f64)) -> (f64, f64) {
        (self.x.pixel(x), self.y.pixel(y))
    }
}

pub(super) fn bar_spacing(series: &Series) -> f64 {
    series.points.windows(2).map(|pair| (pair[1].0 - pair[0].0).abs()).reduce(f64::min).unwrap_or(1.0)
}

/// The heights of the points within these ends, and of their neighbours, to which a line runs.
fn heights(series: &Series, (from, to): (f64, f64)) -> impl Iterator<Item = f64> {
    let points = &series.points;
    let x = move |index: usize| points.get(index).map(|point| point.0);
    let is_shown = move |&index: &usize| {
        let (before, after) = (x(index.wrapping_sub(1)).or(x(index)), x(index + 1).or(x(index)));
        (from..=to).contains(&points[index].0)
            || (points.len() > 2 && before <= Some(to) && after >= Some(from))
    };
    (0..points.len()).filter(is_shown).flat_map(move |index| {
        let (low, high) = series.band.get(index).copied().unwrap_or((f64::NAN, f64::NAN));
        [points[index].1, low, high]
    })
}

/// The axis's own ends, or those of the data with this share of margin.
fn ends(axis: &Axis, values: impl Iterator<Item = f64>, margin: f64) -> (f64, f64) {
    let warp = |value: f64| if axis.log { value.ln() } else { value.clamp(-1e300, 1e300) };
    let usable = values.filter(|value| value.is_finite()).map(warp).filter(|value| value.is_finite());
    let (low, high) = usable
        .fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), value| (low.min(value), high.max(value)));
    let (low, high) = if low <= high { (low, high) } else { (0.0, 1.0) };
    let fixed = |end: Option<f64>| end.map(warp).filter(|end| end.is_finite());
    let (from, to) = (fixed(axis.from), fixed(axis.to));
    let width = to.unwrap_or(high) - from.unwrap_or(low);
    let room = if width > 1e-9 * high.abs() {
        margin * width
    } else {
        (0.1 * high.abs()).max(f64::from(high == 0.0))
    };
    let low = from.unwrap_or(if axis.percent && !axis.log && low >= 0.0 {
        (low - room).max(0.0)
    } else {
        low - room
    });
    let high = to.unwrap_or(high + room);
    let high = if high > low { high } else { low + low.abs().max(1.0) };
    if axis.log { (low.exp(), high.exp()) } else { (low, high) }
}

impl Ruler {
    /// `spacing` is the room that a tick's label needs.
    fn new(axis: &Axis, values: (f64, f64), pixels: (f64, f64), spacing: f64) -> Self {
        let mut ruler = Self { values, pixels, is_log: axis.log, ticks: axis.ticks.clone() };
        let most = ((pixels.1 - pixels.0).abs() / spacing).max(2.0);
        if axis.dates {
            ruler.ticks = date_ticks(values, most);
        } else if ruler.ticks.is_empty() {
            let round = if axis.log && values.1 > 8.0 * values.0 {
                log_ticks(values, most)
            } else {
                even_ticks(values, most)
            };
            let is_tiny = !axis.log && values.0.abs().max(values.1.abs()) < 1e-3;
            let show = |value: f64| match words::round(value, 7) {
                value if axis.percent => format!("{}%", words::digits(100.0 * value, 7)),
                value if is_tiny && value != 0.0 => words::scientific(value, 7),
                value => words::digits(value, 7),
            };
            ruler.ticks = round.into_iter().map(|value| (value, show(value))).collect();
        }
        let slack = 1e-9 * (values.1 - values.0);
        ruler.ticks.retain(|(value, _)| (values.0 - slack..=values.1 + slack).contains(value));
        ruler
    }

    pub fn pixel(&self, value: f64) -> f64 {
        let (from, to) = self.values;
        let share =
            if self.is_log { (value / from).ln() / (to / from).ln() } else { (value - from) / (to - from) };
        self.pixels.0 + share * (self.pixels.1 - self.pixels.0)
    }

    pub fn value(&self, pixel: f64) -> f64 {
        let ((from, to), share) = (self.values, (pixel - self.pixels.0) / (self.pixels.1 - self.pixels.0));
        if self.is_log { from * (to / from).powf(share) } else { from + share * (to - from) }
    }

    pub fn clamp(&self, pixel: f64) -> f64 {
        pixel.max(self.pixels.0.min(self.pixels.1)).min(self.pixels.0.max(self.pixels.1))
    }

    fn contains(&self, pixel: f64) -> bool {
        (self.clamp(pixel) - pixel).abs() < 0.5
    }
}

fn even_ticks((from, to): (f64, f64), most: f64) -> Vec<f64> {
    let least = (to - from) / (most + 1.0);
    let decade = 10_f64.powf(least.log10().floor());
    let step = [1.0, 2.0, 2.5, 5.0]
        .into_iter()
        .map(|lead| lead * decade)
        .find(|&step| step >= least)
        .unwrap_or(10.0 * decade);
    let first = (from / step - 1e-9).ceil();
    (0..most as i32 + 3)
        .map(|index| (first + f64::from(index)) * step)
        .filter(|value| value.is_finite())
        .collect()
}

/// On the first days of years or of months, or so many days apart.
fn date_ticks((from, to): (f64, f64), most: f64) -> Vec<(f64, String)> {
    const MONTH: f64 = 365.25 / 12.0;
    let least = (to - from) / (most + 1.0);
    let count = 0..most as i32 + 3;
    if let Some(days) = [1.0, 2.0, 7.0, 14.0].into_iter().find(|&days| days >= least) {
        let first = (from / days).ceil();
        return count
            .map(|index| (first + f64::from(index)) * days)
            .map(|day| (day, words::date(day)))
            .collect();
    }
    let months = [1, 2, 3, 6, 12, 24, 60, 120, 240, 600]
        .into_iter()
        .find(|&months| f64::from(months) * MONTH >= least)
        .unwrap_or(1200);
    let days = count.map(|index| first_day_of((month_of(from) / months + index) * months));
    days.map(|day| (day, if months < 12 { words::month(day) } else { date_of(day).year().to_string() }))
        .collect()
}

fn log_ticks((from, to): (f64, f64), most: f64) -> Vec<f64> {
    let decades = (to / from).log10();
    let leads: &[f64] = if 3.0 * decades <= most + 1.0 {
        &[1.0, 2.0, 5.0]
    } else if 2.0 * decades <= most + 1.0 {
        &[1.0, 3.0]
    } else {
        &[1.0]
    };
    let powers = ((from.log10().floor() as i32).max(-320)..=(to.log10().ceil() as i32).min(308))
        .step_by((decades / (most + 1.0)) as usize + 1);
    powers.flat_map(|power| leads.iter().map(move |lead| lead * 10_f64.powi(power))).collect()
}
