//! Models in which PM and failures compete: hazard × effects × dependence × rules on the history.
//!
//! After each maintenance a unit would fail at Z and be given a PM at Y. The records show only the
//! earlier of the two, W, and its kind (Dijoux 2008, 1.4 and 2.1).

mod archimedean;
mod catalogue;
mod dependence;
mod drift;
mod history;
mod law;
mod likelihood;
mod moments;
mod quadrature;
mod risk;
mod rules;
mod simulate;
mod specification;
mod successes;

use std::fmt;

pub use archimedean::{Copula, CopulaFamily};
pub use catalogue::catalogue;
pub use dependence::{Dependence, PhiShape, WithoutPm};
pub use history::completed_gaps;
pub use law::{Outlook, RiskLaw};
pub use moments::{AlertDelayMoments, alert_delay_moments};
pub use quadrature::gauss_nodes;
pub use rules::Topic;
use rules::{AgeRule, AlertFunction, Rules, TOPICS, WarningRule};
pub use specification::Specification;

use super::effect::{AgeingModel, Effect};
use super::events::EventModel;
use super::hazard::Family;
use super::name::Words;
use crate::error::{Result, refusal, require};

/// Valid by construction: it comes from [`RiskModel::parse`], or from another by a change that keeps it so.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RiskModel {
    /// The hazard, the effects and the covariates.
    base: EventModel,
    dependence: Dependence,
    rules: Rules,
}

impl RiskModel {
    /// Whether a name, valid or not, is meant for one of these models.
    pub fn is_named_by(name: &str) -> bool {
        Words::parse(name).is_ok_and(|words| {
            words.family == Dependence::Cigcr.about().name
                || words.settings.iter().any(|(key, value)| key == "risks" && value != "planned")
        })
    }

    pub fn parse(name: &str) -> Result<Self> {
        let words = Words::parse(name)?;
        let is_cigcr = words.family == Dependence::Cigcr.about().name;
        let mut model = if is_cigcr {
            Self::new(AgeingModel::of_family("exponential")?.into(), Dependence::Cigcr)
        } else {
            let risks = words.settings.iter().find(|(key, _)| key == "risks");
            let dependence = Dependence::from_name(risks.map_or("planned", |(_, value)| value))?;
            Self::new(AgeingModel::of_family(&words.family)?.into(), dependence)
        };
        for (key, value) in &words.settings {
            if key == "covariates" {
                model.base.covariates = value.split_terminator(',').map(String::from).collect();
            } else if let Some(topic) = model.all_topics().find(|topic| topic.key == key) {
                topic.read(&mut model.rules, value)?;
            } else {
                require!(
                    !is_cigcr && (key == "risks" || model.base.ageing.read_word(key, value)?),
                    "{} has no word \"{key}\"; it takes {}covariates= and {}",
                    model.dependence.about().name,
                    if is_cigcr { "" } else { "cm=, pm=, shared, early=, early-separate, " },
                    model.all_topics().map(|topic| format!("{}=", topic.key)).collect::<Vec<_>>().join(", ")
                );
            }
        }
        model.check()?;
        Ok(model)
    }

    fn new(base: EventModel, dependence: Dependence) -> Self {
        Self { base, dependence, rules: Rules::default() }
    }

    fn check(&self) -> Result<()> {
        let ageing = &self.base.ageing;
        ageing.check()?;
        for effect in [ageing.cm, ageing.pm] {
            require!(
                effect.suits_competing_risks(),
                "{effect} does not act on the virtual age alone, so it cannot go with risks={}",
                self.dependence.about().name
            );
        }
        require!(
            !(self.rules.drift.is_hidden() && ageing.is_hidden()),
            "a hidden drift cannot go with the hidden effects bp and btbp"
        );
        require!(
            self.rules.alert != AlertFunction::Lead || self.rules.warning == WarningRule::Constant,
            "warning= changes p, and alert=lead has no p"
        );
        Ok(())
    }

    pub fn base(&self) -> &EventModel {
        &self.base
    }

    pub fn dependence(&self) -> Dependence {
        self.dependence
    }

    /// Refused if the parts do not go together.
    pub fn with_base(&self, base: EventModel) -> Result<Self> {
        Self::parse(&Self { base, ..self.clone() }.to_string())
    }

    /// With the rules that still apply. A model that leaves `cigcr` takes a Weibull hazard and ARA1.
    pub fn with_dependence(&self, dependence: Dependence) -> Self {
        let ageing = match (self.dependence, dependence) {
            (_, Dependence::Cigcr) => {
                AgeingModel::new(Family::Exponential, Effect::default(), Effect::default())
            }
            (Dependence::Cigcr, _) => AgeingModel::new(Family::Weibull, Effect::Ara(1), Effect::Ara(1)),
            _ => self.base.ageing,
        };
        let mut model = Self::new(EventModel { ageing, ..self.base.clone() }, dependence);
        for topic in model.all_topics() {
            topic.set(&mut model.rules, topic.get(&self.rules));
        }
        model
    }

    /// Each topic that applies to the dependence, with the position of the option taken.
    pub fn topics(&self) -> impl Iterator<Item = (&'static Topic, usize)> {
        self.all_topics().map(|topic| (topic, topic.get(&self.rules)))
    }

    /// Refused if the parts do not go together.
    pub fn with_option(&self, topic: &Topic, option: usize) -> Result<Self> {
        let (name, _) = topic.options.get(option).ok_or_else(|| refusal!("there is no such option"))?;
        let mut model = self.clone();
        topic.read(&mut model.rules, name)?;
        Self::parse(&model.to_string())
    }

    /// The dependence's sentence, then one for each rule that is not the usual one.
    pub fn assumptions(&self) -> Vec<&'static str> {
        let rules = self.stated_topics().map(|(topic, option)| topic.options[option].1);
        [self.dependence.about().assumes].into_iter().chain(rules).collect()
    }

    /// Whether PM can fall only on inspections. Its likelihood then holds chances where the others hold
    /// densities, and cannot be compared with theirs.
    pub fn has_lattice(&self) -> bool {
        matches!(self.dependence, Dependence::Pwci | Dependence::Rwci | Dependence::Cwci)
    }

    /// Whether the whole joint law resumes at the virtual age (2.24), or only the baseline hazard does (4.134).
    fn shares_age(&self) -> bool {
        self.dependence.about().topics.contains(&"age") && self.rules.age == AgeRule::Both
    }

    fn all_topics(&self) -> impl Iterator<Item = &'static Topic> + use<> {
        let keys = self.dependence.about().topics;
        TOPICS.iter().filter(|topic| keys.contains(&topic.key))
    }

    /// Those that a name spells out.
    fn stated_topics(&self) -> impl Iterator<Item = (&'static Topic, usize)> {
        self.topics().filter(|(_, option)| *option > 0 || self.dependence == Dependence::Cigcr)
    }
}

impl fmt::Display for RiskModel {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let (base, name) = (self.base.to_string(), self.dependence.about().name);
        let (ageing, covariates) = base.split_at(self.base.ageing.to_string().len());
        if self.dependence == Dependence::Cigcr {
            write!(out, "{name}")?;
        } else {
            write!(out, "{ageing} risks={name}")?;
        }
        for (topic, option) in self.stated_topics() {
            write!(out, " {}={}", topic.key, topic.options[option].0)?;
        }
        out.write_str(covariates)
    }
}

#[cfg(test)]
mod by_hand;
#[cfg(test)]
mod suite;
