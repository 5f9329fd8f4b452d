//! The chance that a position has no failure over a service life.

use super::Fleet;

impl Fleet {
    /// With a look every `period`, if there is one, at which parts are replaced from the grade `rejected` on.
    pub fn reliability(&self, period: Option<f64>, rejected: usize, service_life: f64) -> f64 {
        let ladder = &self.ladder;
        let Some(period) = period.filter(|period| *period < service_life) else {
            return self.mean(|pace| ladder.survival(0, pace * service_life));
        };
        let looks = (service_life / period + 1e-9).floor();
        self.mean(|pace| {
            let between: Vec<_> = (0..rejected).map(|from| ladder.chances(from, pace * period)).collect();
            let mut law = vec![0.0; rejected];
            law[0] = 1.0;
            for _ in 0..looks as usize {
                let mut next = vec![0.0; rejected];
                for (mass, chances) in law.iter().zip(&between) {
                    for (to, chance) in chances[..ladder.failed()].iter().enumerate() {
                        next[if to < rejected { to } else { 0 }] += mass * chance;
                    }
                }
                law = next;
            }
            let rest = pace * (service_life - looks * period).max(0.0);
            law.iter().enumerate().map(|(from, mass)| mass * ladder.survival(from, rest)).sum()
        })
    }
}
