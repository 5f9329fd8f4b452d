//! The sample studies of the start screen.

pub struct Sample {
    pub question: &'static str,
    /// What the records are, and where they come from.
    pub about: &'static str,
    /// The name and the bytes of each.
    pub files: &'static [(&'static str, &'static [u8])],
    /// As JSON.
    pub settings: &'static str,
}

macro_rules! samples {
    ($($($name:literal)&+, $settings:expr, $question:literal, $about:literal;)*) => {
        &[$(Sample {
            question: $question,
            about: $about,
            files: &[$(($name, include_bytes!(concat!("../../samples/", $name)))),+],
            settings: $settings,
        }),*]
    };
}

/// As if it had just been dropped.
const UNREVIEWED: &str = r#"{"import": {"accept": true}, "in_review": true}"#;
const DAYS: &str = r#"{"import": {"time_unit": "days"}}"#;
const HOURS: &str = r#"{"import": {"time_unit": "hours"}}"#;

/// Named, so that the answer does not wait for the ranking of every bathtub.
const VALVES: &str = r#"{"import": {"time_unit": "hours"}, "events": {"model": "three-period cm=ara1"}}"#;
const CULVERTS: &str = r#"{"import": {"accept": true, "time_unit": "years"}}"#;
const GEARS: &str = r#"{"inspections": {"link": {"source": "wear", "target": "crack"}, "inspected": false}}"#;
const INSPECTED_GEARS: &str = r#"{"inspections": {"link": {"source": "wear", "target": "crack"}, "inspected": true, "current_period": 1000}}"#;

pub const SAMPLES: &[Sample] = samples! {
    "work-orders.csv" & "equipment.csv", UNREVIEWED, "What does a raw work-order export say?", "Three years of untidy orders on 24 machines, with their register. Simulated.";
    "edf2.csv", DAYS, "Are these power-plant units wearing out?", "Four EDF units over 17 years. Real records, from Dijoux (2008).";
    "pumps.csv", HOURS, "How much do repairs and PM help, and which maker is best?", "45 pumps from three makers, under different loads. Simulated.";
    "gears-inspected.csv", INSPECTED_GEARS, "What if we inspected every 500 hours instead of 1,000?", "1,500 gears, inspected every 1,000 hours. Simulated.";
    "culverts.csv", CULVERTS, "Which culverts need a look first?", "300 culverts, rated from 5 to 1 about every three years. Simulated.";
    "gears.csv", GEARS, "Does wear bring on cracks?", "1,500 gears, each looked at once. Simulated.";
    "alerts.csv", DAYS, "Does PM catch failures before they happen?", "20 units whose PM follows signs of wear. Simulated.";
    "bearings.csv", HOURS, "How long do these bearings last?", "80 bearings, 27 of them still running. Simulated.";
    "edf1.csv", DAYS, "What can a few failures tell us?", "17 EDF units with 12 failures between them. Real records, from Dijoux (2008).";
    "burn-in.csv", VALVES, "How long does burn-in last?", "40 valves with early failures and late wear. Simulated.";
};
