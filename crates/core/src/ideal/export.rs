//! The ring and the ideal, as text for other systems.

use super::Ideal;
use crate::error::{invalid, named_choices};
use crate::{Error, Field, Form, Result};
use dashu_base::BitTest;

/// Singular and Macaulay2 share the library that extends a prime field, and its limit.
const EXTENDED_PRIME_BITS: usize = 29;
/// In one sum.
const SAGE_TERMS: usize = 100;

named_choices! {
    /// A system that [`Ideal::export`] writes for. It parses from, and prints as, its name in lower case.
    System {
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
    /// Text that defines the ring `R`, ordered by grlex with x > z, and the ideal `I`.
    ///
    /// # Errors
    /// If that system lacks the field.
    pub fn export(&self, system: System) -> Result<String> {
        let field = self.field();
        let f = &self.f;
        let g = &self.g;
        Ok(match system {
            System::Singular => format!("{}\nideal I = {f}, {g};\n", singular_ring(field)?),
            System::Macaulay2 => format!(
                "K = {};\nR = K[x, z, MonomialOrder => GLex];\nI = ideal(promote({f}, R), {g});\n",
                macaulay2_field(field)?
            ),
            System::Sage => format!(
                "{}\nR.<x, z> = PolynomialRing(K, order='deglex')\nI = R.ideal({}, {})\n",
                sage_field(field),
                sage_form(f),
                sage_form(g)
            ),
            System::Latex => format!(
                "I = \\langle {},\\; {} \\rangle \\subseteq {}[x, z]\n",
                f.to_latex(),
                g.to_latex(),
                latex_field(field)
            ),
        })
    }
}

/// In the generator a.
fn modulus(field: &Field) -> Option<String> {
    field.modulus().map(|modulus| modulus.to_string().replace('x', "a"))
}

fn too_large(cause: &str) -> Error {
    invalid!("{cause} this large").advise("try `emit=sage`")
}

fn singular_ring(field: &Field) -> Result<String> {
    let p = field.p();
    match modulus(field) {
        Some(_) if p.bit_len() > EXTENDED_PRIME_BITS => Err(too_large("Singular has no extension of a prime field")),
        Some(modulus) => Ok(format!("ring R = ({p}, a), (x, z), Dp;\nminpoly = {modulus};")),
        None if p.bit_len() > 31 => Ok(format!("ring R = (integer, {p}), (x, z), Dp;")),
        None => Ok(format!("ring R = {p}, (x, z), Dp;")),
    }
}

fn macaulay2_field(field: &Field) -> Result<String> {
    let p = field.p();
    match modulus(field) {
        Some(_) if p.bit_len() > EXTENDED_PRIME_BITS => Err(too_large("Macaulay2 has no extension of a prime field")),
        Some(modulus) => Ok(format!("toField(ZZ/{p}[a]/({modulus}))")),
        None if p.bit_len() > 64 => Err(too_large("Macaulay2 has no prime field")),
        None if field.is_rational() => Ok("QQ".into()),
        None => Ok(format!("ZZ/{p}")),
    }
}

fn sage_field(field: &Field) -> String {
    let p = field.p();
    let degree = field.degree();
    match field.modulus() {
        Some(modulus) => {
            format!("K.<a> = GF({p}^{degree}, modulus={:?})", modulus.coefficients().iter().collect::<Vec<_>>())
        }
        None if field.is_rational() => "K = QQ".into(),
        None => format!("K = GF({p})"),
    }
}

/// Python nests a sum one level deeper with each term, and gives up at a thousand or so. So a long one is a list of parts.
fn sage_form(form: &Form) -> String {
    let text = form.to_string();
    let mut depth = 0;
    let is_outer_sign = |&(at, character): &(usize, char)| {
        depth += i32::from(character == '(') - i32::from(character == ')');
        depth == 0 && (text[at..].starts_with(" + ") || text[at..].starts_with(" - "))
    };
    let cuts = text.char_indices().filter(is_outer_sign).map(|(at, _)| at).skip(SAGE_TERMS).step_by(SAGE_TERMS);
    let edges: Vec<_> = [0].into_iter().chain(cuts).chain([text.len()]).collect();
    let parts: Vec<_> = edges.windows(2).map(|edge| text[edge[0]..edge[1]].trim_start_matches([' ', '+'])).collect();
    if parts.len() == 1 { text } else { format!("sum([\n{}\n])", parts.join(",\n")) }
}

fn latex_field(field: &Field) -> String {
    match (field.p(), field.degree()) {
        _ if field.is_rational() => "\\mathbb{Q}".into(),
        (p, 1) => format!("\\mathbb{{F}}_{{{p}}}"),
        (p, degree) => format!("\\mathbb{{F}}_{{{p}^{{{degree}}}}}"),
    }
}
