//! Who is at risk at each age, and the product-limit (Kaplan-Meier) estimate that follows.

/// A time for which one subject, or several alike, are watched. `subject` is handed back with each of its steps.
#[derive(Clone, Copy, Debug)]
pub struct Spell<T> {
    pub subject: T,
    /// For a late entry, the age after which it is at risk.
    pub entry: Option<f64>,
    pub exit: f64,
    /// False if it is censored.
    pub ends_in_event: bool,
    pub count: f64,
}

impl<T> Spell<T> {
    /// One subject, watched from new.
    pub fn new(subject: T, exit: f64, ends_in_event: bool) -> Self {
        Self { subject, entry: None, exit, ends_in_event, count: 1.0 }
    }
}

/// In the order taken at one age: a subject is at risk of an event at its exit, and not of one at its entry.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Change {
    /// An event after which the subject stays at risk.
    Recurrence,
    /// An event that ends the spell.
    Event,
    Entry,
    Censoring,
}

#[derive(Clone, Copy, Debug)]
pub struct Step<T> {
    pub subject: T,
    pub time: f64,
    pub change: Change,
    pub count: f64,
    /// Just before the step. Steps at one age are taken one after another.
    pub at_risk: f64,
    /// The product-limit estimate of the chance of no [`Change::Event`], just after the step.
    pub survival: f64,
}

pub struct RiskSet<T> {
    from_new: f64,
    /// In no order, and with their last two fields still to be worked out.
    steps: Vec<Step<T>>,
}

impl<T: Copy> RiskSet<T> {
    pub fn new(spells: impl IntoIterator<Item = Spell<T>>) -> Self {
        let spells = spells.into_iter();
        let mut set = Self { from_new: 0.0, steps: Vec::with_capacity(spells.size_hint().0) };
        for Spell { subject, entry, exit, ends_in_event, count } in spells {
            match entry {
                Some(time) => set.add(subject, time, Change::Entry, count),
                None => set.from_new += count,
            }
            set.add(subject, exit, if ends_in_event { Change::Event } else { Change::Censoring }, count);
        }
        set
    }

    pub fn add_recurrence(&mut self, subject: T, time: f64) {
        self.add(subject, time, Change::Recurrence, 1.0);
    }

    fn add(&mut self, subject: T, time: f64, change: Change, count: f64) {
        self.steps.push(Step { subject, time, change, count, at_risk: 0.0, survival: 1.0 });
    }

    /// By rising age.
    pub fn steps(self) -> Vec<Step<T>> {
        let Self { from_new: mut at_risk, mut steps } = self;
        steps.sort_by(|a, b| a.time.total_cmp(&b.time).then(a.change.cmp(&b.change)));
        let mut survival = 1.0;
        for step in &mut steps {
            if step.change == Change::Event {
                survival *= 1.0 - step.count / at_risk;
            }
            (step.at_risk, step.survival) = (at_risk, survival);
            match step.change {
                Change::Recurrence => {}
                Change::Entry => at_risk += step.count,
                Change::Event | Change::Censoring => at_risk -= step.count,
            }
        }
        steps
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn late_entries_ties_and_counts_by_hand() {
        let mut set = RiskSet::new([
            Spell { entry: Some(2.0), count: 3.0, ..Spell::new('D', 9.0, false) },
            Spell::new('B', 2.0, false),
            Spell { count: 2.0, ..Spell::new('A', 2.0, true) },
            Spell::new('C', 5.0, true),
        ]);
        set.add_recurrence('D', 4.0);
        // At age 2, two of A, B and C's four fail, and D is not yet at risk. At age 5, one of C and D's four does.
        let events = set.steps().into_iter().filter(|step| step.change <= Change::Event);
        let found: Vec<_> = events.map(|step| (step.subject, step.at_risk, step.survival)).collect();
        assert_eq!(found, [('A', 4.0, 0.5), ('D', 4.0, 0.5), ('C', 4.0, 0.375)]);
    }
}
