//! The Plan step: the period, and the grade at which to replace, together.

use super::forms::{grade_control, practice_form};
use super::{MODEL_METHOD, about, named, plan_blocks};
use crate::inference::Interval;
use crate::model::markov::grades::GradeModel;
use crate::planning::inspection::Cheapest;
use crate::present::inspections::cost_form;
use crate::present::interval::bracket;
use crate::present::prelude::*;
use crate::study::grades::{Counsel, Decision, Obstacle, Plan, Planned, RuleResult};
use crate::study::inspections::Choices;

const METHOD: [&str; 2] = [
    "A part is replaced by a new one when a look finds it in the rejected grade or worse, or as soon as it fails, and \
     the looks then count from the new part. Every look is taken to read the grade rightly. Costs and failures are \
     long-run averages over the fleet as it is, computed exactly from the rates, with delta-method intervals.",
    "A change is advised only with your own costs, under a model that passes its check, and if the whole 95% interval \
     of the saving is above 0. Today's practice is kept if it costs within 5% of the best.",
];

/// Failures are told for this many parts.
const PARTS: f64 = 100.0;

pub(super) fn screen(study: &Study, in_use: &InUse<GradeModel>, choices: &Choices) -> Result<Screen> {
    let Counsel { request, planned, today, decision, doubts } = Counsel::new(study, in_use, choices)?;
    let (unit, summary) = (time_unit(study), &in_use.fitted.summary);
    let wording = Wording::new(study, choices)?;
    let mut screen = Screen::new("How often should we inspect, and when should we replace?");
    (screen.summary, screen.answer) = wording.decision(decision, &planned);
    screen.cautions = cautions(study, &doubts);
    screen.method = [MODEL_METHOD].into_iter().chain(METHOD).map(String::from).collect();
    if decision == Decision::CannotTell(Obstacle::NoWarningGrade) {
        return Ok(screen);
    }
    if matches!(decision, Decision::CannotTell(_)) {
        screen.details.extend(wording.cheapest(&planned).map(|plan| format!("As a what-if only, {plan}.")));
    }
    screen.details.extend(wording.own_waits(&planned));
    screen.plain_details = screen.details.len();
    screen.details.push(wording.chosen(&planned));
    let (path, life) = (Path::from(["inspections", "plan"]), summary.mean_life.estimate);
    let (period, periods) =
        (request.chosen.0[0], Track::log(words::round(life / 400.0, 1), words::round(life, 1)));
    let service_life = Track::log(words::round(life / 10.0, 1), words::round(5.0 * life, 1));
    let controls = [
        Control::slider(unit.label("Inspection period"), path.join("period"), period, periods).trial(),
        grade_control("Replace at", "replace_at", &summary.grades, request.chosen.rejected()).trial(),
        Control::slider(
            unit.label("Service life"),
            path.join("service_life"),
            request.service_life,
            service_life,
        ),
    ];
    screen.panel = vec![
        Form::new("What if", controls),
        cost_form(&path, &choices.plan),
        practice_form(study, choices, today)?,
    ];
    screen.add(plan_blocks::cost_chart(study, &request, &planned, &wording)?);
    screen.add(plan_blocks::table(&planned, &wording));
    Ok(screen)
}

/// What the command's `plan` shows.
pub fn what_if(study: &Study, request: &Plan) -> Result<Screen> {
    let (planned, wording) = (study.answer(request)?, Wording::new(study, &Choices::default())?);
    let mut screen = Screen { answer: wording.chosen(&planned), ..Screen::default() };
    screen.details.extend(wording.cheapest(&planned).map(|plan| words::sentence(&plan)));
    screen.details.extend(wording.own_waits(&planned));
    screen.cautions = cautions(study, &study.answer(&request.fit)?.doubts());
    screen.add(plan_blocks::table(&planned, &wording));
    Ok(screen)
}

pub(super) struct Wording<'a> {
    pub grades: &'a [String],
    pub unit: TimeUnit<'a>,
    /// The time over which rates are told, and its name: "a year".
    pub span: f64,
    pub per: String,
}

impl<'a> Wording<'a> {
    fn new(study: &'a Study, choices: &Choices) -> Result<Self> {
        let (grades, unit) = (&study.grades()?.context().grades, time_unit(study));
        let oldest = study.grades()?.parts().iter().map(|part| part.last_look().age).fold(1e-9, f64::max);
        let (span, per) = match choices.grades.year(study)? {
            Some(year) => (year, "a year".into()),
            None => {
                let span = 10_f64.powf((oldest / 3.0).log10().floor());
                (span, if span == 1.0 { unit.per() } else { format!("per {}", unit.of(span)) })
            }
        };
        Ok(Self { grades, unit, span, per })
    }

    pub fn for_many(&self, rate: f64) -> f64 {
        PARTS * self.span * rate
    }

