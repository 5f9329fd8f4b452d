//! Puts a chart on any plotters back end.

use plotters::coord::Shift;
use plotters::element::DashedPathElement;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::frame::{Frame, Point, View, bar_spacing, cut_to, text_width, visible};
use super::label;
use crate::error::{Result, refusal};
use crate::present::chart::{Chart, Colour, Mark, Series, Style};

/// After Okabe and Ito, darkened or lightened to stand out on each background. In the order of [`Colour`].
const LIGHT: [u32; 8] = [0x0b62a4, 0xc2571a, 0x00876a, 0xa8508a, 0x3c96cc, 0xa87a00, 0x1c2430, 0x6b7685];
const DARK: [u32; 8] = [0x62b0f0, 0xf59a5c, 0x3cc9a0, 0xe093c4, 0xa5dcf7, 0xe6c14a, 0xe8ecf2, 0x9aa6b5];

fn code(colour: Colour, is_dark: bool) -> u32 {
    (if is_dark { DARK } else { LIGHT })[colour as usize]
}

/// As CSS writes it.
pub fn colour_code(colour: Colour, is_dark: bool) -> String {
    format!("#{:06x}", code(colour, is_dark))
}

fn rgb(code: u32) -> RGBColor {
    RGBColor((code >> 16) as u8, (code >> 8) as u8, code as u8)
}

pub fn paint<B: DrawingBackend>(area: &DrawingArea<B, Shift>, chart: &Chart, view: &View) -> Result<()> {
    let painter = Painter { area, view, frame: Frame::new(chart, view) };
    painter
        .chart(chart)
        .and_then(|()| area.present())
        .map_err(|error| refusal!("the chart could not be drawn: {error}"))
}

type Drawn<B> = DrawResult<(), B>;

struct Painter<'a, B: DrawingBackend> {
    area: &'a DrawingArea<B, Shift>,
    view: &'a View,
    frame: Frame,
}

