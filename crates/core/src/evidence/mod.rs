//! How far terms justify a rule. Every search, of any kind, is judged here.
//!
//! - `counting` counts the spare equations of a linear recurrence, which say whether it is unique and confirmed.
//! - `saving` measures the evidence for any rule, in bits. That decides whether it is given, and the doubt `few-terms`.
//! - `null_model` says what terms cost with no rule.
//! - `doubts` names the reasons to distrust a rule.

mod counting;
mod doubts;
mod null_model;
mod saving;

pub use counting::{CONFIRMING_BITS, Evidence, equations_needed};
pub use doubts::{Doubt, has_constant_tail, of_recurrence};
pub use saving::{Fit, Saving};
