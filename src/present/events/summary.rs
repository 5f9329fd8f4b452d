//! The cards of the Summary for a log of events. Each slow one waits until those before it have been shown.

use super::{behaviour, decision, extras, forecast};
use crate::model::events::EventModel;
use crate::model::hazard::Family;
use crate::present::card::{Card, Tone, Width};
use crate::present::prelude::*;
use crate::records::Maintenance;
use crate::study::events::*;
use crate::study::{Advice, Ageing, Doubt, SomeIntervals, WithIntervals};

const MOST_UNITS: usize = 5;

pub fn add_cards(screen: &mut Screen, study: &Study, choices: &Choices) -> Result<()> {
    add_trend(screen, study)?;
    let (log, first) = (study.events()?, screen.cards.len());
    let (has_pm, is_fleet) = (log.count(Maintenance::Pm) > 0, log.units().len() > 1);
    let of_wear = if has_pm { "Do units wear, and does PM help?" } else { "Do units wear?" };
    let wear = Card::new(of_wear, Step::Models, Width::Third);
    let coming =
        Card::new("What is coming?", Step::Forecast, if is_fleet { Width::Half } else { Width::Whole });
    let places = is_fleet.then(|| Card::new("Where first?", Step::Forecast, Width::Half));
    let components = main_components(study)?;
    let width = if components.is_empty() { Width::Whole } else { Width::Half };
    let plan = Card::new("How often should we do PM?", Step::Plan, width);
    let parts =
        (!components.is_empty()).then(|| Card::new("Which components wear?", Step::Indicators, Width::Half));
    let waiting = [Some(wear), Some(coming), places, Some(plan), parts].into_iter().flatten();
    screen.cards.extend(waiting.map(Card::pending));
    let mut filling = Filling { screen, next: first, study };
    if let Err(reason) = filling.all(choices, &components) {
        while filling.next < filling.screen.cards.len() {
            filling
                .fill(|card| card.saying("These records cannot tell").noting([words::sentence(&reason.0)]));
        }
    }
    Ok(())
}

fn add_trend(screen: &mut Screen, study: &Study) -> Result<()> {
    let TrendFinding { verdict, remarks, doubts } = TrendFinding::new(study)?;
    let course = if study.events()?.knows_ages() { "As units age" } else { "Over the records" };
    let is_confirmed = !remarks.iter().any(|remark| matches!(remark, TrendRemark::Unconfirmed));
    let shown = if is_confirmed { ("Clear", Tone::Firm) } else { ("Likely", Tone::Neutral) };
    let (headline, note, (label, tone)) = match verdict {
        TrendVerdict::TooFewFailures => ("Too few failures to tell", None, ("Cannot tell", Tone::Doubtful)),
        TrendVerdict::Worsening(_) => ("Yes, it is", Some("failures come faster"), shown),
        TrendVerdict::Improving(_) => ("No, it is getting better", Some("failures become rarer"), shown),
        TrendVerdict::DipAndRise(_) => {
            ("In the end, yes", Some("failures slow down, then speed up again"), ("Likely", Tone::Neutral))
        }
        TrendVerdict::NoneShown(_) => {
            ("No trend is shown", Some("failures come at about the same pace"), ("No sign", Tone::Neutral))
        }
    };
    let card = Card::new("Is it getting worse?", Step::Trend, Width::Third).saying(headline);
    screen.cards.push(card.noting(note.map(|note| format!("{course}, {note}."))).marked(label, tone));
    screen.cautions.extend(cautions(study, &doubts));
    Ok(())
}

/// Answers the pending cards in their order.
struct Filling<'a> {
    screen: &'a mut Screen,
    next: usize,
    study: &'a Study,
}

