//! The time limit, Ctrl-C and the progress line.
//!
//! Other threads only raise flags, so a poll costs the search one load from memory.

use std::io::{self, IsTerminal, Write};
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicU8, Ordering::Relaxed};
use std::time::{Duration, Instant};
use std::{fmt, process, thread};

use mirror_poset::{Control, Progress};

use crate::exit::Failure;

const TIMED_OUT: u8 = 1;
const INTERRUPTED: u8 = 2;
const REDRAW: u8 = 4;
static FLAGS: AtomicU8 = AtomicU8::new(0);

const FIRST_REDRAW: Duration = Duration::from_millis(500);
const REDRAW_EVERY: Duration = Duration::from_millis(100);
/// `timeout` and some shells deliver one interrupt twice. No one presses a key twice this fast.
const ECHO: Duration = Duration::from_millis(50);
const EXIT_INTERRUPTED: i32 = 130;

/// How long a run may take.
#[derive(clap::Args)]
pub struct Limit {
    /// Stop this long after the start, as on Ctrl-C, with the best answer so far
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    time_limit: Option<Duration>,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().filter(|&seconds: &f64| seconds >= 0.0);
    let seconds = seconds.ok_or("give a number of seconds, such as 10 or 0.5")?;
    Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}

/// How a sentence about a run that was cut short begins.
pub fn stopped_by() -> &'static str {
    match FLAGS.load(Relaxed) & INTERRUPTED {
        0 => "Stopped by the time limit",
        _ => "Stopped by Ctrl-C",
    }
}

/// Watches over one run of the tool.
#[derive(Clone, Copy)]
pub struct Watch {
    started: Instant,
}

impl Watch {
    /// From here on, Ctrl-C asks for the best answer so far. Before, it ends the process.
    pub fn start(started: Instant, limit: &Limit) -> Result<Self, Failure> {
        catch_interrupts();
        let deadline = limit.time_limit.and_then(|limit| started.checked_add(limit));
        if deadline.is_some_and(|deadline| deadline <= Instant::now()) {
            FLAGS.fetch_or(TIMED_OUT, Relaxed);
        } else if let Some(deadline) = deadline {
            let timer = spawn(move || {
                sleep_until(deadline);
                FLAGS.fetch_or(TIMED_OUT, Relaxed);
            });
            timer.map_err(|error| Failure::new(format!("cannot keep the time limit: {error}")))?;
        }
        if io::stderr().is_terminal() {
            // Without this thread there is no progress line, and the answer is the same.
            let _ = spawn(move || {
                sleep_until(started + FIRST_REDRAW);
                loop {
                    FLAGS.fetch_or(REDRAW, Relaxed);
                    thread::sleep(REDRAW_EVERY);
                }
            });
        }
        Ok(Self { started })
    }

    /// Runs `work` under a control that obeys the flags. `cost` words the costs that it reports.
    pub fn run<T, C: fmt::Display>(
        self,
        cost: impl Fn(i128) -> C,
        work: impl FnOnce(&mut Control<'_>) -> T,
    ) -> T {
        let mut line = self.line();
        let mut poll = |progress: &Progress| {
            line.poll(|| {
                let mut text = format!("{} nodes", progress.nodes());
                for (name, value) in [("bound", progress.lower_bound()), ("best", progress.best())]
                {
                    if let Some(value) = value {
                        text = format!("{name} {}, {text}", cost(value));
                    }
                }
                text
            })
        };
        work(&mut Control::new().on_poll(&mut poll))
    }

    /// For a loop of the tool's own.
    pub fn line(self) -> ProgressLine {
        ProgressLine { started: self.started, shown: false }
    }

    /// Whether the time limit has passed or Ctrl-C was pressed.
    pub fn is_stopped(self) -> bool {
        FLAGS.load(Relaxed) & (TIMED_OUT | INTERRUPTED) != 0
    }
}

/// A line on the terminal that is redrawn in place, and wiped when dropped.
pub struct ProgressLine {
    started: Instant,
    shown: bool,
}

impl ProgressLine {
    /// Says whether to go on, and shows `state` if the line is due.
    #[inline]
    pub fn poll(&mut self, state: impl FnOnce() -> String) -> ControlFlow<()> {
        match FLAGS.load(Relaxed) {
            0 => ControlFlow::Continue(()),
            REDRAW => {
                self.draw(&state());
                ControlFlow::Continue(())
            }
            _ => ControlFlow::Break(()),
        }
    }

    #[cold]
    fn draw(&mut self, state: &str) {
        FLAGS.fetch_and(!REDRAW, Relaxed);
        self.shown = true;
        let seconds = self.started.elapsed().as_secs_f64();
        // Wrapping is off while the line is written, since a wrapped line could not be redrawn.
        write_status(&format!("\r\x1b[?7l{seconds:.1} s: {state} (Ctrl-C stops)\x1b[K\x1b[?7h"));
    }
}

impl Drop for ProgressLine {
    fn drop(&mut self) {
        if self.shown {
            write_status("\r\x1b[K");
        }
    }
}

fn write_status(text: &str) {
    let _ = io::stderr().write_all(text.as_bytes());
}

fn catch_interrupts() {
    let mut first = None;
    // If no handler can be set, or the caller has chosen to ignore the signal, that stands.
    let _ = ctrlc::try_set_handler(move || {
        FLAGS.fetch_or(INTERRUPTED, Relaxed);
        if first.get_or_insert_with(Instant::now).elapsed() > ECHO {
            process::exit(EXIT_INTERRUPTED);
        }
    });
}

fn spawn(work: impl FnOnce() + Send + 'static) -> io::Result<()> {
    thread::Builder::new().stack_size(64 << 10).spawn(work).map(drop)
}

fn sleep_until(moment: Instant) {
    thread::sleep(moment.saturating_duration_since(Instant::now()));
}
