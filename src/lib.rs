//! Finds the rule behind a sequence, and says how far the terms justify it.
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
//! | find a packet's CRC or other check | [`checksum`] |
//! | run any of the program's commands | [`command`], [`report`] |
//! | follow or cancel long work | [`Monitor`] |
//!
//! Long computations use rayon's current thread pool, except in WebAssembly, which has one thread.
//! No result depends on the number of threads or on the [`Backend`].
//!
//! The method is that of G. H. Norton, *On Rueppel's Linear Complexity Conjecture*.

#![warn(missing_docs)]

pub mod command;
pub mod report;
pub mod rueppel;
pub mod stats;

pub use lincomp_core::{
    Backend, BitOrder, Blocks, Doubt, Element, Elements, Error, ErrorKind, Evidence, Field, Form, Ideal, InverseForm,
    JointRecurrence, LinearRecurrence, MatrixRecurrence, MatrixShape, Message, ModularRecurrence, Modulus, Monitor,
    Place, Polynomial, Profile, Recurrence, Result, Sequence, Setting, Span, Step, Synthesizer, System,
    allow_allocator_tuning, check_viable, complexity, dai_euclid, find, find_matrix, find_modulo, find_together,
    generate_perfect, ideal, massey, parse_count, partial_quotients, profile,
};
pub use lincomp_guess::{Asymptotics, ClosedForm, Model, Provenance, Rule, Search, Seeds, Symbols, guess};
#[doc(inline)]
pub use lincomp_input as input;

/// Registers in practice: running, describing, identifying and undoing them. `docs/registers.md` gives the conventions.
pub mod lfsr {
    pub use lincomp_capture::identify::{Explanation, Frames, Identification, identify, identify_capture};
    pub use lincomp_capture::register::{
        Burst, Descrambler, Description, Framing, LineCode, Register, RegisterOptions, Seed, Slip, Standard, SyncWord,
    };
}

/// The CRCs, digests, sums and XORs in packets. `docs/checksums.md` gives the conventions.
pub mod checksum {
    pub use lincomp_capture::checksum::{
        Check, Checks, Kind, Language, Layout, Order, Position, Whitening, find_checks,
    };
}

#[cfg(doctest)]
#[doc = include_str!("../docs/guide-rust.md")]
struct Guide;
