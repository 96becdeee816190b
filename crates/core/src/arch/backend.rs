//! The run-time choice of instruction set.

#[cfg(all(test, feature = "every-backend"))]
use super::floating_model::FloatingModel;
#[cfg(target_arch = "aarch64")]
use super::neon::Neon;
use super::portable::Portable;
use super::simd::Simd;
use super::tuning::Tuning;
#[cfg(target_arch = "x86_64")]
use super::{avx2::Avx2, avx512::Avx512};
use crate::Result;
use crate::error::{invalid, quoted};
use std::fmt;
use std::sync::LazyLock;

/// A family of CPU instructions. All back ends give the same answers.
///
/// The best one that the CPU has is used, unless the environment variable `LINCOMP_BACKEND` names another.
///
/// ```
/// # use lincomp_core as lincomp;
/// let backend = lincomp::Backend::active()?;
/// assert!(lincomp::Backend::available().contains(&backend));
/// # Ok::<(), lincomp::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Backend {
    /// Plain Rust, for any CPU.
    Portable,
    /// AVX2, FMA, BMI2 and PCLMULQDQ: Haswell and later.
    Avx2,
    /// AVX-512 with IFMA, VPCLMULQDQ and GFNI: Ice Lake, Zen 4 and later.
    Avx512,
    /// NEON with PMULL: Apple's chips, Graviton, the Raspberry Pi 5 and most other 64-bit ARM CPUs.
    Neon,
}

const SLOWEST_FIRST: [Backend; 4] = [Backend::Portable, Backend::Neon, Backend::Avx2, Backend::Avx512];

static REQUESTED: LazyLock<Result<Isa>> = LazyLock::new(|| {
    let Some(name) = std::env::var_os("LINCOMP_BACKEND").filter(|name| !name.is_empty()) else {
        return Ok(Isa::best());
    };
    let name = name.to_string_lossy();
    let backend = SLOWEST_FIRST.into_iter().find(|backend| name.eq_ignore_ascii_case(&backend.to_string()));
    let backend = backend
        .ok_or_else(|| invalid!("LINCOMP_BACKEND is {}; it must be neon, portable, avx2 or avx512", quoted(&name)))?;
    Isa::detect(backend).ok_or_else(|| {
        invalid!("LINCOMP_BACKEND is {backend}, which this CPU lacks; its best back end is {}", Isa::best().backend())
    })
});

impl Backend {
    /// The back end in use. It is an error if `LINCOMP_BACKEND` names one that is unknown or that the CPU lacks; the
    /// library then uses the best one.
    pub fn active() -> Result<Self> {
        REQUESTED.clone().map(Isa::backend)
    }

    /// The back ends that this CPU can run, slowest first.
    pub fn available() -> Vec<Self> {
        SLOWEST_FIRST.into_iter().filter(|&backend| Isa::detect(backend).is_some()).collect()
    }
}

impl fmt::Display for Backend {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::Portable => "portable",
            Self::Avx2 => "avx2",
            Self::Avx512 => "avx512",
            Self::Neon => "neon",
        })
    }
}

/// A detected instruction set, ready for [`on_backend!`].
#[derive(Clone, Copy, Debug)]
pub enum Isa {
    Portable(Portable<2>),
    #[cfg(all(test, feature = "every-backend"))]
    Portable4(Portable<4>),
    #[cfg(all(test, feature = "every-backend"))]
    Portable8(Portable<8>),
    #[cfg(all(test, feature = "every-backend"))]
    FloatingModel(FloatingModel),
    #[cfg(target_arch = "aarch64")]
    Neon(Neon),
    #[cfg(target_arch = "x86_64")]
    Avx2(Avx2<false>),
    #[cfg(target_arch = "x86_64")]
    Avx2WideClmul(Avx2<true>),
    #[cfg(target_arch = "x86_64")]
    Avx512(Avx512),
}

impl Isa {
    pub fn active() -> Self {
        REQUESTED.as_ref().map_or_else(|_| Self::best(), |&isa| isa)
    }

