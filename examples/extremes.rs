//! Times every step of every sample, and every tool, with each control in turn pushed far past its usual range, as a
//! saved study or a link could. Prints what is slow. An argument keeps the samples and tools whose names hold it.

use std::collections::HashSet;
use std::rc::Rc;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::{Duration, Instant};

use wearline::error::Result;
use wearline::import::{Source, UserFile};
use wearline::present::control::Input;
use wearline::present::samples::SAMPLES;
use wearline::present::screen::Screen;
use wearline::present::{Step, show};
use wearline::study::{BlockingHost, Edit, Settings, Study};

const FACTORS: [f64; 6] = [1e-9, 1e-3, 0.03, 30.0, 1e3, 1e9];
/// Its boxes ask for no more work than the model alone, and are thousands.
const CONSTRAINTS: &str = "Hold or bound parameters";
const NOTABLE: Duration = Duration::from_secs(3);
/// A request cannot be stopped from outside, so the run ends here.
const HOPELESS: Duration = Duration::from_secs(40);

fn extremes(input: &Input) -> Vec<Vec<Edit>> {
    let (path, usual, is_whole) = match input {
        Input::Slider { path, value, track } => (path, value.abs().max(track.high / 100.0), track.whole),
        Input::Number { path, value, placeholder } => {
            let shown = placeholder.replace(',', "").parse().ok();
            (path, value.or(shown).unwrap_or(1.0), false)
        }
        Input::Select { choices, .. } => return choices.iter().map(|it| it.edits.clone()).collect(),
        Input::Toggle { flip, .. } => return vec![flip.clone()],
        Input::Text { .. } | Input::Button(_) => return Vec::new(),
    };
    let value = |factor: f64| if is_whole { (usual * factor).round() } else { usual * factor };
    FACTORS.map(|factor| vec![Edit::set(path.clone(), value(factor))]).into()
}

struct Trials {
    study: Study,
    made: usize,
    longest: Duration,
}

impl Trials {
    fn time(&mut self, step: Step, settings: &Settings) -> Result<Screen> {
        let request = format!("{} {}", step.link(), settings.to_json());
        let ((ended, awaited), start) = (channel::<()>(), Instant::now());
        let watched = request.clone();
        std::thread::spawn(move || {
            if awaited.recv_timeout(HOPELESS) == Err(RecvTimeoutError::Timeout) {
                println!("  no end: {watched}");
                std::process::exit(1);
            }
        });
        self.study.update(settings);
        let screen = show(&self.study, step, settings);
        drop(ended);
        let elapsed = start.elapsed();
        (self.made, self.longest) = (self.made + 1, self.longest.max(elapsed));
        if elapsed > NOTABLE {
            println!("  {:.1} s: {request}", elapsed.as_secs_f64());
        }
        screen
    }

    /// A choice can bring new controls, which are tried as well.
    fn push_controls(&mut self, step: Step, settings: &Settings, tried: &mut HashSet<String>) {
        let Ok(screen) = self.time(step, settings) else { return };
        let controls =
            screen.forms().filter(|form| form.title != CONSTRAINTS).flat_map(|form| &form.controls);
        let fresh: Vec<_> = controls.filter(|control| tried.insert(control.label.clone())).collect();
        for edits in fresh.into_iter().flat_map(|control| extremes(&control.input)) {
            if let Ok(edited) = settings.edited(&edits) {
                self.push_controls(step, &edited, tried);
            }
        }
    }

    fn run(name: &str, source: Option<Source>, settings: &Settings, steps: &[Step]) -> Result<()> {
        let study = Study::new(source, settings, Rc::new(BlockingHost));
        let mut trials = Self { study, made: 0, longest: Duration::ZERO };
        for &step in steps {
            let views = trials.time(step, settings).map_or(Vec::new(), |screen| screen.views);
            let others = views.into_iter().filter(|view| !view.is_current).map(|view| view.edits);
            for edits in [Vec::new()].into_iter().chain(others) {
                trials.push_controls(step, &settings.edited(&edits)?, &mut HashSet::new());
            }
        }
        println!("{name}: {} requests, the longest {:.1} s", trials.made, trials.longest.as_secs_f64());
        Ok(())
    }
}

fn main() -> Result<()> {
    let word = std::env::args().nth(1).unwrap_or_default();
    for tool in Step::TOOLS.into_iter().filter(|tool| tool.link().contains(&word)) {
        Trials::run(tool.link(), None, &Settings::default(), &[tool])?;
    }
    for sample in SAMPLES.iter().filter(|sample| sample.files[0].0.contains(&word)) {
        let files =
            sample.files.iter().map(|&(name, bytes)| UserFile { name: name.into(), bytes: bytes.into() });
        let (source, settings) = (Source::of_files(files.collect())?, Settings::from_json(sample.settings)?);
        // The export stops at a question.
        let Ok(mut steps) = source.read(&settings.import).records().map(Step::of) else { continue };
        steps.retain(|&step| step != Step::Data);
        Trials::run(sample.files[0].0, Some(source), &settings, &steps)?;
    }
    Ok(())
}
