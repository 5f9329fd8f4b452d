//! The Models step: how long the parts last, and which law says so.

use super::{charts, checks, comparison, estimators, forms, headline, tables};
use crate::model::lifetime::{Condition, Law, LifeModel, Structure};
use crate::present::checks::seed_form;
use crate::present::fit;
use crate::present::prelude::*;
use crate::present::ranking::{self, left_out, ranking_table, standing};
use crate::study::lifetimes::{
    AskLife, Choices, CompareColumns, FitLaw, Observe, PartLaw, Rank, TryWiderLaws, is_checked_unasked,
};
use crate::study::{Fitted, Verdict, WithIntervals};

pub(super) const QUESTION: &str = "How long do these parts last?";

/// Past this number of simulated rows, the checks of the other laws take long enough to wait until one is chosen.
const MOST_ROWS_TO_CHECK_ALL: u64 = 500;

const METHOD: [&str; 3] = [
    "A failed part counts by the density of the law at its age, or by the chance of its interval if it was only found \
     failed, and a running part by its chance of having lasted that long. A part that entered late counts given that \
     it had lasted until then. The ages at which parts start and stop being watched are taken to say nothing of their \
     health.",
    "Unless you choose, the columns that clearly bear on life enter the model, and stretch all lives by a factor. If \
     none does, each failure mode gets its own law. With neither, a defective few, a failure-free period or a mixture \
     leads on clear evidence.",
    "AIC rewards fit and charges 2 points for each parameter: lower is better, and laws within 2 points are about \
     as good. Weibull is shown when it is one of those (within 6 points, for failure modes), and the exponential law when there are fewer than three \
     failures.",
];

/// The step without the other laws and the forms, which is all that the Summary shows of it.
pub(super) fn lead(study: &Study, in_use: &InUse<LifeModel>, choices: &Choices) -> Result<Screen> {
    let (request, model) = (in_use.request(), in_use.model());
    let fitted = WithIntervals(request.clone(), choices.interval).so_far(study)?;
    let condition = choices.condition_for(&fitted);
    let asked = AskLife { condition: &condition, age: choices.reliability_at, percent: choices.b_life };
    let Screen { answer, details, cautions: of_fit, blocks: tables, .. } =
        life_screen(study, &fitted, &asked)?;
    let mut screen = Screen { answer, details, summary: summary(model), ..Screen::new(QUESTION) };
    screen.cautions = [cautions(study, &in_use.doubts), of_fit].concat();
    let part = PartLaw { fit: request.clone(), condition };
    screen.add(charts::probability_plot(study, &part)?);
    screen.add(charts::survival_chart(study, &part)?);
    screen.add(charts::hazard_chart(study, &part)?);
    screen.add_all(tables);
    Ok(screen)
}

pub(super) fn screen(study: &Study, in_use: &InUse<LifeModel>, choices: &Choices) -> Result<Screen> {
    let (request, model, mut screen) = (in_use.request(), in_use.model(), lead(study, in_use, choices)?);
    let fitted = WithIntervals(request.clone(), choices.interval).so_far(study)?;
    screen.method = METHOD.into_iter().chain([fit::METHOD]).map(String::from).collect();
    screen.panel.push(forms::model(study, model, choices)?);
    screen.panel.extend(forms::condition(&fitted, choices));
    screen.panel.push(forms::figures(study, choices));

    if let Some(found) = study.if_ready(&CompareColumns) {
        screen.details.extend(comparison::no_difference(&found.tests, model));
        screen.add_all(comparison::columns_table(&found.tests, model));
    }
    add_ranking(study, &fitted, &mut screen)?;
    if model.is_pooled() {
        if let Some(tried) = study.if_ready(&TryWiderLaws) {
            screen.details.extend(comparison::hint(&tried, model));
            screen.add(comparison::wider_table(&tried, model));
        }
        screen.add_all(estimators::table(
            study,
            model.law,
            request.constraints.fix.get("beta").copied().filter(|_| model.law == Law::WEIBULL),
        ));
    }
    screen.add(constraints_form(&fitted, choices));
    screen.add(seed_form(study.seed()));
    Ok(screen)
}

fn summary(model: &LifeModel) -> String {
    match &model.structure {
        Structure::Pooled => model.law.title().into(),
        Structure::Modes(_) => format!("{} by mode", model.law.title()),
        structure => format!("{} by {}", model.law.title(), words::list(structure.columns())),
    }
}

fn constraints_form(fitted: &Fitted<LifeModel>, choices: &Choices) -> Form {
    let (law, given) = (fitted.request.model.law, &choices.constraints);
    let is_given = |name: &String| {
        [&given.fix, &given.lower, &given.upper].iter().any(|values| values.contains_key(name))
    };
    let mut parameters = fitted.specification.parameters.clone();
    parameters
        .retain(|parameter| law != Law::WEIBULL || parameter.name != "alpha" || is_given(&parameter.name));
    fit::constraints_form(["lifetimes", "constraints"], &parameters, given)
}

fn add_ranking(study: &Study, fitted: &Fitted<LifeModel>, screen: &mut Screen) -> Result<()> {
    let Some(ranking) = study.if_ready(&Rank(fitted.request.model.structure.clone())) else { return Ok(()) };
    let (own, tally) =
        (Verdict::in_passing(study, &fitted.request, is_checked_unasked(study)?), study.answer(&Observe)?);
    let checks_all = tally.simulated_rows() <= MOST_ROWS_TO_CHECK_ALL
        && fitted.request.model.is_pooled()
        && tally.censoring.is_plain();
    let standing = standing(&ranking, &format!("this law ({})", fitted.model), fitted.fit.aic);
    screen.details.push(standing + &checks::in_brief(own));
    let describe = |model: &LifeModel| {
        let verdict = Verdict::in_passing(study, &FitLaw::new(model.clone()), checks_all);
        vec![in_words(model.law), checks::in_a_cell(verdict)]
    };
    let mut table =
        ranking_table(&ranking, Some(&fitted.model), "lifetimes", &["In words", "Test of fit"], describe);
    table.caption += &format!(
        " The best of poor laws is still poor, so each needs its test of fit. Seed {}.",
        study.seed()
    );
    screen.add(table);
    screen.add_all(left_out(&ranking));
    Ok(())
}

/// One fit in words and tables.
pub fn fit_screen(study: &Study, fitted: &Fitted<LifeModel>) -> Result<Screen> {
    life_screen(study, fitted, &AskLife { condition: &Condition::default(), age: None, percent: None })
}

/// The same for a part of some group and conditions, with the figures that the user asks for.
pub fn life_screen(study: &Study, fitted: &Fitted<LifeModel>, asked: &AskLife) -> Result<Screen> {
    let life = asked.of(study, fitted)?;
    let (answer, details) = headline::sentences(study, fitted, &life)?;
    let mut screen = Screen { answer, details, ..Screen::new(QUESTION) };
    screen.add(tables::life(study, fitted.request.model.law, &life));
    screen.add_all(tables::by_class(study, fitted)?);
    screen.add_all(tables::modes(study, fitted)?);
    screen.add(tables::parameters(fitted));
    screen.cautions =
        cautions(study, &[fitted.doubts(study)?, fitted.doubts_of_asking(study, &life)?].concat());
    Ok(screen)
}

pub fn rank_screen(study: &Study, request: &Rank) -> Result<Screen> {
    let ranking = study.answer(request)?;
    ranking::screen(
        &ranking,
        ranking_table(&ranking, None, "lifetimes", &["In words"], |model| vec![in_words(model.law)]),
    )
}

fn in_words(law: Law) -> String {
    format!("The failure rate {}", law.course())
}
