//! Numbering the different texts of a column, with nothing allocated for a text seen before.

use std::collections::HashMap;

#[derive(Default)]
pub struct Names<'a> {
    /// Each name as it was first written.
    pub spellings: Vec<&'a str>,
    /// Other spellings, each with the position of the name that it was taken for.
    pub variants: Vec<(&'a str, u32)>,
    exact: HashMap<&'a str, u32>,
    /// `None` when only the very same text is the same name.
    loose: Option<HashMap<String, u32>>,
    /// Rows of one unit mostly come together.
    last: Option<(&'a str, u32)>,
}

impl<'a> Names<'a> {
    /// Unless `exact`, letter case and the number of spaces do not count.
    pub fn new(exact: bool) -> Self {
        Self { loose: (!exact).then(HashMap::new), ..Self::default() }
    }

    pub fn position(&mut self, name: &'a str) -> u32 {
        let known = self.last.filter(|last| last.0 == name).map(|last| last.1);
        let position = known.or_else(|| self.exact.get(name).copied()).unwrap_or_else(|| self.add(name));
        self.last = Some((name, position));
        position
    }

    /// Without adding the name if it is new.
    pub fn find(&self, name: &str) -> Option<u32> {
        self.exact.get(name).or_else(|| self.loose.as_ref()?.get(&loosened(name))).copied()
    }

    fn add(&mut self, name: &'a str) -> u32 {
        let next = self.spellings.len() as u32;
        let position = self.loose.as_mut().map_or(next, |loose| *loose.entry(loosened(name)).or_insert(next));
        if position == next {
            self.spellings.push(name);
        } else {
            self.variants.push((name, position));
        }
        self.exact.insert(name, position);
        position
    }
}

fn loosened(name: &str) -> String {
    let key = name.to_lowercase();
    if key.contains("  ") { key.split_whitespace().collect::<Vec<_>>().join(" ") } else { key }
}