    /// "a look every 2 years, replacing at grade 4".
    fn rule(&self, result: &RuleResult) -> String {
        let Some(period) = result.period else {
            return "no inspection, with each part run to failure".into();
        };
        let replacing = match result.rule.rejected() {
            grade if grade + 1 == self.grades.len() => "replacing only on failure".into(),
            grade => format!("replacing at {}", strong(named(&self.grades[grade]))),
        };
        format!("a look every {}, {replacing}", strong(self.unit.of(period)))
    }

    /// The summary and the answer.
    fn decision(&self, decision: Decision, planned: &Planned) -> (String, String) {
        let today = planned.current.as_ref().map_or(String::new(), |today| words::plain(&self.rule(today)));
        let best = planned.optimum.as_ref().and_then(|it| it.fixed.as_ref()).unwrap_or(&planned.never);
        let saves = |saving: Interval| {
            let less = strong(format!("{} less", percent(saving.estimate)));
            format!("That costs {less}{} than today's practice: {today}.", bracket(saving, percent))
        };
        match decision {
            Decision::Change { period, saving } => (
                format!("every {}", self.unit.of(period)),
                format!("{} to {}. {}", strong("Change"), self.rule(best), saves(saving)),
            ),
            Decision::Stop { saving } => (
                "stop".into(),
                format!(
                    "On cost alone, {}, and run each part to failure. {}",
                    strong("stop inspecting"),
                    saves(saving)
                ),
            ),
            Decision::Keep => (
                "keep".into(),
                format!(
                    "{}: {today}. No other fixed period or grade costs much less.",
                    strong("Keep today's practice")
                ),
            ),
            Decision::CannotTell(Obstacle::ExampleCosts) => (
                "needs costs".into(),
                format!(
                    "{} of a failure, a replacement and a look: the best plan depends on them.",
                    strong("Enter your costs")
                ),
            ),
            Decision::CannotTell(obstacle) => (
                "cannot tell".into(),
                format!("These records {}: {}", strong("cannot tell"), reason(obstacle)),
            ),
        }
    }

    fn cheapest(&self, planned: &Planned) -> Option<String> {
        let optimum = planned.optimum.as_ref().filter(|it| it.cheapest != Cheapest::Continuous)?;
        Some(format!(
            "the cheapest plan at these costs is {}",
            self.rule(optimum.fixed.as_ref().unwrap_or(&planned.never))
        ))
    }

    fn own_waits(&self, planned: &Planned) -> Option<String> {
        const NOTABLE: f64 = 0.01;
        let optimum = planned.optimum.as_ref()?;
        let (fixed, graded) = (optimum.fixed.as_ref()?, optimum.own_waits.as_ref());
        let saving = graded.and_then(|it| Some(1.0 - it.cost_rate? / fixed.cost_rate?)).unwrap_or(0.0);
        let Some(graded) = graded.filter(|_| saving >= NOTABLE) else {
            return Some(
                "Looking sooner at worse grades would save next to nothing over the best fixed period."
                    .into(),
            );
        };
        let wait = |(wait, grade): (&f64, &String)| format!("{} after {}", self.unit.of(*wait), named(grade));
        Some(format!(
            "Looking sooner at worse grades costs {} than the best fixed period: wait {}, and replace at {}.",
            strong(format!("{} less", percent(saving))),
            words::list(graded.waits.iter().zip(self.grades).map(wait)),
            named(&self.grades[graded.rule.rejected()])
        ))
    }

    fn chosen(&self, planned: &Planned) -> String {
        let failures = planned.chosen.failure_rate.map(|rate| self.for_many(rate));
        let other = planned.current.as_ref().filter(|today| today.rule != planned.chosen.rule);
        let (other, name) = other.map_or((&planned.never, "with no inspection"), |today| (today, "today"));
        format!(
            "With {}, every {PARTS} parts have about {} {}{}, against {} {name}.",
            self.rule(&planned.chosen),
            strong(format!("{} failures", about(failures.estimate))),
            self.per,
            bracket(failures, about),
            about(self.for_many(other.failure_rate.estimate))
        )
    }
}

fn reason(obstacle: Obstacle) -> &'static str {
    match obstacle {
        Obstacle::NoWarningGrade => {
            "the scale has no grade between the best and failure, so no look can catch a part on its way. Record a grade of \
             wear between them."
        }
        Obstacle::StepsUnseen => {
            "some step down the scale has never been seen. Following a few worn parts further, or naming an earlier grade as \
             failure in the Data step, would settle it."
        }
        Obstacle::Misfit => "the model fails its check. The Checks step says where, and what may mend it.",
        Obstacle::ExampleCosts => "the costs are only examples.",
        Obstacle::NoPractice => {
            "no part was looked at twice, so there is no period to compare with. Enter today's."
        }
        Obstacle::NoFiniteBest => "at these costs, the more looks the better. Enter what a look costs.",
        Obstacle::GainUncertain => {
            "another plan looks cheaper than today's, but not surely so. More looks at parts in the worse grades would settle it."
        }
    }
}
