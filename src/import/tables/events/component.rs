//! Narrowing a log to one component or failure mode.

use super::orders::Orders;
use crate::import::import_log::{ImportLog, Obstacle, ReadResult, Reason, Remedy, listed, quoted};
use crate::import::options::{Code, Role, typed};

/// Leaves out the events of other components, and returns the name of the one that the user chose. A PM that
/// names no component is on the whole unit, and stays.
pub fn narrow(orders: &mut Orders, import_log: &mut ImportLog) -> ReadResult<Option<String>> {
    let Some(name) = typed(&orders.options.component) else { return Ok(None) };
    let Some(chosen) = orders.components.find(name) else {
        return Err(match &orders.components.spellings[..] {
            [] => Obstacle::question(
                format!("no column of components could hold {}", quoted(name)),
                Remedy::Column(Role::Component),
            ),
            known => Obstacle::question(
                format!("there is no component {} among {}", quoted(name), listed(known)),
                Remedy::Component,
            ),
        });
    };
    let mut unnamed = 0;
    for order in orders.list.iter_mut().filter(|order| order.is_event()) {
        unnamed += usize::from(order.code == Code::Cm && order.detail.component.is_none());
        if order.detail.component.map_or(order.code == Code::Cm, |own| own != chosen) {
            order.leave_out(Reason::NotSelected, import_log);
        }
    }
    if unnamed > 0 {
        let text = format!(
            "failures that name no component ({unnamed}) are left out, so {} may fail more often than is shown",
            quoted(name)
        );
        import_log.assume(text, Remedy::Component);
    }
    Ok(Some(orders.components.spellings[chosen as usize].into()))
}
