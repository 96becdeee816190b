//! Big integers as *limbs* of 64 bits, lowest first. dashu's own words are as wide as the target's, which may be 32 bits.

use dashu_base::Sign;
use dashu_int::{IBig, UBig, Word};
use std::borrow::Cow;

trait Width: Sized + Clone {
    fn to_limbs(words: &[Self]) -> Cow<'_, [u64]>;
    fn from_limbs(limbs: &[u64]) -> Cow<'_, [Self]>;
}

impl Width for u64 {
    #[inline(always)]
    fn to_limbs(words: &[u64]) -> Cow<'_, [u64]> {
        words.into()
    }

    #[inline(always)]
    fn from_limbs(limbs: &[u64]) -> Cow<'_, [u64]> {
        limbs.into()
    }
}

impl Width for u32 {
    fn to_limbs(words: &[u32]) -> Cow<'_, [u64]> {
        words.chunks(2).map(|pair| pair.iter().rev().fold(0, |limb, &word| limb << 32 | u64::from(word))).collect()
    }

    fn from_limbs(limbs: &[u64]) -> Cow<'_, [u32]> {
        limbs.iter().flat_map(|&limb| [limb as u32, (limb >> 32) as u32]).collect()
    }
}

/// With no leading zero.
#[inline(always)]
pub fn limbs(number: &UBig) -> Cow<'_, [u64]> {
    Word::to_limbs(number.as_words())
}

#[inline(always)]
pub fn signed_limbs(number: &IBig) -> (Sign, Cow<'_, [u64]>) {
    let (sign, words) = number.as_sign_words();
    (sign, Word::to_limbs(words))
}

#[inline(always)]
pub fn from_limbs(limbs: &[u64]) -> UBig {
    UBig::from_words(&Word::from_limbs(limbs))
}
