//! The terms of the trade, with their French names, and the sources of the methods.

use super::screen::{Screen, Text};
use super::words::strong;

pub struct Term {
    /// The name, then other spellings, as they stand in sentences.
    pub spellings: &'static [&'static str],
    pub french: &'static str,
    pub meaning: &'static str,
}

macro_rules! terms {
    ($($($spelling:literal)|+, $french:literal, $meaning:literal;)*) => {
        &[$(Term { spellings: &[$($spelling),+], french: $french, meaning: $meaning }),*]
    };
}

pub const TERMS: &[Term] = terms! {
    "95% interval" | "95% intervals", "intervalle de confiance", "A range made by a method that catches the true value 19 times in 20. A wide one means that the records say little.";
    "AIC", "critère d'Akaike", "A score for a model: how badly it fits, plus a charge for each parameter. Lower is better, and only differences on the same records mean anything.";
    "ARA" | "ARA1" | "ARA∞", "réduction arithmétique de l'âge", "A maintenance that removes a share of age: of the age gained since the last maintenance (ARA1), or of all of it (ARA∞).";
    "ARI" | "ARI1" | "ARI∞", "réduction arithmétique de l'intensité", "A maintenance that removes a share of the failure rate itself, while age runs on.";
    "Arrhenius", "loi d'Arrhenius", "The rule by which heat shortens life when failure comes from a chemical process. Its activation energy, often 0.3 to 1.5 eV, says how strongly.";
    "as bad as old" | "as worn as before", "maintenance minimale (ABAO)", "The unit works again, but is as worn as it was just before.";
    "as good as new", "maintenance parfaite (AGAN)", "The unit behaves like a new one after the maintenance.";
    "availability", "disponibilité", "The share of the time watched in which a unit was not down because of a failure.";
    "B-life" | "B10", "durée de vie B10", "The age by which a given percentage of parts have failed: 10% for B10, 1% for B1.";
    "bathtub", "courbe en baignoire", "A failure rate that falls at first, stays low, and then rises with wear.";
    "bootstrap", "bootstrap, rééchantillonnage", "Measuring uncertainty by simulating many sets of records like yours, and repeating the analysis on each.";
    "Brown-Proschan", "modèle de Brown-Proschan", "Each maintenance either renews the unit or does nothing, by chance, and nobody records which.";
    "burn-in", "période de jeunesse, déverminage", "The first part of life, when faults of making and fitting show up and the failure rate falls.";
    "censored" | "censoring", "censure", "Watched up to some age with no failure yet. Such a record still counts: the life is at least that long.";
    "characteristic life", "durée de vie caractéristique", "The age by which 63% of parts have failed, under a Weibull law.";
    "CM", "maintenance corrective (MC)", "Corrective maintenance: the repair that follows a failure.";
    "competing risks", "risques concurrents", "Two events race, such as a failure and a PM prompted by wear, and only the first is seen.";
    "copula", "copule", "A way to tie two random times together without changing the law of either.";
    "covariate" | "covariates", "covariable", "Something known about a unit, such as its maker or load, that may change how often it fails.";
    "Crow-AMSAA", "modèle de Crow-AMSAA", "Failures so far as a power of time. A shape above 1 means that they come ever faster; below 1, that they become rarer.";
    "efficiency", "efficacité de la maintenance", "How much a maintenance undoes, from 0% (nothing) to 100% (all that it can reach).";
    "failure rate" | "hazard" | "intensity", "taux de défaillance, intensité", "How many failures to expect per unit of time, right now, given the unit's age and history.";
    "hazard ratio", "rapport de risques", "The factor by which a covariate multiplies the failure rate at any given age.";
    "identified", "identifiable", "A parameter is not identified when all its values explain the records equally well.";
    "intrinsic rates", "taux intrinsèques", "The rates at which parts would degrade if nobody inspected and replaced them.";
    "inverse power", "loi de puissance inverse", "The rule by which load shortens life: with a power of 3, twice the load gives an eighth of the life.";
    "Kaplan-Meier", "estimateur de Kaplan-Meier", "The share surviving at each age, worked out with no model from records that include unfinished lives.";
    "late entry", "troncature à gauche", "A part that was already in service when the records began. Others like it that failed earlier are missing, which the fit must allow for.";
    "likelihood" | "log-likelihood", "vraisemblance", "How probable the records are under a model. Fitting picks the parameters that make it highest.";
    "mean cumulative function", "fonction moyenne cumulée", "The average number of failures that a unit has had by each age.";
    "mean time to failure", "durée moyenne avant défaillance (MTTF)", "The average wait for the next failure.";
    "median-rank regression", "régression sur les rangs médians", "A Weibull fit made by drawing a line through the probability plot. It gives no interval, and makes little use of parts still running.";
    "MTBF", "temps moyen entre défaillances", "Mean time between failures: the time that units ran, over their number of failures.";
    "MTTR", "temps moyen de réparation", "Mean time to repair: how long a failure keeps a unit down, on average.";
    "out of tolerance", "hors tolérance", "Still working, but degraded enough for an inspection to reject the part.";
    "p-value" | "p-values", "p-valeur", "The chance of a pattern this marked if the tested claim were true. Under 0.05 is the usual sign that it is not.";
    "P-F interval", "intervalle P-F", "The time from when a defect can first be found (P) to the failure that it leads to (F).";
    "phi", "fonction phi", "The chance that the next maintenance is a PM and not a failure, given that neither has come yet.";
    "PM", "maintenance préventive (MP)", "Preventive maintenance: work on a unit that has not failed.";
    "prediction band", "intervalle de prévision", "A range for what will happen, which allows both for chance and for doubt about the model's parameters.";
    "quasi-renewal", "quasi-renouvellement", "Each repair gives a fresh life, but one shorter than the last by a fixed ratio.";
    "reliability", "fiabilité", "The chance of getting through a stated time with no failure.";
    "standard error", "erreur type", "The typical distance between an estimate and the truth.";
    "Turnbull", "estimateur de Turnbull", "The share of parts still working at each age, with no law assumed, when failures are only found at inspections.";
    "useful life", "période de vie utile", "The part of life, between burn-in and wear, when the failure rate is lowest.";
    "virtual age", "âge virtuel", "The age that a unit behaves as: its true age, less what maintenance has undone.";
    "Weibull", "loi de Weibull", "A failure rate that is a power of age. A shape above 1 means wear; below 1, early failures; 1, pure chance.";
};

