//! Multi-state Markov degradation.