impl<B: DrawingBackend> Painter<'_, B> {
    fn chart(&self, chart: &Chart) -> Drawn<B> {
        self.area.fill(&rgb(if self.view.is_dark { 0x1a212b } else { 0xffffff }))?;
        self.axes(chart)?;
        let (shades, lines): (Vec<&Mark>, _) =
            chart.marks.iter().partition(|mark| matches!(mark, Mark::Shade { .. }));
        shades.into_iter().try_for_each(|mark| self.mark(chart, mark))?;
        visible(chart, &self.view.hidden).try_for_each(|series| self.band(series))?;
        visible(chart, &self.view.hidden).try_for_each(|series| self.series(series))?;
        lines.into_iter().try_for_each(|mark| self.mark(chart, mark))?;
        self.point_labels(chart)?;
        if self.view.is_framed {
            self.text(&chart.title, (12.0, 20.0), HPos::Left, Colour::Ink, 14.0)?;
        }
        for (series, &(x, y)) in chart.legend().into_iter().zip(&self.frame.legend) {
            match series.style {
                Style::Dots | Style::Crosses => self.symbol((x + 10.0, y), series, 3.5)?,
                style => self.stroke(
                    &[(x, y), (x + 20.0, y)],
                    self.colour(series.colour),
                    2.0,
                    style == Style::Dashed,
                )?,
            }
            self.text(&series.name, (x + 26.0, y), HPos::Left, Colour::Grey, 12.0)?;
        }
        Ok(())
    }

    fn axes(&self, chart: &Chart) -> Drawn<B> {
        let Frame { x, y, .. } = &self.frame;
        let ((left, right), (bottom, top)) = (x.pixels, y.pixels);
        let rule = rgb(if self.view.is_dark { 0x313b49 } else { 0xe2e6ec });
        for (value, text) in &y.ticks {
            let cut = cut_to(text, left - 12.0);
            self.stroke(&[(left, y.pixel(*value)), (right, y.pixel(*value))], rule, 1.0, false)?;
            self.text(&cut, (left - 8.0, y.pixel(*value)), HPos::Right, Colour::Grey, 12.0)?;
        }
        self.stroke(&[(left, bottom), (right, bottom)], rule, 1.0, false)?;
        let mut free_from = f64::NEG_INFINITY;
        for (value, text) in &x.ticks {
            let (place, half) = (x.pixel(*value), text_width(text) / 2.0);
            self.stroke(&[(place, bottom), (place, bottom + 4.0)], self.colour(Colour::Grey), 1.0, false)?;
            if place - half > free_from {
                self.text(
                    text,
                    (place.min(self.view.width - half).max(half), bottom + 14.0),
                    HPos::Center,
                    Colour::Grey,
                    12.0,
                )?;
                free_from = place + half + 4.0;
            }
        }
        self.text(&chart.x.label, ((left + right) / 2.0, bottom + 34.0), HPos::Center, Colour::Grey, 12.0)?;
        self.text(
            &chart.y.label,
            (if self.view.is_framed { 12.0 } else { 2.0 }, top - 18.0),
            HPos::Left,
            Colour::Grey,
            12.0,
        )
    }

    fn mark(&self, chart: &Chart, mark: &Mark) -> Drawn<B> {
        let Frame { x, y, .. } = &self.frame;
        let ((left, right), (bottom, top), grey) = (x.pixels, y.pixels, self.colour(Colour::Grey));
        match mark {
            Mark::Vertical { x: at, label } if self.frame.contains((x.pixel(*at), top)) => {
                let place = x.pixel(*at);
                self.stroke(&[(place, top), (place, bottom)], grey, 1.0, true)?;
                let (after, before) = (place + 5.0, place - 5.0 - text_width(label));
                let places =
                    [(after, bottom - 9.0), (before, bottom - 9.0), (after, top + 9.0), (before, top + 9.0)];
                self.label(chart, label, &places)
            }
            Mark::Horizontal { y: at, label } if self.frame.contains((left, y.pixel(*at))) => {
                let place = y.pixel(*at);
                self.stroke(&[(left, place), (right, place)], grey, 1.0, true)?;
                let (first, last) = (left + 5.0, right - text_width(label));
                let places =
                    [first, last, (first + last) / 2.0].map(|x| [(x, place - 9.0), (x, place + 10.0)]);
                self.label(chart, label, places.as_flattened())
            }
            Mark::Shade { from, to, label, colour } => {
                let (from, to) = (x.clamp(x.pixel(*from)), x.clamp(x.pixel(*to)));
                let corners = [self.device((from, top)), self.device((to, bottom))];
                self.area.draw(&Rectangle::new(corners, self.colour(*colour).mix(0.12).filled()))?;
                let fits = to - from > text_width(label);
                self.text(
                    if fits { label } else { "" },
                    ((from + to) / 2.0, top + 10.0),
                    HPos::Center,
                    Colour::Grey,
                    12.0,
                )
            }
            _ => Ok(()),
        }
    }

    /// Each beside its point, on whichever side is free. One that would cover an earlier one is left out.
    fn point_labels(&self, chart: &Chart) -> Drawn<B> {
        const GAP: f64 = 8.0;
        const LINE: f64 = 13.0;
        let mut taken: Vec<(Point, f64)> = Vec::new();
        for mark in &chart.marks {
            let Mark::Label { x, y, label } = mark else { continue };
            let ((x, y), width) = (self.frame.place((*x, *y)), text_width(label));
            let is_free = |&left: &f64| {
                let covers = |&((other, level), length): &(Point, f64)| {
                    (level - y).abs() < LINE && left < other + length && other < left + width
                };
                left + width <= self.view.width && left >= self.frame.x.pixels.0 && !taken.iter().any(covers)
            };
            if let Some(left) =
                [x + GAP, x - GAP - width].into_iter().find(is_free).filter(|_| self.frame.contains((x, y)))
            {
                self.text(label, (left, y), HPos::Left, Colour::Ink, 12.0)?;
                taken.push(((left, y), width));
            }
        }
        Ok(())
    }

    fn label(&self, chart: &Chart, text: &str, places: &[Point]) -> Drawn<B> {
        let fits = |&(x, y): &Point| self.frame.contains((x, y)) && x + text_width(text) <= self.view.width;
        let inside: Vec<Point> = places.iter().copied().filter(fits).collect();
        let curves = visible(chart, &self.view.hidden)
            .filter(|series| !matches!(series.style, Style::Dots | Style::Crosses));
        let traces: Vec<_> = curves.map(|series| self.trace(series, series.points.iter().copied())).collect();
        self.text(
            text,
            label::clearest(text, &inside, &traces).unwrap_or(places[0]),
            HPos::Left,
            Colour::Grey,
            12.0,
        )
    }

    /// Pixels along a series or one edge of its band, with the corners of any steps.
    fn trace(&self, series: &Series, points: impl Iterator<Item = Point>) -> Vec<Point> {
        let mut trace: Vec<Point> = Vec::new();
        for (x, y) in points.map(|point| self.frame.place(point)) {
            trace.extend(trace.last().filter(|_| series.style == Style::Steps).map(|last| (x, last.1)));
            trace.push((x.clamp(-1e9, 1e9), y));
        }
        trace
    }

    fn band(&self, series: &Series) -> Drawn<B> {
        let limits = || {
            series
                .points
                .iter()
                .zip(&series.band)
                .filter(|(point, band)| !(point.0 + band.0.min(0.0) + band.1.max(0.0)).is_nan())
        };
        let colour = self.colour(series.colour);
        if matches!(series.style, Style::Dots | Style::Crosses | Style::Bars) {
            return limits().try_for_each(|(&(x, _), &(low, high))| {
                self.line(&[(x, low), (x, high)].map(|end| self.frame.place(end)), colour, 1.0, false)
            });
        }
        let lower = self.trace(series, limits().map(|(point, band)| (point.0, band.0)));
        let upper = self.trace(series, limits().map(|(point, band)| (point.0, band.1)));
        let inside = |(x, y): Point| self.device((self.frame.x.clamp(x), self.frame.y.clamp(y)));
        let outline: Vec<_> = lower
            .into_iter()
            .chain(upper.into_iter().rev())
            .filter(|point| !point.1.is_nan())
            .map(inside)
            .collect();
        if outline.is_empty() {
            Ok(())
        } else {
            self.area.draw(&Polygon::new(outline, colour.mix(0.16).filled()))
        }
    }

    fn series(&self, series: &Series) -> Drawn<B> {
        let (trace, colour) = (self.trace(series, series.points.iter().copied()), self.colour(series.colour));
        match series.style {
            Style::Line | Style::Steps => self.line(&trace, colour, 2.0, false),
            Style::Dashed => self.line(&trace, colour, 1.5, true),
            Style::Dots | Style::Crosses => {
                let size = if trace.len() > 300 { 2.0 } else { 3.5 };
                trace
                    .into_iter()
                    .filter(|&point| self.frame.contains(point))
                    .try_for_each(|point| self.symbol(point, series, size))
            }
            Style::Bars | Style::Rows => {
                let (Frame { x, y, .. }, half) = (&self.frame, 0.4 * bar_spacing(series));
                series.points.iter().filter(|point| point.1.is_finite()).try_for_each(|&(across, up)| {
                    let corners = match series.style {
                        Style::Rows => [(0.0, up + 0.35), (across, up - 0.35)],
                        _ => [(across - half, up), (across + half, 0.0)],
                    };
                    let corners =
                        corners.map(|(a, b)| self.device((x.clamp(x.pixel(a)), y.clamp(y.pixel(b)))));
                    self.area.draw(&Rectangle::new(corners, colour.mix(0.7).filled()))
                })
            }
        }
    }

    fn symbol(&self, (x, y): Point, series: &Series, size: f64) -> Drawn<B> {
        let colour = self.colour(series.colour);
        if series.style == Style::Dots {
            return self.area.draw(&Circle::new(
                self.device((x, y)),
                self.length(size),
                colour.mix(0.8).filled(),
            ));
        }
        let reach = size + 0.5;
        [reach, -reach].into_iter().try_for_each(|tilt| {
            self.stroke(&[(x - reach, y - tilt), (x + reach, y + tilt)], colour, size / 2.0, false)
        })
    }

    /// The parts of a line that lie in the frame.
    fn line(&self, trace: &[Point], colour: RGBColor, width: f64, is_dashed: bool) -> Drawn<B> {
        let mut runs: Vec<Vec<Point>> = Vec::new();
        for (from, to) in trace.windows(2).filter_map(|pair| self.clipped(pair[0], pair[1])) {
            match runs.last_mut().filter(|run| run.last() == Some(&from)) {
                Some(run) => run.push(to),
                None => runs.push(vec![from, to]),
            }
        }
        runs.iter().try_for_each(|run| self.stroke(run, colour, width, is_dashed))
    }

    /// Liang and Barsky's clipping of a segment.
    fn clipped(&self, from: Point, to: Point) -> Option<(Point, Point)> {
        let (mut enter, mut leave) = (0.0_f64, 1.0_f64);
        let ((left, right), (bottom, top)) = (self.frame.x.pixels, self.frame.y.pixels);
        for (start, change, low, high) in
            [(from.0, to.0 - from.0, left, right), (from.1, to.1 - from.1, top, bottom)]
        {
            let (a, b) = ((low - 0.5 - start) / change, (high + 0.5 - start) / change);
            (enter, leave) =
                (enter.max(a.min(b)), if change.is_finite() { leave.min(a.max(b)) } else { -1.0 });
        }
        let along = |share: f64| {
            if share == 1.0 {
                to
            } else {
                (from.0 + share * (to.0 - from.0), from.1 + share * (to.1 - from.1))
            }
        };
        (enter <= leave).then(|| (along(enter), along(leave)))
    }

    fn stroke(&self, points: &[Point], colour: RGBColor, width: f64, is_dashed: bool) -> Drawn<B> {
        let mut points: Vec<_> = points.iter().map(|&point| self.device(point)).collect();
        points.dedup();
        let style = colour.stroke_width(self.length(width));
        if is_dashed {
            self.area.draw(&DashedPathElement::new(points, self.length(5.0), self.length(4.0), style))
        } else {
            self.area.draw(&PathElement::new(points, style))
        }
    }

    fn text(&self, text: &str, at: Point, side: HPos, colour: Colour, size: f64) -> Drawn<B> {
        let font = ("sans-serif", size * self.view.scale * self.view.text_scale).into_font();
        let style = font.color(&self.colour(colour)).pos(Pos::new(side, VPos::Center));
        self.area.draw_text(&text.replace(char::is_control, " "), &style, self.device(at))
    }

    fn colour(&self, colour: Colour) -> RGBColor {
        rgb(code(colour, self.view.is_dark))
    }

    fn device(&self, (x, y): Point) -> (i32, i32) {
        ((x * self.view.scale).round() as i32, (y * self.view.scale).round() as i32)
    }

    fn length(&self, pixels: f64) -> u32 {
        ((pixels * self.view.scale).round() as u32).max(1)
    }
}
