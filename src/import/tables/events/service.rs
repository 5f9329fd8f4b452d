//! When each unit entered service, and what to do when its rows disagree with that.

use super::orders::Orders;
use crate::import::grid::{Place, Row};
use crate::import::import_log::{ImportLog, Obstacle, ReadResult, Remedy, counted, quoted};
use crate::import::options::Role;
use crate::import::tables::clock::midnight;

/// What is known of a unit beside its events.
#[derive(Clone, Copy, Default)]
pub struct Service {
    /// The moment, and the row that gave it.
    pub entered: Option<(f64, Place)>,
    pub left: Option<f64>,
    /// Its row in a register.
    pub listing: Option<Place>,
}

impl Orders<'_> {
    /// Takes the in-service date of a row. One that is unreadable or differs from another puts the unit's age in
    /// doubt, unless faulty rows are to be left out.
    pub fn date_unit(&mut self, unit: u32, row: Row, date: ReadResult<Option<f64>>) -> ReadResult<()> {
        let doubt = match (date, self.service[unit as usize].entered) {
            (Err(fault), _) => fault.within(self.table(row.place()).layout.whereabouts()),
            (Ok(Some(moment)), Some((known, first))) if midnight(moment) != midnight(known) => {
                let other = self.table(first).layout.cite_row(first);
                self.fault(
                    row.place(),
                    Role::InService,
                    format!("differs from the date in {other}, which is the same unit"),
                )
            }
            (Ok(moment), known) => {
                self.service[unit as usize].entered = known.or(moment.map(|moment| (moment, row.place())));
                return Ok(());
            }
        };
        if self.options.skip_faulty == Some(true) {
            return Err(doubt);
        }
        if self.doubts.last().is_none_or(|last| last.0 != unit) {
            self.doubts.push((unit, doubt));
        }
        Ok(())
    }
}

/// A row before its unit entered service often means that the unit was replaced and kept its name. Leaving such
/// rows out would lose failures, so the proposal is to do without those units' ages.
pub fn settle_doubts(orders: &mut Orders, import_log: &mut ImportLog) {
    let entered = |unit: u32| orders.service[unit as usize].entered.map(|entered| midnight(entered.0));
    let early = orders.kept().filter(|order| entered(order.unit).is_some_and(|entered| order.time < entered));
    let early = early.map(|order| {
        let complaint =
            format!("is before unit {} entered service", quoted(orders.names.spellings[order.unit as usize]));
        (order.unit, orders.fault(order.place, Role::Time, complaint))
    });
    let mut doubts: Vec<(u32, Obstacle)> = early.collect();
    if orders.options.skip_faulty == Some(true) {
        doubts.drain(..).for_each(|(_, fault)| import_log.fault(fault));
    }
    doubts.append(&mut orders.doubts);
    let mut units: Vec<u32> = doubts.iter().map(|doubt| doubt.0).collect();
    units.sort_unstable();
    units.dedup();
    units.iter().for_each(|&unit| orders.service[unit as usize].entered = None);
    let Orders { list, service, .. } = orders;
    list.retain(|order| {
        service[order.unit as usize].entered.is_none_or(|entered| order.time >= midnight(entered.0))
    });
    if let Some((_, first)) = doubts.first() {
        let text = format!(
            "the in-service date of {} in doubt ({})",
            counted(units.len(), "unit is", "units is"),
            first.remark.text
        );
        let rows = doubts.iter().flat_map(|(_, doubt)| doubt.remark.rows.first().copied());
        let question = Obstacle::question(text, Remedy::InServiceDoubts).citing(rows);
        import_log.ask(question.proposing(Some("such dates are not used, and every row is kept")));
    }
    if let Some(since) = orders.since {
        let is_undated = |unit: u32| orders.service[unit as usize].entered.is_none();
        if let Some(early) = orders.kept().find(|order| order.time < since && is_undated(order.unit)) {
            let fault =
                orders.fault(early.place, Role::Time, "is before the date when every unit was new".into());
            import_log.ask(fault.ask(Remedy::Since));
        }
        let service = &orders.service;
        orders.list.retain(|order| order.time >= since || service[order.unit as usize].entered.is_some());
    }
}