impl Filling<'_> {
    fn fill(&mut self, answer: impl FnOnce(Card) -> Card) {
        let card = &mut self.screen.cards[self.next];
        *card = answer(Card { is_pending: false, ..std::mem::take(card) });
        self.next += 1;
    }

    fn doubt(&mut self, doubts: &[Doubt]) {
        self.screen.cautions.extend(cautions(self.study, doubts));
    }

    fn all(&mut self, choices: &Choices, components: &[String]) -> Result<()> {
        let (study, wear_card) = (self.study, self.next);
        if study.shows_first() {
            return Ok(());
        }
        let in_use = InUse::<EventModel>::new(study, choices)?;
        self.wear(&in_use, choices)?;
        if study.shows_first() {
            return Ok(());
        }
        let (support, coming_card) = (Support::new(study, choices)?, self.next);
        let outlook = Outlook::chosen(study, &support, &choices.forecast)?;
        self.outlook(&outlook)?;
        if outlook.doubts.iter().any(|it| matches!(it, Doubt::FailsCheck | Doubt::NoModelPasses)) {
            self.mark(wear_card, "Rough: fails its check".into(), Tone::Doubtful);
        }
        if study.shows_first() {
            return Ok(());
        }
        self.plan(&support, &choices.plan)?;
        let hidden = choices.forecast.back_test_length(study.events()?);
        let tests = (!outlook.request.models.is_empty())
            .then(|| Hindsight::in_time(study, support.in_use.request(), hidden));
        if let Some(Ok(tests @ [_, ..])) = tests.as_ref().map(|tests| tests.as_deref()) {
            let held = tests.iter().filter(|test| test.is_in_band()).count();
            let tone = if 2 * held > tests.len() { Tone::Firm } else { Tone::Doubtful };
            self.mark(
                coming_card,
                format!("Held in {held} of {}", words::count(tests.len(), "back-test")),
                tone,
            );
        }
        if !components.is_empty() {
            self.components(components, &choices.plan);
        }
        Ok(())
    }

    fn mark(&mut self, card: usize, label: String, tone: Tone) {
        self.screen.cards[card] = std::mem::take(&mut self.screen.cards[card]).marked(label, tone);
    }

    fn wear(&mut self, in_use: &InUse<EventModel>, choices: &Choices) -> Result<()> {
        let (study, fitted) = (self.study, &in_use.fitted);
        let (log, found, model) = (study.events()?, fitted.behaviour(study)?, in_use.model());
        let [repair, pm] = [Maintenance::Cm, Maintenance::Pm].map(|kind| found.benefit(kind));
        let (headline, of_search) =
            (wear_in_brief(found.ageing, repair, pm), choices.doubts_of_search(study));
        let mut notes =
            if pm == Some(Benefit::Helps) { effects_of_pm(study, in_use, choices)? } else { Vec::new() };
        let others: Vec<String> = extras::in_brief(model.extras)
            .chain(model.covariates.iter().map(|it| format!("“{it}”")))
            .collect();
        notes.extend((!others.is_empty()).then(|| format!("That allows for {}.", words::list(others))));
        let (label, tone) = match found.ageing {
            Ageing::NoneShown => ("No sign", Tone::Neutral),
            _ if fitted.doubts().iter().any(|it| matches!(it, Doubt::FewFailures { .. })) => {
                ("Few failures", Tone::Doubtful)
            }
            _ => ("Clear", Tone::Firm),
        };
        if of_search.iter().any(|doubt| matches!(doubt, Doubt::TrendLeftOut)) {
            notes.push("The change of pace is too faint for a model to pin down.".into());
        } else if model.ageing.family == Family::Exponential && notes.is_empty() {
            notes.push("A constant rate describes the failures.".into());
        }
        self.fill(|card| card.saying(headline).noting(notes).marked(label, tone));
        self.screen.answer = format!("{}.", strong(headline));
        self.doubt(
            &[in_use.doubts.clone(), of_search, fitted.doubts(), reading_doubts(log, model.extras)].concat(),
        );
        Ok(())
    }

    fn outlook(&mut self, outlook: &Outlook) -> Result<()> {
        let (study, total) = (self.study, outlook.fleet.total);
        let (expected, ahead) = (words::digits(total.expected, 2), forecast::time_ahead(study, outlook)?);
        let band = words::between(total.lower.round(), total.upper.round(), number);
        let chart = Some(forecast::fleet_chart(study, outlook)?);
        self.fill(|card| {
            let card = Card { chart, ..card }.saying(format!("About {expected} failures {ahead} ({band})"));
            if outlook.request.models.is_empty() {
                card.marked("From the recent rate", Tone::Doubtful)
            } else {
                card
            }
        });
        self.screen.answer += &format!(" Expect about {} {ahead}.", strong(format!("{expected} failures")));
        self.doubt(&outlook.doubts);
        if study.events()?.units().len() == 1 {
            return Ok(());
        }
        let Some(units) = outlook.by_unit(study)? else {
            self.next += 1;
            return Ok(());
        };
        let typical = total.expected / units.0.len() as f64;
        self.fill(|card| match outlook.standing_out(&units) {
            Some((name, first)) => {
                let times = words::digits(first / typical, 2);
                let headline = format!("Unit {name}: expect {times} times the average unit's failures");
                Card { chart: Some(unit_chart(&units.0, typical)), ..card }.saying(headline)
            }
            None => card
                .saying("No unit stands out")
                .noting(["Some have failed more than others, but too little to single one out.".into()])
                .marked("No sign", Tone::Neutral),
        });
        Ok(())
    }

    fn plan(&mut self, support: &Support, choices: &PlanChoices) -> Result<()> {
        let (plan, counsel) = PmPlan::fitted(self.study, support, choices)?;
        let kind = support.in_use.fitted.pm_kind_name(plan.planning.scenario.pm_kind);
        let wording = decision::wording(&plan, counsel.decision, kind);
        let is_decided = !matches!(counsel.decision, Decision::CannotTell(_));
        let (label, tone) = match plan.cost_source {
            _ if !is_decided => ("Cannot tell", Tone::Doubtful),
            CostSource::Placeholder => ("Depends on your costs", Tone::Doubtful),
            CostSource::File | CostSource::User => ("Advice", Tone::Firm),
        };
        let cost = |label: &str, key: &str, typed: Option<f64>, used: f64| {
            Control::number(label, ["events", "plan", key], typed, &number(used))
        };
        let costs = [
            cost("Cost of a failure", "cost_cm", choices.cost_cm, plan.costs.cm),
            cost("Cost of a PM", "cost_pm", choices.cost_pm, plan.costs.pm),
        ];
        let controls = costs.into_iter().filter(|_| counsel.decision.turns_on_costs()).collect();
        let sentences =
            [Some(wording.answer), wording.sequel, decision::kinds_sentence(&counsel)].into_iter().flatten();
        self.fill(|card| Card { controls, ..card }.noting(sentences).marked(label, tone));
        self.doubt(&plan.doubts);
        Ok(())
    }

    fn components(&mut self, names: &[String], choices: &PlanChoices) {
        let (study, mut sentences) = (self.study, Vec::new());
        for name in names {
            let request = OfComponent { name: name.clone(), costs: (choices.cost_cm, choices.cost_pm) };
            let said = match study.answer_in_time(&request).map(|stage| stage.latest()) {
                Ok(None) => break,
                Ok(Some(found)) => component_in_brief(&found, time_unit(study)),
                Err(_) => "These records cannot tell.".into(),
            };
            sentences.push(format!("{}: {said}", strong(name)));
        }
        let is_pending = sentences.len() < names.len();
        let rest = "Choose a component at the top of the page for its own answers and cautions.".into();
        self.fill(|card| Card { is_pending, ..card }.noting(sentences).noting((!is_pending).then_some(rest)));
    }
}