/// The manual's list.
pub fn sources() -> impl Iterator<Item = &'static str> {
    include_str!("../../docs/sources.md").lines().filter_map(|line| line.strip_prefix("- "))
}

/// The pieces of a text, with the index of the term for the first mention of each.
pub fn mentions(text: &str) -> Vec<(&str, Option<usize>)> {
    let is_word_edge = |letter: Option<char>| {
        letter.is_none_or(|letter| !letter.is_alphanumeric() && !"-_=∞".contains(letter))
    };
    let (mut pieces, mut seen, mut plain_from) = (Vec::new(), Vec::new(), 0);
    for (start, _) in
        text.char_indices().filter(|&(start, _)| is_word_edge(text[..start].chars().next_back()))
    {
        let is_here = |spelling: &str| {
            let found = text.get(start..start + spelling.len());
            let is_lower = !spelling.contains(char::is_uppercase);
            found.is_some_and(|found| found == spelling || (is_lower && found.eq_ignore_ascii_case(spelling)))
                && is_word_edge(text[start + spelling.len()..].chars().next())
        };
        let spellings = TERMS
            .iter()
            .enumerate()
            .flat_map(|(index, term)| term.spellings.iter().map(move |spelling| (index, *spelling)));
        let longest =
            spellings.filter(|(_, spelling)| is_here(spelling)).max_by_key(|(_, spelling)| spelling.len());
        if let Some((index, spelling)) =
            longest.filter(|(index, _)| start >= plain_from && !seen.contains(index))
        {
            pieces.extend([
                (&text[plain_from..start], None),
                (&text[start..start + spelling.len()], Some(index)),
            ]);
            seen.push(index);
            plain_from = start + spelling.len();
        }
    }
    pieces.push((&text[plain_from..], None));
    pieces
}

pub fn screen() -> Screen {
    let mut screen = Screen::new("Glossary");
    screen.answer = "The terms that Wearline uses, with their French names.".into();
    let entry = |term: &Term| {
        format!(
            "{} ({}). {}",
            strong(super::words::capitalised(term.spellings[0])),
            term.french,
            term.meaning
        )
    };
    screen.add(Text::new("Terms", TERMS.iter().map(entry).collect()));
    screen.add(Text::new("Sources", sources().map(String::from).collect()));
    screen
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_longest_whole_word_is_marked_once() {
        let text = "Hazard ratio of a PM, not PM01 or graphic é; PM again";
        let marked: Vec<&str> =
            mentions(text).into_iter().filter_map(|(piece, term)| term.map(|_| piece)).collect();
        assert_eq!(marked, ["Hazard ratio", "PM"]);
        assert_eq!(mentions(text).into_iter().map(|(piece, _)| piece).collect::<String>(), text);
    }
}
