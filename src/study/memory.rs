//! A small store that forgets what was used longest ago.

pub struct Memory<T> {
    capacity: usize,
    /// The most recently used last.
    entries: Vec<(String, T)>,
}

impl<T> Memory<T> {
    pub fn new(capacity: usize) -> Self {
        Self { capacity, entries: Vec::new() }
    }

    pub fn take(&mut self, key: &str) -> Option<T> {
        let index = self.entries.iter().rposition(|(known, _)| known == key)?;
        Some(self.entries.remove(index).1)
    }

    pub fn get(&mut self, key: &str) -> Option<&T> {
        let value = self.take(key)?;
        self.put(key.into(), value);
        self.entries.last().map(|(_, value)| value)
    }

    pub fn put(&mut self, key: String, value: T) {
        if self.entries.len() == self.capacity {
            self.entries.remove(0);
        }
        self.entries.push((key, value));
    }

    pub fn clear(&mut self) {
        self.entries.clear();
    }
}
