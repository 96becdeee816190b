//! Fractions in lowest terms. dashu has them too, but reduces them with its quadratic gcd.
//!
//! Sums and products take gcds of the operands, and not of the larger result (Knuth, TAOCP volume 2, section 4.5.1).

use super::gcd;
use dashu_base::{BitTest, Sign, UnsignedAbs};
use dashu_int::{IBig, UBig};
use std::fmt;
use std::ops::{Add, Div, Mul, Neg, Sub};

/// The denominator is positive, and coprime to the numerator.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Rational {
    numerator: IBig,
    denominator: UBig,
}

/// `numerator` and `denominator`, each divided by their gcd.
fn cancelled(numerator: &IBig, denominator: &UBig) -> (IBig, UBig) {
    if denominator.is_one() {
        return (numerator.clone(), UBig::ONE);
    }
    let common = gcd(&numerator.unsigned_abs(), denominator);
    if common.is_one() {
        (numerator.clone(), denominator.clone())
    } else {
        (numerator / &common, denominator / &common)
    }
}

impl Rational {
    pub const ZERO: Self = Self { numerator: IBig::ZERO, denominator: UBig::ONE };
    pub const ONE: Self = Self { numerator: IBig::ONE, denominator: UBig::ONE };

    pub fn new(numerator: IBig, denominator: impl Into<IBig>) -> Self {
        let (sign, denominator) = denominator.into().into_parts();
        assert!(!denominator.is_zero(), "a denominator is not zero");
        let (numerator, denominator) = cancelled(&(numerator * sign), &denominator);
        Self { numerator, denominator }
    }

    /// The exact value of a finite float.
    pub fn of_float(finite: f64) -> Self {
        let (significand, exponent) = dashu_base::FloatEncoding::decode(finite).expect("the float is finite");
        let twos = significand.trailing_zeros() % i64::BITS;
        let (odd, exponent) = (IBig::from(significand >> twos), i32::from(exponent) + twos as i32);
        match usize::try_from(exponent) {
            _ if odd.is_zero() => Self::ZERO,
            Ok(exponent) => (odd << exponent).into(),
            Err(_) => Self::in_lowest_terms(odd, UBig::ONE << exponent.unsigned_abs() as usize),
        }
    }

    /// From parts that are known to be coprime.
    pub fn in_lowest_terms(numerator: IBig, denominator: UBig) -> Self {
        Self { numerator, denominator }
    }

    pub fn numerator(&self) -> &IBig {
        &self.numerator
    }

    pub fn denominator(&self) -> &UBig {
        &self.denominator
    }

    pub fn into_parts(self) -> (IBig, UBig) {
        (self.numerator, self.denominator)
    }

    pub fn sign(&self) -> Sign {
        self.numerator.sign()
    }

    pub fn is_zero(&self) -> bool {
        self.numerator.is_zero()
    }

    pub fn is_one(&self) -> bool {
        self.numerator.is_one() && self.is_int()
    }

    pub fn is_int(&self) -> bool {
        self.denominator.is_one()
    }

    /// The bits of the longer of its two parts.
    pub fn height_bits(&self) -> usize {
        self.numerator.bit_len().max(self.denominator.bit_len())
    }

    /// About how much memory its digits take.
    pub fn bytes(&self) -> usize {
        (self.numerator.bit_len() + self.denominator.bit_len()) / 8 + 16
    }

    /// The nearest float, if it is neither tiny nor huge.
    pub fn to_f64(&self) -> f64 {
        ((self.numerator() << 200) / self.denominator()).to_f64().value() / 2f64.powi(200)
    }

    pub fn abs(&self) -> Self {
        if self.sign() == Sign::Negative { -self } else { self.clone() }
    }

    /// `None` for zero.
    pub fn inverse(&self) -> Option<Self> {
        let numerator = IBig::from_parts(self.sign(), self.denominator.clone());
        (!self.is_zero()).then(|| Self { numerator, denominator: (&self.numerator).unsigned_abs() })
    }
}

impl Default for Rational {
    fn default() -> Self {
        Self::ZERO
    }
}

impl<T: Into<IBig>> From<T> for Rational {
    fn from(integer: T) -> Self {
        Self { numerator: integer.into(), denominator: UBig::ONE }
    }
}

impl Add for &Rational {
    type Output = Rational;

    fn add(self, other: Self) -> Rational {
        if self.is_int() && other.is_int() {
            return (&self.numerator + &other.numerator).into();
        }
        let common = gcd(&self.denominator, &other.denominator);
        let [own, others] = [&self.denominator / &common, &other.denominator / &common];
        // Only a factor of both denominators can divide the sum.
        let (numerator, common) = cancelled(&(&self.numerator * &others + &other.numerator * &own), &common);
        Rational { numerator, denominator: own * others * common }
    }
}

impl Mul for &Rational {
    type Output = Rational;

    fn mul(self, other: Self) -> Rational {
        if self.is_int() && other.is_int() {
            return (&self.numerator * &other.numerator).into();
        }
        let (a, d) = cancelled(&self.numerator, &other.denominator);
        let (c, b) = cancelled(&other.numerator, &self.denominator);
        Rational { numerator: a * c, denominator: b * d }
    }
}

impl Neg for &Rational {
    type Output = Rational;

    fn neg(self) -> Rational {
        Rational { numerator: -&self.numerator, denominator: self.denominator.clone() }
    }
}

impl Sub for &Rational {
    type Output = Rational;

    fn sub(self, other: Self) -> Rational {
        self + &-other
    }
}

impl Div for &Rational {
    type Output = Rational;

    #[expect(clippy::suspicious_arithmetic_impl)]
    fn div(self, other: Self) -> Rational {
        self * &other.inverse().expect("a divisor is not zero")
    }
}

impl fmt::Display for Rational {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_int() {
            write!(out, "{}", self.numerator)
        } else {
            write!(out, "{}/{}", self.numerator, self.denominator)
        }
    }
}
