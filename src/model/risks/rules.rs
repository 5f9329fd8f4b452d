//! The words of a model name that choose among the rules of Dijoux (2008), chapter 4.

use crate::error::{Result, refusal};

/// One word of a model name, and the rules that it chooses among.
pub struct Topic {
    pub key: &'static str,
    pub label: &'static str,
    /// Each rule's name and what it assumes; the usual one first.
    pub options: &'static [(&'static str, &'static str)],
    get: fn(&Rules) -> usize,
    set: fn(&mut Rules, usize),
}

impl Topic {
    pub(super) fn get(&self, rules: &Rules) -> usize {
        (self.get)(rules)
    }

    pub(super) fn set(&self, rules: &mut Rules, option: usize) {
        (self.set)(rules, option);
    }

    pub(super) fn read(&self, rules: &mut Rules, name: &str) -> Result<()> {
        let names: Vec<&str> = self.options.iter().map(|option| option.0).collect();
        let unknown = || refusal!("{}={name} is not a rule; it can be {}", self.key, names.join(", "));
        self.set(rules, names.iter().position(|known| known.eq_ignore_ascii_case(name)).ok_or_else(unknown)?);
        Ok(())
    }
}

macro_rules! topics {
    ($($key:ident: $rule:ident, $label:literal { $($variant:ident, $name:literal, $assumes:literal;)* })*) => {
        $(
            #[derive(Clone, Copy, Debug, PartialEq, Eq)]
            pub enum $rule {
                $($variant,)*
            }

            impl $rule {
                const ALL: &[Self] = &[$(Self::$variant,)*];
            }
        )*

        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub struct Rules {
            $(pub $key: $rule,)*
        }

        impl Default for Rules {
            fn default() -> Self {
                Self { $($key: $rule::ALL[0],)* }
            }
        }

        pub const TOPICS: &[Topic] = &[$(Topic {
            key: stringify!($key),
            label: $label,
            options: &[$(($name, $assumes),)*],
            get: |rules| rules.$key as usize,
            set: |rules, option| rules.$key = $rule::ALL[option],
        },)*];
    };
}

topics! {
    age: AgeRule, "Virtual age acts on" {
        Both, "both", "PM and failures both resume at the virtual age.";
        Failure, "failure", "Only failures feel the virtual age; the watch for wear starts afresh.";
    }
    vigilance: VigilanceRule, "Chance of a PM" {
        Constant, "constant", "The chance of a PM never changes.";
        TwoState, "two-state", "The chance of a PM takes another value after a failure.";
        Run, "run", "Each failure in a row raises the chance of a PM by a fitted share.";
        Share, "share", "The chance of a PM grows with the share of failures so far.";
        Compound, "compound", "Each failure so far gives the crew one more chance to act in time.";
        CompoundRun, "compound-run", "Each failure in a row gives the crew one more chance to act in time.";
    }
    timing: TimingRule, "Timing of PM" {
        Constant, "constant", "The crew's sense of timing never changes.";
        Total, "total", "Each failure so far moves PM closer to the failure it prevents.";
        Run, "run", "Each failure in a row moves PM closer to the failure it prevents.";
    }
    alert: AlertFunction, "The alert comes" {
        Proportional, "proportional", "The alert comes at a share of the time to failure.";
        Lead, "lead", "The alert comes a fixed time before the failure.";
        TwoSlope, "two-slope", "Past a time that you set, the alert follows another share.";
        Threshold, "threshold", "The alert comes at the latest at a time that you set.";
    }
    warning: WarningRule, "Alert setting" {
        Constant, "constant", "The alert's setting never changes.";
        Share, "share", "The alert's setting moves with the share of failures so far.";
        Run, "run", "Each failure in a row brings the alert forward.";
    }
    delay: DelayRule, "Speed of response" {
        Constant, "constant", "The crew's speed never changes.";
        Share, "share", "The crew's speed is proportional to the share of failures so far.";
        SharePower, "share-power", "The crew's speed grows by a fitted factor with the share of failures.";
        Run, "run", "Each failure in a row adds the crew's first speed again.";
        RunPower, "run-power", "Each failure in a row multiplies the crew's speed.";
    }
    drift: DriftRule, "Rate after each maintenance" {
        Steady, "none", "Maintenance does not scale the rate.";
        ByKind, "by-kind", "Each PM multiplies the rate by one factor, and each repair by another.";
        Geometric, "geometric", "Each maintenance multiplies the rate by one factor.";
        Linear, "linear", "Each maintenance adds the same amount to the rate.";
        Power, "power", "The rate follows a power of the age at the last maintenance.";
        Hidden, "hidden", "Unseen, each maintenance either lowers or raises the rate.";
        HiddenByKind, "hidden-by-kind", "Unseen, each maintenance lowers or raises the rate; PM and repairs differ.";
    }
    memory: Memory, "What is remembered" {
        Total, "total", "Every past maintenance counts.";
        Run, "run", "Only the latest run of maintenances of one kind counts.";
        Last, "last", "Only the last maintenance counts.";
    }
}
