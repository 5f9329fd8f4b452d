//! The name of a model of lifetimes: a law, and how the table's other columns bear on it.

use std::fmt;

use super::{Degrees, Law, Relation, Term};
use crate::error::{Result, refusal, require};
use crate::model::name::{Words, quoted};

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Structure {
    /// One law for all the parts.
    #[default]
    Pooled,
    /// One shape, and lives stretched by a factor that depends on these columns.
    Covariates(Vec<Term>),
    /// A scale and a shape for each value of this column.
    Groups(String),
    /// A scale and a shape for each way of failing that this column names. The first to strike ends the life.
    Modes(String),
}

#[derive(Clone, Debug, PartialEq)]
pub struct LifeModel {
    pub law: Law,
    pub structure: Structure,
}

impl Structure {
    /// With its terms in the order in which a name gives them.
    pub fn of_terms(mut terms: Vec<Term>) -> Self {
        terms.sort_by_key(|term| Relation::ALL.iter().position(|known| known.word() == term.relation.word()));
        if terms.is_empty() { Self::Pooled } else { Self::Covariates(terms) }
    }

    pub fn terms(&self) -> &[Term] {
        if let Self::Covariates(terms) = self { terms } else { &[] }
    }

    /// The columns by which one part differs from another.
    pub fn columns(&self) -> Vec<&str> {
        match self {
            Self::Groups(column) => vec![column],
            _ => self.terms().iter().map(|term| term.column.as_str()).collect(),
        }
    }
}

impl From<Law> for LifeModel {
    fn from(law: Law) -> Self {
        Self { law, structure: Structure::Pooled }
    }
}

impl LifeModel {
    pub fn parse(name: &str) -> Result<Self> {
        let Words { family, settings } = Words::parse(name)?;
        let law = Law::parse(&family)?;
        let degrees = settings.iter().find(|(word, _)| word == "degrees");
        let degrees = degrees.map(|(_, letter)| Degrees::parse(letter)).transpose()?;
        let (mut terms, mut structures) = (Vec::new(), Vec::new());
        for (word, value) in settings.iter().filter(|(word, _)| word != "degrees") {
            match (word.as_str(), Relation::ALL.into_iter().find(|relation| relation.word() == word)) {
                ("groups", _) => structures.push(Structure::Groups(value.clone())),
                ("modes", _) => structures.push(Structure::Modes(value.clone())),
                (_, Some(relation)) => {
                    let relation = relation.in_degrees(degrees);
                    terms.extend(value.split(',').map(|column| Term { column: column.into(), relation }));
                }
                (_, None) => {
                    return Err(refusal!(
                        "parts in a table of lifetimes are not maintained, so their model has no \"{word}\"; a law \
                         can be followed by covariates, levels, arrhenius, power, groups or modes"
                    ));
                }
            }
            require!(!value.is_empty(), "{word} needs the header of a column, as in {word}=supplier");
        }
        let has_temperature = terms.iter().any(|term| matches!(term.relation, Relation::Arrhenius(_)));
        require!(degrees.is_none() || has_temperature, "degrees goes with arrhenius");
        if !terms.is_empty() {
            structures.push(Structure::of_terms(terms));
        }
        require!(
            structures.len() <= 1,
            "a model of lifetimes has covariates, groups or modes, but only one of them"
        );
        Ok(Self { law, structure: structures.pop().unwrap_or_default() })
    }

    pub fn is_pooled(&self) -> bool {
        self.structure == Structure::Pooled
    }

    pub fn with_law(&self, law: Law) -> Self {
        Self { law, structure: self.structure.clone() }
    }
}

impl fmt::Display for LifeModel {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}", self.law)?;
        match &self.structure {
            Structure::Pooled => Ok(()),
            Structure::Groups(column) => write!(out, " groups={}", quoted(column)),
            Structure::Modes(column) => write!(out, " modes={}", quoted(column)),
            Structure::Covariates(terms) => {
                for alike in terms.chunk_by(|a, b| a.relation.word() == b.relation.word()) {
                    let columns: Vec<String> = alike.iter().map(|term| quoted(&term.column)).collect();
                    write!(out, " {}={}", alike[0].relation.word(), columns.join(","))?;
                    if let Relation::Arrhenius(Some(degrees)) = alike[0].relation {
                        write!(out, " degrees={}", degrees.letter())?;
                    }
                }
                Ok(())
            }
        }
    }
}
