//! The choice of a hazard and of the effects of CM and PM, as a model name writes it.

use std::fmt;

use super::{AgeingLayout, EarlyEffect, Effect};
use crate::error::{Result, refusal, require};
use crate::model::hazard::{Family, Scales};
use crate::model::{Block, Blocks, Declared, Parameter};
use crate::records::Maintenance::{self, Cm, Pm};

/// The part of a model name that says how a unit ages and what maintenance does about it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct AgeingModel {
    pub family: Family,
    pub cm: Effect,
    pub pm: Effect,
    /// CM and PM have one efficiency.
    pub shared: bool,
    pub early: EarlyEffect,
    /// CM and PM each have their own efficiency in the early period.
    pub early_separate: bool,
}

impl AgeingModel {
    pub fn new(family: Family, cm: Effect, pm: Effect) -> Self {
        Self { family, cm, pm, shared: false, early: EarlyEffect::default(), early_separate: false }
    }

    pub fn of_family(name: &str) -> Result<Self> {
        let names: Vec<&str> = Family::ALL.iter().map(|family| family.about().name).collect();
        let unknown =
            || refusal!("there is no model family \"{name}\"; the hazards are {}", names.join(", "));
        Ok(Self::new(Family::from_name(name).ok_or_else(unknown)?, Effect::default(), Effect::default()))
    }

