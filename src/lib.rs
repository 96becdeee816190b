//! The shortest linear recurrence of a sequence, and how far the terms justify it: exact, over any field, in quasi-linear
//! time.
//!
//! ```
//! use lincomp::{Field, Sequence};
//!
//! let terms = Sequence::new(&Field::rationals(), [0, 1, 1, 2, 3, 5, 8, 13])?;
//! let recurrence = lincomp::find(&terms)?;
//! assert_eq!(recurrence.minimal_polynomial().to_string(), "x^2 - x - 1");
//! assert!(recurrence.evidence().is_confirmed());
//! assert_eq!(recurrence.next_terms(3)?.to_string(), "21,34,55");
//! # Ok::<(), lincomp::Error>(())
//! ```
//!
//! | to | use |
//! |---|---|
//! | get terms | [`Sequence`], [`input::read`] |
//! | find a recurrence, and predict | [`find`], [`complexity`], [`Synthesizer`] |
//! | work modulo any integer, or on several sequences or matrices | [`find_modulo`], [`find_together`], [`find_matrix`] |
//! | guess a rule of any kind | [`guess()`], [`Search`] |
//! | study the algebra | [`ideal`], [`profile`], [`InverseForm`], [`rueppel`] |
//! | test a random generator | [`stats`] |
//! | identify or undo a scrambler | [`lfsr`] |
//! | follow or cancel long work | [`Monitor`] |
//!
//! Long computations use rayon's current thread pool, except in WebAssembly, which has one thread.
//! No result depends on the number of threads or on the [`Backend`].
//!
//! The method is that of G. H. Norton, *On Rueppel's Linear Complexity Conjecture*.

// WebAssembly leaves out two kinds of field. Every other target still finds unused code.
#![cfg_attr(target_family = "wasm", allow(dead_code))]

mod arch;
mod capture;
mod error;
mod evidence;
mod field;
mod guess;
mod ideal;
pub mod input;
pub mod lfsr;
mod limits;
mod message;
mod modular;
mod number;
mod numbering;
mod poly;
mod profile;
mod recurrence;
mod register;
pub mod report;
pub mod rueppel;
mod runtime;
mod sorting;
pub mod stats;
mod syntax;
mod synthesis;
#[cfg(test)]
mod testing;
mod value;

#[cfg(count_products)]
pub use arch::products_counted;
pub use arch::{Backend, allow_allocator_tuning};
pub use error::{Error, ErrorKind, Place, Result};
pub use evidence::{Doubt, Evidence};
pub use field::{BitOrder, Element, Elements, Field, Sequence};
pub use guess::{Model, Rule, Search, guess};
pub use ideal::{Ideal, InverseForm, System, ideal};
pub use message::{Message, Setting};
pub use modular::{ModularRecurrence, Modulus, find_modulo};
pub use poly::{Form, Polynomial};
pub use profile::{Profile, generate_perfect, partial_quotients, profile};
pub use recurrence::{
    Blocks, JointRecurrence, LinearRecurrence, MatrixRecurrence, MatrixShape, Recurrence, find, find_matrix,
    find_together,
};
pub use runtime::Monitor;
pub use syntax::parse_count;
pub use synthesis::{Step, Synthesizer, check_viable, complexity, dai_euclid, massey};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
