//! The progress bar, for work that takes over a second, on a terminal.

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use lincomp::Monitor;
use std::io::{IsTerminal, stderr};
use std::sync::OnceLock;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::{Duration, Instant};

const DELAY: Duration = Duration::from_secs(1);
const STEPS: u64 = 1000;

static BAR: OnceLock<ProgressBar> = OnceLock::new();

pub fn shown<R>(work: impl FnOnce() -> R) -> R {
    if !stderr().is_terminal() {
        return work();
    }
    let bar = BAR.get_or_init(|| ProgressBar::with_draw_target(Some(STEPS), ProgressDrawTarget::hidden()));
    let monitor = Monitor::new();
    let (finished, waiting) = channel::<()>();
    let watched = monitor.clone();
    let drawing = std::thread::Builder::new().spawn(move || {
        let mut since = Instant::now();
        let mut visible = false;
        while waiting.recv_timeout(DELAY / 10) == Err(RecvTimeoutError::Timeout) && !bar.is_finished() {
            let fraction = watched.fraction();
            // A user who is typing the terms is not waiting for anything.
            if bar.message() == TYPING {
                since = Instant::now();
            }
            if since.elapsed() >= DELAY {
                if !std::mem::replace(&mut visible, true) {
                    bar.set_draw_target(ProgressDrawTarget::stderr());
                }
                let template = if fraction.is_some() {
                    "{wide_bar} {percent:>3}% {elapsed}"
                } else {
                    "{spinner} working {elapsed}"
                };
                bar.set_style(ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar()));
                bar.set_position((fraction.unwrap_or(0.0) * STEPS as f64) as u64);
                bar.tick();
            }
        }
    });
    let result = monitor.watch(work);
    drop(finished);
    drop(drawing.map(std::thread::JoinHandle::join));
    hide();
    result
}

const TYPING: &str = "typing";

/// Holds the bar back while `read` waits for the keyboard.
pub fn typing<R>(read: impl FnOnce() -> R) -> R {
    BAR.get().inspect(|bar| bar.set_message(TYPING));
    let result = read();
    BAR.get().inspect(|bar| bar.set_message(""));
    result
}

/// For good, since results are about to be printed.
pub fn hide() {
    BAR.get().inspect(|bar| bar.finish_and_clear());
}

/// Prints without tearing the bar.
pub fn between(print: impl FnOnce()) {
    match BAR.get() {
        Some(bar) => bar.suspend(print),
        None => print(),
    }
}