    /// Takes in one word of a model name; false if the word is not about ageing.
    pub fn read_word(&mut self, key: &str, value: &str) -> Result<bool> {
        let effect = |kind| {
            let names: Vec<String> = Effect::usual(kind, false).iter().map(Effect::to_string).collect();
            let effect = Effect::from_name(&value.to_lowercase()).filter(|effect| effect.suits(kind));
            effect.ok_or_else(|| refusal!("{key}={value} is not an effect; it can be {}", names.join(", ")))
        };
        match (key, value) {
            ("cm", _) => self.cm = effect(Cm)?,
            ("pm", _) => self.pm = effect(Pm)?,
            ("shared", "") => self.shared = true,
            ("early-separate", "") => self.early_separate = true,
            ("early", _) => {
                let early = EarlyEffect::ALL.into_iter().find(|early| early.name() == value);
                self.early = early
                    .ok_or_else(|| refusal!("early={value} is not an effect; it can be abao, aia, btbp"))?;
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    pub fn check(&self) -> Result<()> {
        let about = self.family.about();
        for effect in [self.cm, self.pm] {
            require!(
                !about.is_bathtub || effect.acts_on_age_only(),
                "{effect} cannot act on the bathtub hazard {}",
                about.name
            );
        }
        let has_early = self.early != EarlyEffect::AsBadAsOld;
        require!(
            about.is_bathtub || !has_early,
            "early= needs a bathtub hazard, and {} is not one",
            about.name
        );
        require!(has_early || !self.early_separate, "early-separate needs early=aia or early=btbp");
        require!(
            !self.shared || self.can_share(),
            "shared needs CM and PM effects with the same kind of efficiency"
        );
        Ok(())
    }

    pub fn can_share(&self) -> bool {
        let [cm, pm] = [self.cm, self.pm].map(|effect| {
            effect.efficiency(Cm, "", "").map(|Declared { parameter, .. }| (parameter.name, parameter.scale))
        });
        cm.is_some() && cm == pm
    }

    pub fn effect(&self, kind: Maintenance) -> Effect {
        if kind == Cm { self.cm } else { self.pm }
    }

    pub fn with_effect(self, kind: Maintenance, effect: Effect) -> Self {
        if kind == Cm { Self { cm: effect, ..self } } else { Self { pm: effect, ..self } }
    }

    /// Whether both kinds of maintenance change the virtual age and nothing else.
    pub fn acts_on_age(&self) -> bool {
        self.cm.acts_on_age_only() && self.pm.acts_on_age_only()
    }

    /// Whether ever shorter lives can add up to endless failures in a finite time.
    pub fn can_run_away(&self) -> bool {
        self.cm.can_run_away()
    }

    /// Whether some effect lowers the intensity itself, which can take it below 0.
    pub fn relieves(&self) -> bool {
        self.cm.relieves() || self.pm.relieves()
    }

    /// Whether some outcomes of maintenance are unseen.
    pub fn is_hidden(&self) -> bool {
        self.cm.is_hidden() || self.pm.is_hidden() || self.early == EarlyEffect::BrownProschan
    }

    /// With each unseen outcome replaced by its average, which has the same parameters.
    pub fn averaged(self) -> Self {
        Self {
            cm: self.cm.averaged(),
            pm: self.pm.averaged(),
            early: if self.early == EarlyEffect::BrownProschan { EarlyEffect::Aia } else { self.early },
            ..self
        }
    }

    /// The parameters, the hazard's first, and where each piece finds its own. More blocks may follow.
    pub fn lay_out(&self, scales: &Scales) -> (Vec<Parameter>, AgeingLayout) {
        self.lay_out_for_kinds(scales, &[])
    }

    /// With an efficiency for each of two or more kinds of PM, if PM has one of its own. A gap's `pm_kind` is a
    /// position in `kinds`, and a PM of no kind counts as the last.
    pub fn lay_out_for_kinds(&self, scales: &Scales, kinds: &[String]) -> (Vec<Parameter>, AgeingLayout) {
        // Repairs that may renew keep a unit young, however long its history. From a level set for great ages, the
        // search would slide to the lesser peak at which they never do.
        let stays_young = self.cm.is_hidden() && !self.family.about().is_bathtub;
        let span = if stays_young { scales.virtual_age } else { scales.span };
        let scales = &Scales { span, ..*scales };
        let (about, mut blocks, mut parameters) = (self.family.about(), Blocks::default(), Vec::new());
        let hazard = (about.parameters)(scales).into_iter().zip(about.example);
        let hazard =
            hazard.map(|(parameter, &value)| Declared { example: parameter.working(value), parameter });
        blocks.push(&mut parameters, Block::Hazard, hazard);

        let mut efficiencies = Vec::new();
        let mut add = |declared: Option<Declared>| {
            efficiencies.push(declared?);
            Some(efficiencies.len() - 1)
        };
        let mut pm_kinds = Vec::new();
        let efficiency = if self.shared {
            let suffix = if self.cm.is_hidden() { "_shared" } else { "" };
            [add(self.cm.efficiency(Pm, suffix, "a maintenance")); 2]
        } else if kinds.len() > 1 {
            let of_cm = add(self.cm.efficiency(Cm, "_cm", "a repair"));
            for kind in kinds {
                let declared =
                    self.pm.efficiency(Pm, &format!("_pm:{kind}"), &format!("a PM of kind {kind}"));
                pm_kinds.extend(add(declared).map(|position| (kind.clone(), position)));
            }
            [of_cm, pm_kinds.first().map(|(_, position)| *position)]
        } else {
            [add(self.cm.efficiency(Cm, "_cm", "a repair")), add(self.pm.efficiency(Pm, "_pm", "a PM"))]
        };
        let early = if self.early_separate {
            [add(self.early.efficiency("_cm", "a repair")), add(self.early.efficiency("_pm", "a PM"))]
        } else {
            [add(self.early.efficiency("", "a maintenance")); 2]
        };
        let block = blocks.push(&mut parameters, Block::Efficiencies, efficiencies);
        let index = |position: Option<usize>| Some(block.start + position?);
        let (efficiency, early) = (efficiency.map(index), early.map(index));
        pm_kinds.iter_mut().for_each(|(_, position)| *position += block.start);
        (parameters, AgeingLayout { model: *self, blocks, efficiency, early, pm_kinds })
    }
}

impl fmt::Display for AgeingModel {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let words = [
            Some(self.family.about().name.to_owned()),
            (self.early != EarlyEffect::default()).then(|| format!("early={}", self.early.name())),
            self.early_separate.then(|| "early-separate".into()),
            (self.cm != Effect::default()).then(|| format!("cm={}", self.cm)),
            (self.pm != Effect::default()).then(|| format!("pm={}", self.pm)),
            self.shared.then(|| "shared".into()),
        ];
        out.write_str(&words.into_iter().flatten().collect::<Vec<_>>().join(" "))
    }
}
