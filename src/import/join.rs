//! Which sheets of a source are read, and which of them is the main table.

use super::cell::{text, vocabulary};
use super::import_log::{ImportLog, Obstacle, Remedy, listed, quoted};
use super::layout::{self, Looks};
use super::options::{Options, Purpose};
use super::sheet::Sheet;
use super::source::{OpenFile, Source};

/// A sheet, or a text file, that could be read.
pub struct Member {
    /// The name that the user's choices know it by.
    pub label: String,
    pub sheet: Sheet,
    pub purpose: Purpose,
    looks: Looks,
}

/// Every sheet, with the main table first and those that are not read last.
pub fn members(source: &Source, options: &Options, import_log: &mut ImportLog) -> Vec<Member> {
    let mut members = Vec::new();
    for (position, file) in source.files.iter().enumerate() {
        let name = (source.files.len() > 1).then(|| file.name.clone());
        import_log.turn_to(Some((file.sheets[0].grid.sheet, name)));
        members.extend(of_file(source, file, position == 0, options, import_log));
    }
    import_log.turn_to(None);
    let labels = || members.iter().map(|member| &member.label);
    for name in options.tables.keys() {
        if !labels().chain(source.files.iter().map(|file| &file.name)).any(|label| text::alike(label, name)) {
            import_log.idle(
                format!("there is no table {} among {}", quoted(name), listed(labels())),
                Remedy::Tables,
            );
        }
    }
    members.sort_by_key(Member::claim);
    if matches!(members[0].purpose, Purpose::Register | Purpose::Ignore) {
        import_log.ask(Obstacle::question(
            "none of the tables is a log of failures or maintenance",
            Remedy::Tables,
        ));
    }
    members
}

impl Member {
    /// The lowest is the main table.
    fn claim(&self) -> u8 {
        let is_of_pm =
            vocabulary::mentions_maintenance(&self.label) && !vocabulary::mentions_failure(&self.label);
        match self.purpose {
            Purpose::Log if is_of_pm && !self.looks.has_codes => 1,
            Purpose::Log | Purpose::Failures => 0,
            Purpose::Pm => 2,
            Purpose::Register => 3,
            Purpose::Ignore => 4,
        }
    }

    fn likely_purpose(&self) -> Purpose {
        if self.looks.is_register { Purpose::Register } else { Purpose::Log }
    }

    /// Whether it adds to the log of another sheet, rather than copying it or summing it up.
    fn completes(&self, lead: &Self) -> bool {
        let is_register = self.looks.has_in_service || vocabulary::mentions_register(&self.label);
        let adds = if self.looks.is_register { is_register } else { self.looks.is_log && !self.copies(lead) };
        lead.looks.is_log && !self.sheet.hidden && adds
    }

    fn copies(&self, other: &Self) -> bool {
        const SAMPLE: usize = 5;
        let own = &self.sheet.grid;
        let mut last_rows = own.rows_from(own.len().saturating_sub(SAMPLE));
        last_rows.all(|row| other.sheet.grid.rows_from(0).any(|twin| twin.cells().eq(row.cells())))
    }
}

fn of_file(
    source: &Source,
    file: &OpenFile,
    is_first: bool,
    options: &Options,
    import_log: &mut ImportLog,
) -> Vec<Member> {
    let is_alone = source.files.len() == 1 && file.sheets.len() == 1;
    let chosen =
        |label: &str| options.tables.iter().find(|entry| text::alike(entry.0, label)).map(|entry| *entry.1);
    let mut members = Vec::new();
    for sheet in file.decoded(options, import_log) {
        let label = match file.sheets.len() {
            1 => file.name.clone(),
            _ if is_first => sheet.name.clone(),
            _ => format!("{}: {}", file.name, sheet.name),
        };
        if sheet.quirks.is_too_wide {
            import_log.assume(sheet.too_wide().0 + ", and is passed over", None);
            continue;
        }
        let looks = if is_alone { Looks::default() } else { layout::looks(&sheet.grid, &label) };
        members.push(Member { purpose: chosen(&label).unwrap_or(Purpose::Ignore), label, sheet, looks });
    }

    let wanted = options.sheet.as_deref().filter(|_| is_first);
    let named = wanted.and_then(|name| named(source, &members, name, import_log));
    let likeliest = named.map_or_else(|| likeliest(&members, &chosen), |position| vec![position]);
    let Some(&lead) = likeliest.first() else { return members };
    members[lead].purpose =
        chosen(&members[lead].label).or(chosen(&file.name)).unwrap_or(members[lead].likely_purpose());
    let open = (0..members.len()).filter(|&other| other != lead && chosen(&members[other].label).is_none());
    let (mut joinable, mut unread): (Vec<usize>, Vec<usize>) =
        open.partition(|&other| members[other].completes(&members[lead]));
    let names = |positions: &[usize]| listed(positions.iter().map(|&position| &members[position].sheet.name));
    let rivals: Vec<usize> =
        likeliest[1..].iter().copied().filter(|&other| chosen(&members[other].label).is_none()).collect();
    let proposal =
        format!("{} are read together, joined on the unit", names(&[&[lead], &joinable[..]].concat()));
    if wanted.is_some() {
        return members;
    } else if !rivals.is_empty() {
        let text = format!("the records could be in any of the sheets {}", names(&likeliest));
        let can_join = rivals.iter().all(|rival| joinable.contains(rival));
        import_log.ask(Obstacle::question(text, Remedy::Sheet).proposing(can_join.then_some(proposal)));
        joinable.retain(|_| can_join);
        unread.retain(|_| can_join);
    } else if !joinable.is_empty() {
        let finding =
            Obstacle::question(format!("there is more on the units in {}", names(&joinable)), Remedy::Tables);
        if !import_log.offer(finding, &proposal) {
            unread.append(&mut joinable);
        }
    }
    if !unread.is_empty() {
        let read = if joinable.is_empty() {
            format!("sheet {} is read, and not", names(&[lead]))
        } else {
            "nothing is read from".into()
        };
        import_log.assume(format!("{read} {}", names(&unread)), Remedy::Sheet);
    }
    for position in joinable {
        members[position].purpose = members[position].likely_purpose();
    }
    members
}

fn named(source: &Source, members: &[Member], name: &str, import_log: &mut ImportLog) -> Option<usize> {
    let exact = members.iter().position(|member| member.sheet.name == name);
    let found = exact.or(members.iter().position(|member| text::alike(&member.sheet.name, name.trim())));
    if found.is_none() {
        let others = match listed(source.sheet_names()) {
            names if names.is_empty() => "the file is not a workbook".into(),
            names => format!("the workbook has {names}"),
        };
        import_log.ask(Obstacle::question(
            format!("no sheet {} can be read: {others}", quoted(name)),
            Remedy::Sheet,
        ));
    }
    found
}

/// The positions of the sheets that look most like a table of records, among those not set aside.
fn likeliest(members: &[Member], chosen: &dyn Fn(&str) -> Option<Purpose>) -> Vec<usize> {
    let has_log = members.iter().any(|member| member.looks.is_log);
    let score = |member: &Member| {
        let is_aside = matches!(chosen(&member.label), Some(Purpose::Ignore | Purpose::Register));
        let is_beside_log = has_log && member.looks.is_register;
        (!is_aside, !is_beside_log, layout::promise(&member.sheet.grid), !member.sheet.hidden)
    };
    let scores: Vec<_> = members.iter().map(score).collect();
    (0..members.len()).filter(|&position| Some(&scores[position]) == scores.iter().max()).collect()
}
