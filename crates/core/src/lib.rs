//! The engine of [lincomp](https://docs.rs/lincomp): fields, polynomials, and the shortest recurrence of a sequence.
//!
//! Programs should use the crate `lincomp`, which re-exports the public names. This root holds those, and then the few that
//! all its other crates share. The modules hold the rest of what they build on, and may change in any release.
//!
//! Invariants:
//! - Every result is exact, and no result depends on the number of threads or on the [`Backend`].
//! - Every fast path gives exactly the pair (f, g) of the paper's plain construction.
//! - A field's concrete type and the vector back end are chosen inside this crate. No other crate is generic over either, so
//!   each kernel is compiled once.
//! - `unsafe` is only in `arch`.

// WebAssembly leaves out two kinds of field. Every other target still finds unused code.
#![cfg_attr(target_family = "wasm", allow(dead_code))]

mod arch;
pub mod error;
pub mod evidence;
pub mod field;
pub mod holonomic;
mod ideal;
#[cfg(feature = "json")]
mod json;
pub mod limits;
pub mod message;
pub mod modular;
pub mod number;
pub mod numbering;
#[cfg(test)]
mod oracles;
pub mod poly;
mod profile;
pub mod recurrence;
pub mod runtime;
pub mod settings;
pub mod syntax;
pub mod synthesis;
pub mod testing;
pub mod value;

pub use arch::{Backend, allow_allocator_tuning};
pub use error::{Error, ErrorKind, Place, Result};
pub use evidence::{Doubt, Evidence};
pub use field::{BitOrder, Element, Elements, Field, Sequence, Span};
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

pub use dashu_int::{IBig, UBig};
pub use error::quoted;
pub use evidence::{Fit, Saving};
pub use field::{Shown, set_bits, word_at};
pub use message::grouped;
pub use number::Rational;
pub use numbering::{Numbering, plus};
pub use poly::text::{Style, shortened};
pub use recurrence::ensure_room;
pub use runtime::{Task, as_size, memory, parallel};
pub use value::Value;