    #[inline]
    pub fn tuning(self) -> &'static Tuning {
        match self {
            Self::Portable(simd) => simd.tuning(),
            #[cfg(all(test, feature = "every-backend"))]
            Self::Portable4(simd) => simd.tuning(),
            #[cfg(all(test, feature = "every-backend"))]
            Self::Portable8(simd) => simd.tuning(),
            #[cfg(all(test, feature = "every-backend"))]
            Self::FloatingModel(simd) => simd.tuning(),
            #[cfg(target_arch = "aarch64")]
            Self::Neon(simd) => simd.tuning(),
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(simd) => simd.tuning(),
            #[cfg(target_arch = "x86_64")]
            Self::Avx2WideClmul(simd) => simd.tuning(),
            #[cfg(target_arch = "x86_64")]
            Self::Avx512(simd) => simd.tuning(),
        }
    }

    /// Whether tables made for one serve the other.
    pub fn is_like(self, other: Self) -> bool {
        std::mem::discriminant(&self) == std::mem::discriminant(&other)
    }

    fn best() -> Self {
        SLOWEST_FIRST.into_iter().rev().find_map(Self::detect).unwrap_or(Self::Portable(Portable))
    }

    fn detect(backend: Backend) -> Option<Self> {
        match backend {
            Backend::Portable => Some(Self::Portable(Portable)),
            #[cfg(target_arch = "x86_64")]
            Backend::Avx2 => Avx2::detect().map(Self::Avx2WideClmul).or(Avx2::detect().map(Self::Avx2)),
            #[cfg(target_arch = "x86_64")]
            Backend::Avx512 => Avx512::detect().map(Self::Avx512),
            #[cfg(target_arch = "aarch64")]
            Backend::Neon => Neon::detect().map(Self::Neon),
            _ => None,
        }
    }

    pub fn backend(self) -> Backend {
        match self {
            Self::Portable(_) => Backend::Portable,
            #[cfg(all(test, feature = "every-backend"))]
            Self::Portable4(_) | Self::Portable8(_) | Self::FloatingModel(_) => Backend::Portable,
            #[cfg(target_arch = "aarch64")]
            Self::Neon(_) => Backend::Neon,
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(_) | Self::Avx2WideClmul(_) => Backend::Avx2,
            #[cfg(target_arch = "x86_64")]
            Self::Avx512(_) => Backend::Avx512,
        }
    }

    /// Under an emulator, the tests spend their time only on the back end that needs it.
    #[cfg(all(test, emulated))]
    pub fn all() -> Vec<Self> {
        vec![Self::best()]
    }

    /// The best instruction set that the CPU has, and the portable one.
    #[cfg(all(test, not(emulated), not(feature = "every-backend")))]
    pub fn all() -> Vec<Self> {
        vec![Self::Portable(Portable), Self::best()]
    }

    /// Every instruction set that the CPU has, and the array models: one of each width, and one of doubles.
    #[cfg(all(test, feature = "every-backend"))]
    pub fn all() -> Vec<Self> {
        let mut all = vec![Self::Portable(Portable), Self::Portable4(Portable), Self::Portable8(Portable)];
        all.push(Self::FloatingModel(FloatingModel));
        all.extend(Self::detect(Backend::Neon));
        #[cfg(target_arch = "x86_64")]
        all.extend(
            [Avx2::detect().map(Self::Avx2), Avx2::detect().map(Self::Avx2WideClmul), Self::detect(Backend::Avx512)]
                .into_iter()
                .flatten(),
        );
        all
    }
}

/// Evaluates `$body` with `$simd` bound to the token of `$isa` and its instructions enabled.
macro_rules! on_backend {
    ($isa:expr, $simd:ident => $body:expr) => {
        match $isa {
            $crate::arch::Isa::Portable($simd) => $crate::arch::vectorized!($simd, $body),
            #[cfg(all(test, feature = "every-backend"))]
            $crate::arch::Isa::Portable4($simd) => $crate::arch::vectorized!($simd, $body),
            #[cfg(all(test, feature = "every-backend"))]
            $crate::arch::Isa::Portable8($simd) => $crate::arch::vectorized!($simd, $body),
            #[cfg(all(test, feature = "every-backend"))]
            $crate::arch::Isa::FloatingModel($simd) => $crate::arch::vectorized!($simd, $body),
            #[cfg(target_arch = "aarch64")]
            $crate::arch::Isa::Neon($simd) => $crate::arch::vectorized!($simd, $body),
            #[cfg(target_arch = "x86_64")]
            $crate::arch::Isa::Avx2($simd) => $crate::arch::vectorized!($simd, $body),
            #[cfg(target_arch = "x86_64")]
            $crate::arch::Isa::Avx2WideClmul($simd) => $crate::arch::vectorized!($simd, $body),
            #[cfg(target_arch = "x86_64")]
            $crate::arch::Isa::Avx512($simd) => $crate::arch::vectorized!($simd, $body),
        }
    };
}

/// Evaluates `$body` in a function of its own with the instructions of `$simd` enabled. A recursive kernel needs this,
/// since it cannot be inlined.
macro_rules! vectorized {
    ($simd:expr, $body:expr) => {
        $crate::arch::Simd::vectorize(
            $simd,
            #[inline(always)]
            || $body,
        )
    };
}

pub(crate) use {on_backend, vectorized};
