//! Each doubt as a caution.

use super::words::{self, TimeUnit, count, percent, strong};
use crate::diagnostics::risks::Schedule;
use crate::inference::Warning;
use crate::model::markov;
use crate::study::events::Explanation;
use crate::study::{Doubt, Study, Untried};

/// As plain text, for the command's JSON.
pub fn clauses(doubts: &[Doubt], study: &Study) -> Vec<String> {
    super::cautions(study, doubts).iter().map(|text| words::plain(text)).collect()
}

/// With each parameter's meaning beside its name.
pub fn warnings(warnings: &[Warning]) -> Vec<String> {
    warnings.iter().map(warning).collect()
}

fn warning(Warning { subject, clause }: &Warning) -> String {
    let subject = subject.as_ref().map_or(String::new(), |it| format!("the {} ({}) ", it.meaning, it.name));
    words::sentence(&(subject + clause))
}

pub fn sentence(doubt: &Doubt, time: TimeUnit) -> String {
    use Doubt::*;
    match *doubt {
        Doubt::Warning { warning: ref found } => warning(found),
        LonePeak { starts } => format!("Only 1 of {starts} starting points led to this fit, so a better one may exist."),
        StandIn { ref reason, .. } => format!("Your model could not be fitted: {reason}. The usual choice is shown instead."),

        AgesUnknown | TrendAlongCalendar => "Ages are unknown, so time counts from when observation began. Wear between maintenances \
            can still show, but a slow rise or fall may as well come from a change in use, in season or in logging.".into(),
        UsualEarlier => "Some units were in service before the records began. The model takes it that they were maintained \
            then as the fleet is now.".into(),
        NoEarlierPm => "Some units were in service before the records began, and the model takes it that they had no PM until then. \
            If they had, it misjudges wear and what PM does.".into(),
        IdleUnits { count: idle, ref example } => format!(
            "The log has no failure and no PM for {}, such as “{example}”, where others have many. The model takes such a unit \
             to run without fault and without PM, which makes PM look useless. If it stood idle, leave it out in the Data step.",
            count(idle, "unit")
        ),
        QuietUnitsMissing { seen_once } => format!(
            "Only units with a row are counted, and {} of them appear just once, so many more probably never failed. The whole \
             fleet's MTBF is then longer than this, and what is said of age, repairs and attributes may come from their absence. \
             Add a register in the Data step to count them.",
            percent(seen_once)
        ),
        Downtime { share } => format!(
            "Units were down for {} of the time, and this step takes repairs to be instant: it overstates failures by about as much.",
            percent(share)
        ),
        LeftService { count: left } => format!("The forecast leaves out {} that left service.", count(left, "unit")),

        FewForTrend { failures } => format!("With only {}, a real trend can easily go unseen.", count(failures, "failure")),
        AttributesNotTried { ref names, reason } => format!(
            "Not tried as a cause of failures, as {}: {}.",
            match reason {
                Untried::TooManyValues => "there are too many different values for this many units",
                Untried::Incomplete => "some units have no value",
                Untried::BeyondTheFirst => "only ten columns are tried unasked",
                Untried::AllAlike => "every unit has the same value",
            },
            words::list(names.iter().map(|name| format!("“{name}”")))
        ),
        AgeingImitated { ref explanation } => format!(
            "The failures hint at ageing, but {} would explain them about as well, so none is claimed.",
            match explanation {
                Explanation::UnlikeUnits => "differences between units".into(),
                Explanation::Repeats => "repeat failures".into(),
                Explanation::Season => "a season".into(),
                Explanation::Shift(_) => "a change along the calendar, common to all units,".into(),
                Explanation::Attribute(name) => format!("“{name}”"),
            }
        ),
        TrendLeftOut => "Trend shows a change of pace, but no model pins it down, so the leading one has a steady rate. If the change \
            is real, the forecast may be well off.".into(),
        NarrowIntervals => "With this hazard the intervals tend to be too narrow, so the real uncertainty is greater.".into(),
        FewFailures { failures, parameters } => format!(
            "{} for {} is little: expect the estimates, and the choice of model, to move as more records come in.",
            count(failures, "failure"),
            count(parameters, "parameter")
        ),

        RunsAway { is_replaced, .. } => format!(
            "Under the model in use, lives shrink so that a unit can fail without end, which makes averages of the future meaningless. {}",
            if is_replaced { "The next best model is used here." } else { "Trust only short horizons and periods." }
        ),
        BeingChecked => "The model is still being checked, so this answer may change.".into(),
        Unchecked => "The model has not been checked against so large a log. Open Checks to have that done.".into(),
        FailsCheck => "The model fails its check, so take its answers as rough.".into(),
        NoModelPasses => "None of the likeliest models passes its check, so the forecast is from the recent rate alone, and no \
            period is advised.".into(),
        PmLeftOut { period } => format!(
            "This forecast has no further PM, but the log has one about every {}. Give --period to go on with it.",
            time.of(period)
        ),
        CostsFromFile { failure, pm } => format!(
            "The costs are the means in the file: {} for a failure and {} for a PM. If a failure also costs lost production, add that.",
            words::number(failure),
            words::number(pm)
        ),
        PeriodUnseen { from, to } => format!(
            "Nearly all PM in the log came {}{} apart, so the new period is an extrapolation. Try it on some units first.",
            if words::number(from) == words::number(to) { String::new() } else { format!("{} to ", words::number(from)) },
            time.of(to)
        ),
        LongHorizon => "This horizon is long beside the records, so the forecast leans on the model's shape more than on anything \
            observed.".into(),
        AboveRecentRate { times } => format!(
            "The forecast has failures coming {} times as fast as they have lately. That rests on the model more than on \
             anything recent, and an overhaul or a change of use would undo it.",
            words::digits(times, 2)
        ),
        FewLives { count } => format!("A unit's life holds so many events that only {count} lives are simulated, so the cost curve is rough."),
        FewFutures => "Each future holds so many events that fewer than usual are simulated, so the band is rough.".into(),
        RunawayFutures { share } => format!(
            "In {} of the simulated futures, some unit fails without end. The middle future is shown in place of the mean.",
            percent(share)
        ),
        BandWithoutTop { keeps_leader } => format!(
            "Under some models that fit these records, failures could grow without end within this horizon. The forecast is {}, \
             and so may be too low.",
            if keeps_leader { "by the leading model alone" } else { "from the recent rate alone" }
        ),
        PlaceholderCosts => "The costs are placeholders: a failure at five times a PM. Set your own, since their ratio decides the \
            advice.".into(),
        NoSteadyState { service_life } => format!(
            "Wear does not settle under every policy compared, so costs are counted over a service life of {}.",
            time.of(service_life)
        ),
        PromptedPm => "PM in the log keeps to no schedule, and its timing is tied to that of the failures: see “PM and failures”. \
            If it follows signs of wear, this plan, which treats it as done by the calendar, understates what it is worth.".into(),
        IrregularPm { period } => format!("PM in the log follows no one schedule. “Today” is its average, one every {} of service.", time.of(period)),
        RivalsDisagree => "Models that fit these records about equally well disagree on this advice. See their table below before \
            you act on it.".into(),

        PlannedPm { ref schedule } => format!("{} If so, trust the Models step over this one.", looks_planned(schedule, time)),
        FewMaintenances { count: all } => format!("With only {}, the estimates and the choice of model are uncertain.", count(all, "maintenance")),
        RandomSignsFail => "Random signs need PM to come sooner than failures. Here it comes later, so that estimate does not \
            hold, and may leave the bounds.".into(),

        AssumedSchedule { schedule, is_proposed } => format!(
            "The parts are taken to have been inspected {}, {}. If they were not, correct it under “Past inspections”: every \
             figure depends on it.",
            every(schedule, time),
            if is_proposed { "as the records suggest" } else { "which is only a placeholder" }
        ),
        BetterLink { ref source, ref target } => format!("The records favour a model in which {source} acts on {target}: choose it under “Link”."),
        BeyondOldestPart => "The horizon is well beyond the oldest part on record, so this is an extrapolation.".into(),

        OfGrades(ref doubt) => super::grades::doubts::sentence(doubt, time),
        OfLifetimes(ref doubt) => super::lifetimes::doubts::sentence(doubt, time),
    }
}

pub(super) fn looks_planned(schedule: &Schedule, time: TimeUnit) -> String {
    format!(
        "PM dates {}: {} of them come at a steady interval after the last {}, typically {}.",
        strong("look planned"),
        percent(schedule.regular_share),
        if schedule.restarts_at_repairs { "maintenance" } else { "PM" },
        time.of(schedule.period)
    )
}

/// "every 1,000 hours, give or take 50".
pub(super) fn every(schedule: markov::Schedule, time: TimeUnit) -> String {
    match schedule.tolerance() {
        0.0 => format!("every {}", time.of(schedule.period())),
        tolerance => {
            format!("every {}, give or take {}", time.of(schedule.period()), words::number(tolerance))
        }
    }
}
