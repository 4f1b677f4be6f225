//! A build's progress on standard error, in the manner of cargo.

use std::{
    collections::BTreeSet,
    io::{self, IsTerminal},
    sync::{Arc, Mutex, PoisonError},
    time::{Duration, Instant},
};

use fcpipe_pipeline::{Event, Stage};
use indicatif::{HumanCount, HumanDuration, ProgressBar, ProgressStyle};

use crate::output;

/// How often a log that is not a terminal gets a line with the rate and the estimate.
const LOG_EVERY: Duration = Duration::from_secs(5);

#[derive(Clone)]
pub struct Progress(Arc<Mutex<State>>);

struct State {
    announced: BTreeSet<Stage>,
    stretch: Option<Stretch>,
    bar: Option<ProgressBar>,
    logged: Instant,
}

/// Work whose size is known ahead.
struct Stretch {
    title: String,
    start: Instant,
    done: u64,
    total: u64,
}

impl Progress {
    pub fn new() -> Progress {
        Progress(Arc::new(Mutex::new(State {
            announced: BTreeSet::new(),
            stretch: None,
            bar: None,
            logged: Instant::now(),
        })))
    }

    pub fn observer(&self) -> Arc<dyn Fn(Event) + Send + Sync> {
        let state = self.0.clone();
        Arc::new(move |event| state.lock().unwrap_or_else(PoisonError::into_inner).hear(event))
    }

    /// Clears the bar, and starts afresh for another build.
    pub fn finish(&self) {
        let mut state = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        state.bar.take().inspect(|bar| bar.finish_and_clear());
        state.announced.clear();
    }
}

/// A line with its verb in cargo's right-aligned column.
pub fn status(verb: &str, rest: impl std::fmt::Display) -> String {
    format!("{verb:>12} {rest}")
}

impl State {
    fn hear(&mut self, event: Event) {
        match event {
            Event::Running(stage) if self.announced.insert(stage) => {
                self.say(status("Running", stage))
            }
            Event::Damage(damage) => self.say(format!("warning: {damage}")),
            Event::Note(verb, rest) => self.say(status(verb, rest)),
            Event::Begin(stage, what, total) => {
                self.stretch = Some(Stretch {
                    title: format!("{stage}, {what}"),
                    start: Instant::now(),
                    done: 0,
                    total,
                });
                self.advance(0);
            }
            Event::Advance(families) => self.advance(families),
            _ => {}
        }
    }

    fn advance(&mut self, families: u64) {
        let Some(stretch) = &mut self.stretch else { return };
        stretch.done += families;
        if self.announced.is_empty() {
            // Nothing has had to run so far.
        } else if io::stderr().is_terminal() {
            let bar = self.bar.get_or_insert_with(new_bar);
            bar.set_length(stretch.total);
            bar.set_position(stretch.done);
            bar.set_message(stretch.describe());
        } else if stretch.done > 0 && self.logged.elapsed() >= LOG_EVERY {
            self.logged = Instant::now();
            output::remark(status("Building", stretch.describe()));
        }
    }

    fn say(&self, line: String) {
        match &self.bar {
            Some(bar) => bar.suspend(|| output::remark(line)),
            None => output::remark(line),
        }
    }
}

impl Stretch {
    fn describe(&self) -> String {
        let Stretch { title, start, done, total } = self;
        // The first few families say more about setting up than about the rate.
        if *done == 0 || *done < total / 1000 {
            return title.clone();
        }
        let rate = *done as f64 / start.elapsed().as_secs_f64().max(1e-6);
        let left =
            HumanDuration(Duration::from_secs_f64(total.saturating_sub(*done) as f64 / rate));
        let rate =
            if rate < 10.0 { format!("{rate:.2}") } else { HumanCount(rate as u64).to_string() };
        format!(
            "{title}: {}/{} families, {rate}/s, about {left:#} left",
            HumanCount(*done),
            HumanCount(*total)
        )
    }
}

fn new_bar() -> ProgressBar {
    let style = ProgressStyle::with_template("{prefix:>12.cyan.bold} [{bar:16}] {wide_msg}")
        .expect("the template is valid");
    ProgressBar::no_length().with_prefix("Building").with_style(style.progress_chars("=> "))
}
