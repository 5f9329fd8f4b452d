//! A list of models that between them use every part.

use super::RiskModel;

const NAMES: &[&str] = &[
    "weibull cm=agan pm=agan risks=independent",
    "weibull cm=ara1 pm=arainf risks=independent",
    "weibull cm=ara1 pm=ara1 risks=doubly-independent",
    "exponential cm=agan pm=agan risks=mixture",
    "weibull cm=agan pm=agan risks=ebrahimi-molefe",
    "weibull cm=agan pm=agan risks=ipra",
    "weibull cm=ara1 pm=ara1 risks=ipra",
    "weibull cm=bp pm=bp risks=ipra",
    "weibull cm=agan pm=agan risks=repair-alert",
    "weibull cm=arainf pm=agan risks=ipra age=failure vigilance=compound timing=total",
    "exponential cm=agan pm=agan risks=repair-alert age=failure vigilance=compound-run timing=run",
    "weibull cm=agan pm=agan risks=correlated",
    "weibull cm=ara1 pm=arainf risks=correlated age=failure vigilance=compound-run",
    "weibull cm=agan pm=agan risks=proportional",
    "weibull cm=ara1 pm=arainf risks=proportional vigilance=two-state",
    "exponential risks=proportional vigilance=run drift=by-kind",
    "exponential risks=proportional vigilance=share drift=hidden",
    "exponential risks=proportional drift=hidden-by-kind",
    "exponential cm=agan pm=agan risks=delay-time",
    "weibull cm=agan pm=agan risks=pwci",
    "exponential cm=agan pm=agan risks=rwci",
    "weibull cm=agan pm=agan risks=cwci",
    "exponential cm=agan pm=agan risks=pwri",
    "weibull cm=agan pm=agan risks=clayton",
    "weibull cm=agan pm=agan risks=gumbel",
    "weibull cm=agan pm=agan risks=frank",
    "weibull cm=agan pm=agan risks=frailty",
    "exponential cm=agan pm=agan risks=alert-delay",
    "weibull cm=agan pm=agan risks=alert-delay",
    "weibull cm=ara1 pm=ara1 risks=alert-delay",
    "exponential cm=agan pm=agan risks=alert-delay alert=lead",
    "exponential cm=agan pm=agan risks=alert-delay alert=two-slope",
    "exponential cm=agan pm=agan risks=alert-delay alert=threshold",
    "exponential risks=alert-delay warning=share delay=run drift=geometric",
    "exponential risks=alert-delay warning=run delay=share drift=linear",
    "exponential risks=alert-delay delay=share-power drift=power",
    "exponential risks=alert-delay delay=run-power drift=by-kind",
    "cigcr memory=total",
    "cigcr memory=run",
    "cigcr memory=last",
];

/// Each model's name, with what it assumes.
pub fn catalogue() -> Vec<(&'static str, String)> {
    let entry = |&name| Some((name, RiskModel::parse(name).ok()?.assumptions().join(" ")));
    NAMES.iter().filter_map(entry).collect()
}

#[cfg(test)]
mod tests {
    use super::super::Dependence;
    use super::super::rules::TOPICS;
    use super::*;

    #[test]
    fn every_name_reads_back_and_every_part_is_used() {
        let models: Vec<RiskModel> = NAMES.iter().map(|name| RiskModel::parse(name).unwrap()).collect();
        assert_eq!(models.iter().map(RiskModel::to_string).collect::<Vec<_>>(), NAMES);
        for &dependence in Dependence::ALL {
            assert!(models.iter().any(|model| model.dependence == dependence), "{dependence:?}");
        }
        for topic in TOPICS {
            for (option, (name, _)) in topic.options.iter().enumerate() {
                assert!(models.iter().any(|model| topic.get(&model.rules) == option), "{}={name}", topic.key);
            }
        }
    }
}
