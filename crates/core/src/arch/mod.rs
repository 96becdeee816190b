//! The vector trait, its implementations, and the choice among them. All `unsafe` code is here.
//!
//! A kernel is generic over [`Simd`] and marked `#[inline(always)]`. [`on_backend!`] inlines it into one function per
//! instruction set.
#![allow(unsafe_code)]

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod backend;
mod buffer;
#[cfg(any(test, target_arch = "x86_64", target_arch = "aarch64"))]
mod floating;
#[cfg(all(test, feature = "every-backend"))]
mod floating_model;
#[cfg(target_arch = "aarch64")]
mod neon;
mod pages;
mod pool;
mod portable;
#[cfg(any(test, target_arch = "aarch64"))]
mod self_check;
mod simd;
#[cfg(test)]
mod tests;
pub(crate) mod transpose;
mod tuning;

pub use backend::Backend;
pub(crate) use backend::{Isa, on_backend, vectorized};
pub(crate) use buffer::Buffer;
pub use pages::allow_allocator_tuning;
pub(crate) use pages::prefer_huge_pages;
pub use pages::prepare_allocator;
pub(crate) use pool::LargeWork;
pub(crate) use simd::{ByteMap, HALF_RESIDUE_BITS, LaneModulus, MAX_LANES, RESIDUE_BITS, ShoupFactor, Simd};
