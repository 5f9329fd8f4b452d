//! How far an answer has come.

pub enum Stage<T> {
    /// Put off, so that what is known can be shown first.
    Pending,
    /// It rests on part of its Monte Carlo draws.
    Draft(T),
    Done(T),
}

impl<T> Stage<T> {
    pub fn latest(self) -> Option<T> {
        match self {
            Self::Pending => None,
            Self::Draft(answer) | Self::Done(answer) => Some(answer),
        }
    }

    pub fn done(self) -> Option<T> {
        if let Self::Done(answer) = self { Some(answer) } else { None }
    }
}
