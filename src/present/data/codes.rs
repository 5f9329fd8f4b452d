//! The controls that give the values of the event or status column their meanings.

use super::controls::{Controls, path};
use super::{rows, wording};
use crate::import::import_log::CodeUse;
use crate::import::{Code, TableKind};
use crate::present::prelude::*;

/// So many codes that begin alike get a control for them all.
const FEWEST_IN_FAMILY: usize = 3;

fn meaning(value: &str, code: Code, pm_kind: Option<&str>) -> [Edit; 2] {
    [Edit::set(path("codes").join(value), code), Edit::set(path("pm_kinds").join(value), pm_kind)]
}

/// Such as "fault_" of "fault_pitch".
fn stem(value: &str) -> Option<&str> {
    value.find(['_', '-', ' ', '.', '/']).filter(|&end| end > 0).map(|end| &value[..=end])
}

impl Controls<'_> {
    /// The commonest first.
    pub fn codes(&self) -> Vec<Control> {
        let mut uses: Vec<&CodeUse> = self.reading.import_log.codes.iter().collect();
        uses.sort_by_key(|used| std::cmp::Reverse(used.rows));
        let mut controls: Vec<Control> = Vec::new();
        for used in &uses {
            let family: Vec<&CodeUse> = uses
                .iter()
                .copied()
                .filter(|other| stem(&other.value).is_some() && stem(&other.value) == stem(&used.value))
                .collect();
            let own = stem(&used.value)
                .filter(|_| family.len() >= FEWEST_IN_FAMILY)
                .map(|stem| self.code(format!("All that begin {stem}"), &family));
            let label = if used.value.is_empty() { "(empty)" } else { &used.value };
            for control in own.into_iter().chain([self.code(label.into(), &[used])]) {
                if controls.iter().all(|known| known.label != control.label) {
                    controls.push(control);
                }
            }
        }
        let open: Vec<_> = uses.iter().filter(|used| used.code.is_none()).collect();
        if !open.is_empty() && open.len() < uses.len() {
            let edits = open.iter().flat_map(|used| meaning(&used.value, Code::Skip, None)).collect();
            controls.push(Control::button("Leave out the other codes", Action::Edit(edits)));
        }
        if self.options.code_patterns.is_some() {
            controls.push(self.code_patterns());
        }
        controls
    }

    pub fn code_patterns(&self) -> Control {
        let patterns = Control::text(
            "Patterns",
            path("code_patterns"),
            self.options.code_patterns.as_deref(),
            "fault_*=CM; *=skip",
        );
        patterns.hint("For the codes that you have not set one by one. A star stands for any letters.")
    }

    /// One control for all these values.
    fn code(&self, label: String, uses: &[&CodeUse]) -> Control {
        let kind = self.reading.layout().kind;
        let codes: &[Code] = match kind {
            TableKind::Events => &[Code::Cm, Code::Pm, Code::End, Code::Start, Code::Skip],
            _ => &[Code::Cm, Code::End, Code::Skip],
        };
        // A part removed for PM was still running.
        let shown = |used: &CodeUse| {
            used.code
                .map(|code| (if codes.contains(&code) { code } else { Code::End }, used.pm_kind.is_some()))
        };
        let current = shown(uses[0]).filter(|_| uses.iter().all(|used| shown(used) == shown(uses[0])));
        let choice = |name: &'static str, code: Code, is_own_kind: bool| {
            let edits = uses.iter().flat_map(|used| {
                meaning(
                    &used.value,
                    code,
                    is_own_kind.then(|| used.pm_kind.as_deref().unwrap_or(&used.value)),
                )
            });
            (name, edits.collect::<Vec<_>>(), current == Some((code, is_own_kind)))
        };
        let unset = current.is_none().then(|| ("Choose…", Vec::new(), true));
        let plain = codes.iter().map(|&code| choice(wording::outcome(code, kind), code, false));
        let own_kind = (kind == TableKind::Events).then(|| choice("A kind of PM of its own", Code::Pm, true));
        let count = words::count(uses.iter().map(|used| used.rows).sum::<usize>(), "row");
        let hint = match rows::descriptions(self.reading, &uses[0].examples) {
            descriptions if descriptions.is_empty() || uses.len() > 1 => count,
            descriptions => format!("{count}: {}", descriptions.join(", ")),
        };
        Control::choose(label, unset.into_iter().chain(plain).chain(own_kind)).hint(hint)
    }
}
