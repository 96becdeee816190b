//! A queue of jobs from a producer that keeps its own thread.

use super::threads::{help, spawn, threads};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::time::Duration;

/// When the other threads have enough to do, the producer does the job itself.
pub struct Jobs<R> {
    channel: (Sender<R>, Receiver<R>),
    uncollected: usize,
}

impl<R: Send + 'static> Default for Jobs<R> {
    fn default() -> Self {
        Self { channel: channel(), uncollected: 0 }
    }
}

impl<R: Send + 'static> Jobs<R> {
    pub fn submit(&mut self, job: impl FnOnce() -> R + Send + 'static) {
        let sender = self.channel.0.clone();
        let run = move || drop(sender.send(job()));
        if self.uncollected < 3 * (threads() - 1) {
            spawn(run)
        } else {
            run()
        }
        self.uncollected += 1;
    }

    /// The results that are ready, in any order, or all of them.
    pub fn collect(&mut self, wait: bool) -> Vec<R> {
        let mut results: Vec<R> = self.channel.1.try_iter().collect();
        while wait && results.len() < self.uncollected {
            // A thread of the pool must help, since the jobs may be in its own queue.
            if !help() {
                results.extend(self.channel.1.recv_timeout(Duration::from_millis(1)));
            }
        }
        self.uncollected -= results.len();
        results
    }
}
