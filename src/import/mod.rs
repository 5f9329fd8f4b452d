//! Bytes to a grid of cells, the grid through a mapping, and the mapping to records.
