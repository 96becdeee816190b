//! What `threads.rs` offers, for a target that has no threads. Everything is done at once, in order.

pub fn threads() -> usize {
    1
}

pub fn scope<R>(work: impl FnOnce() -> R) -> R {
    work()
}

pub fn spawn(job: impl FnOnce()) {
    job()
}

pub fn help() -> bool {
    false
}

pub fn is_shared() -> bool {
    false
}

pub fn join<A, B>(here: impl FnOnce() -> A, there: impl FnOnce() -> B) -> (A, B) {
    (here(), there())
}

pub fn fork(count: usize, work: &dyn Fn(usize)) {
    (0..count).for_each(work)
}
