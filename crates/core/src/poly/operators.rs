//! The operators of [`Polynomial`]. They take references: on values, they would hide the methods of the same names.

use super::Polynomial;
use std::ops;

macro_rules! operators {
    ($($(#[$doc:meta])* $name:ident $method:ident |$a:ident, $b:ident| $result:expr;)*) => {$(
        $(#[$doc])*
        impl ops::$name for &Polynomial {
            type Output = Polynomial;

            fn $method(self, $b: Self) -> Polynomial {
                let $a = self;
                $result.unwrap_or_else(|error| panic!("{error}"))
            }
        }
    )*};
}

operators! {
    /// Each operator panics where the method of that name gives an error: if the fields differ, or a divisor is zero.
    ///
    /// ```
    /// # use lincomp_core as lincomp;
    /// use lincomp::{Field, Polynomial};
    /// let [a, b] = ["x + 1", "x - 1"].map(|text| Polynomial::parse(&Field::rationals(), text).unwrap());
    /// assert_eq!((&a * &b).to_string(), "x^2 - 1");
    /// assert_eq!((-&(&a % &b)).to_string(), "-2");
    /// ```
    Add add |a, b| Polynomial::add(a, b);
    Sub sub |a, b| Polynomial::sub(a, b);
    Mul mul |a, b| Polynomial::mul(a, b);
    Div div |a, b| a.div_rem(b).map(|parts| parts.0);
    Rem rem |a, b| a.div_rem(b).map(|parts| parts.1);
}

impl ops::Neg for &Polynomial {
    type Output = Polynomial;

    fn neg(self) -> Polynomial {
        self.scaled(&(-1).into(), 0)
    }
}