/// With the intervals that the Models step gives.
fn effects_of_pm(study: &Study, in_use: &InUse<EventModel>, choices: &Choices) -> Result<Vec<String>> {
    let layout = &in_use.fitted.specification.layout;
    let mut positions: Vec<usize> = layout.pm_kinds().iter().map(|(_, index)| *index).collect();
    positions.extend(layout.efficiency(Maintenance::Pm).filter(|_| positions.is_empty()));
    let fitted =
        study.answer(&SomeIntervals(WithIntervals(in_use.request().clone(), choices.interval), positions))?;
    let Behaviour { model, effects, .. } = fitted.behaviour(study)?;
    let of_pm = effects.iter().filter(|effect| effect.kind == Maintenance::Pm);
    Ok(of_pm.map(|effect| words::sentence(&behaviour::effect_clause(&model, effect))).collect())
}

fn wear_in_brief(ageing: Ageing, repair: Option<Benefit>, pm: Option<Benefit>) -> &'static str {
    match (ageing, pm) {
        (Ageing::Improves, Some(Benefit::Harms)) if repair == pm => {
            "No wear is shown: failures come soonest after a repair or a PM"
        }
        (Ageing::NoneShown, None) => "No wear is shown",
        (Ageing::NoneShown, Some(_)) => "No wear is shown, and no gain from PM",
        (Ageing::Improves, Some(Benefit::Harms)) => "No wear is shown: failures come soonest after a PM",
        (Ageing::Improves, _) if repair == Some(Benefit::Harms) => {
            "No wear is shown: failures come soonest after a repair"
        }
        (Ageing::Improves, _) => "No wear is shown: the failure rate falls with time",
        (Ageing::Wears, None) => "Units wear",
        (Ageing::Wears, Some(Benefit::Helps)) => "Units wear, and PM helps",
        (Ageing::Wears, Some(_)) => "Units wear, but PM is not shown to help",
        (Ageing::Bathtub, Some(Benefit::Helps)) => "Units fail early, later wear, and PM helps",
        (Ageing::Bathtub, _) => "Units fail early, and later wear",
    }
}

fn component_in_brief(found: &ComponentFinding, time: TimeUnit) -> String {
    let advice = match found.advice {
        Some(Advice::Change { period }) => format!(" It pays best about every {}.", time.of(period)),
        Some(Advice::Keep) => " It pays at today's period.".into(),
        Some(Advice::Stop) => " At these costs it does not pay.".into(),
        Some(Advice::CannotTell) => " Whether it pays is not settled.".into(),
        None => String::new(),
    };
    format!("{}.{advice}", wear_in_brief(found.ageing, found.repair, found.pm))
}

fn unit_chart(units: &[(String, f64)], typical: f64) -> Chart {
    let shown = &units[..units.len().min(MOST_UNITS)];
    let rows = || shown.iter().zip((1..=shown.len()).rev().map(|row| row as f64));
    let names = rows().map(|((name, _), row)| (row, words::shortened(name))).chain([(0.0, "Average".into())]);
    let axis = Axis::new("").from(-0.6).to(shown.len() as f64 + 0.6).ticks(names.collect());
    Chart::new("Units most at risk", Axis::new("Failures to expect").from(0.0), axis)
        .with(Series::new(
            "Unit",
            Style::Rows,
            Colour::Blue,
            rows().map(|((_, expected), row)| (*expected, row)),
        ))
        .with(Series::new("Average unit", Style::Rows, Colour::Grey, [(typical, 0.0)]))
}
