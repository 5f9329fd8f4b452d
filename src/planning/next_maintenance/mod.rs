//! When the next maintenance comes, and of which kind.
