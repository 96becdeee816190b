//! The ring and the ideal, as text for other systems.

use super::Ideal;
use crate::error::{invalid, named_choices};
use crate::{Polynomial, Result};
use dashu_base::BitTest;

named_choices! {
    /// A system that [`Ideal::export`] writes for. It parses from, and prints as, its name in lower case.
    System, "emit" {
        /// Singular.
        #[default]
        Singular = "singular",
        /// Macaulay2.
        Macaulay2 = "macaulay2",
        /// SageMath.
        Sage = "sage",
        /// LaTeX's mathematics mode.
        Latex = "latex",
    }
}

impl Ideal {
    /// Text that defines the ring `R`, ordered by grlex with x > z, and the ideal `I`. It is an error if that system lacks
    /// the field.
    pub fn export(&self, system: System) -> Result<String> {
        let (field, f, g) = (self.field(), &self.f, &self.g);
        let (p, degree, is_large) =
            (field.p(), field.degree(), field.p().bit_len() > if field.degree() > 1 { 29 } else { 31 });
        let modulus = field.modulus().map(|modulus| Polynomial::to_string(&modulus).replace('x', "a"));
        let ring = match (system, &modulus) {
            (System::Singular, Some(_)) if is_large => {
                return Err(invalid!("Singular has no extension of a prime field this large; try `emit=sage`"));
            }
            (System::Singular, Some(modulus)) => format!("ring R = ({p}, a), (x, z), Dp;\nminpoly = {modulus};"),
            (System::Singular, None) if is_large => format!("ring R = (integer, {p}), (x, z), Dp;"),
            (System::Singular, None) => format!("ring R = {p}, (x, z), Dp;"),
            (System::Macaulay2, Some(modulus)) => format!("K = toField(ZZ/{p}[a]/({modulus}));"),
            (System::Macaulay2, None) => {
                if p.is_zero() {
                    "K = QQ;".into()
                } else {
                    format!("K = ZZ/{p};")
                }
            }
            (System::Sage, Some(_)) => format!(
                "K.<a> = GF({p}^{degree}, modulus={:?})",
                field.modulus_digits().iter().map(|digit| crate::Element(digit.clone().into())).collect::<Vec<_>>()
            ),
            (System::Sage, None) => {
                if p.is_zero() {
                    "K = QQ".into()
                } else {
                    format!("K = GF({p})")
                }
            }
            (System::Latex, Some(_)) => format!("\\mathbb{{F}}_{{{p}^{{{degree}}}}}"),
            (System::Latex, None) => {
                if p.is_zero() {
                    "\\mathbb{Q}".into()
                } else {
                    format!("\\mathbb{{F}}_{{{p}}}")
                }
            }
        };
        Ok(match system {
            System::Singular => format!("{ring}\nideal I = {f}, {g};\n"),
            System::Macaulay2 => {
                format!("{ring}\nR = K[x, z, MonomialOrder => GLex];\nI = ideal(promote({f}, R), {g});\n")
            }
            System::Sage => format!("{ring}\nR.<x, z> = PolynomialRing(K, order='deglex')\nI = R.ideal({f}, {g})\n"),
            System::Latex => {
                format!("I = \\langle {},\\; {} \\rangle \\subseteq {ring}[x, z]\n", f.to_latex(), g.to_latex())
            }
        })
    }
}
