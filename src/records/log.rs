//! Maintenance histories of a fleet of repairable units.

use super::{Maintenance, Span, Unit, Window};
use crate::error::{Result, refusal, require};

/// A column that describes units: one value per unit, `None` where it is blank.
#[derive(Clone, Debug, PartialEq)]
pub struct Attribute {
    pub name: String,
    pub values: AttributeValues,
}

#[derive(Clone, Debug, PartialEq)]
pub enum AttributeValues {
    Numbers(Vec<Option<f64>>),
    Text(Vec<Option<String>>),
}

impl AttributeValues {
    pub(super) fn len(&self) -> usize {
        match self {
            Self::Numbers(values) => values.len(),
            Self::Text(values) => values.len(),
        }
    }

    pub(super) fn select(&self, units: &[usize]) -> Self {
        match self {
            Self::Numbers(values) => Self::Numbers(units.iter().map(|&unit| values[unit]).collect()),
            Self::Text(values) => Self::Text(units.iter().map(|&unit| values[unit].clone()).collect()),
        }
    }
}

/// How downtime relates to the times of the records.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum DowntimeClock {
    /// Time goes on while a unit is down, as on a calendar.
    #[default]
    Runs,
    /// Times are running time, and downtime is in the same unit.
    Stops,
    /// Times are a distance or a number of cycles, and downtime is in hours.
    Apart,
}

/// What a log says beyond its units' histories.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Context {
    /// Of a dated log.
    pub window: Option<Window>,
    /// Times count from when the records began, and not from when the units were new.
    pub lacks_ages: bool,
    /// Units that had no event are missing.
    pub lacks_quiet_units: bool,
    /// The rows of failures whose stoppage seems never to have been closed.
    pub unclosed_failures: usize,
    /// Components or failure modes, even those that the log was not narrowed to.
    pub components: Vec<String>,
    /// The component whose events alone are kept.
    pub narrowed_to: Option<String>,
    pub pm_kinds: Vec<String>,
    pub downtime_clock: DowntimeClock,
}

#[derive(Clone, Debug, PartialEq)]
pub struct EventLog {
    units: Vec<Unit>,
    attributes: Vec<Attribute>,
    context: Context,
}

impl EventLog {
    pub fn new(units: Vec<Unit>, attributes: Vec<Attribute>) -> Result<Self> {
        require!(!units.is_empty(), "the table has no unit");
        for Attribute { name, values } in &attributes {
            require!(values.len() == units.len(), "column {name} needs one value per unit");
        }
        Ok(Self { units, attributes, context: Context::default() })
    }

    pub fn in_context(self, context: Context) -> Result<Self> {
        let is_dated = context.window.as_ref().is_none_or(|window| window.origins.len() == self.units.len());
        require!(is_dated, "a dated log needs one date per unit");
        Ok(Self { context, ..self })
    }

    pub fn context(&self) -> &Context {
        &self.context
    }

    pub fn window(&self) -> Option<&Window> {
        self.context.window.as_ref()
    }

    pub fn knows_ages(&self) -> bool {
        !self.context.lacks_ages
    }

    pub fn units(&self) -> &[Unit] {
        &self.units
    }

    pub fn attributes(&self) -> &[Attribute] {
        &self.attributes
    }

    pub fn count(&self, kind: Maintenance) -> usize {
        self.units.iter().map(|unit| unit.times(kind).count()).sum()
    }

    /// How many PM there are of each kind, and last of no kind if there are any.
    pub fn pm_by_kind(&self) -> Vec<(Option<u16>, usize)> {
        let kinds = (0..=u16::MAX).take(self.context.pm_kinds.len()).map(Some).chain([None]);
        let counted =
            kinds.map(|kind| (kind, self.units.iter().map(|unit| unit.pm_times(kind).count()).sum()));
        counted.filter(|&(kind, count)| kind.is_some() || count > 0).collect()
    }

    /// In the same order; none unless there are several.
    pub fn pm_kind_names(&self) -> Vec<String> {
        let name = |(kind, _): (Option<u16>, usize)| {
            kind.map_or("other".into(), |kind| self.context.pm_kinds[usize::from(kind)].clone())
        };
        let names: Vec<String> = if self.context.pm_kinds.is_empty() {
            Vec::new()
        } else {
            self.pm_by_kind().into_iter().map(name).collect()
        };
        if names.len() > 1 { names } else { Vec::new() }
    }

    /// The step to which nine failure times in ten are rounded: a week or a day if the log has dates, else a power of ten.
    pub fn grain(&self) -> Option<f64> {
        let pairs = self.units.iter().flat_map(|unit| unit.events().windows(2));
        let gaps: Vec<f64> = pairs
            .filter(|pair| pair[1].kind == Maintenance::Cm)
            .map(|pair| pair[1].time - pair[0].time)
            .filter(|&gap| gap > 0.0)
            .collect();
        let steps = match self.window() {
            Some(window) => vec![7.0 / window.days_per_unit, 1.0 / window.days_per_unit],
            None => (-6..=6).rev().map(|power| 10_f64.powi(power)).collect(),
        };
        steps.into_iter().find(|step| {
            let multiples = gaps
                .iter()
                .map(|gap| gap / step)
                .filter(|count| *count > 0.5 && (count - count.round()).abs() < 1e-6);
            gaps.len() >= 3 && multiples.count() as f64 >= 0.9 * gaps.len() as f64
        })
    }

    /// Time watched, summed over units.
    pub fn exposure(&self) -> f64 {
        self.units.iter().map(|unit| unit.end() - unit.start()).sum()
    }

    /// The watch of the unit at this position, less the times when nothing was being logged.
    pub fn watched_spans(&self, unit: usize) -> impl Iterator<Item = Span> {
        let silences = self.window().into_iter().flat_map(move |window| {
            window
                .silences
                .iter()
                .flat_map(move |span| [window.time(unit, span.from), window.time(unit, span.to)])
        });
        let mut edges = [f64::NEG_INFINITY].into_iter().chain(silences).chain([f64::INFINITY]);
        let logged = std::iter::from_fn(move || Some(Span { from: edges.next()?, to: edges.next()? }));
        logged.filter_map(move |span| span.within(self.units[unit].watch()))
    }

    /// The greatest age at which a unit was watched.
    pub fn span(&self) -> f64 {
        self.units.iter().map(Unit::end).fold(0.0, f64::max)
    }

    pub fn position(&self, name: &str) -> Result<usize> {
        let position = self.units.iter().position(|unit| unit.name() == name);
        position.ok_or_else(|| refusal!("there is no unit named \"{name}\""))
    }

    /// The units at these positions, with their attributes.
    pub fn select(&self, positions: &[usize]) -> Result<Self> {
        let attributes = self.attributes.iter().map(|attribute| Attribute {
            name: attribute.name.clone(),
            values: attribute.values.select(positions),
        });
        let mut context = self.context.clone();
        if let Some(window) = &mut context.window {
            window.origins = positions.iter().map(|&unit| window.origins[unit]).collect();
        }
        let units = positions.iter().map(|&unit| self.units[unit].clone()).collect();
        Self::new(units, attributes.collect())?.in_context(context)
    }

    /// The same fleet with other histories, given in the same order.
    pub fn with_units(&self, units: Vec<Unit>) -> Result<Self> {
        Self::new(units, self.attributes.clone())?.in_context(self.context.clone())
    }
}
