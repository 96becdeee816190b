use super::*;
use crate::arch::Isa;
use crate::check_viable;
use crate::testing::{Random, fields_on};

fn all_sequences(field: &Field, len: usize) -> impl Iterator<Item = Sequence> {
    let size = field.order().unwrap().to_i128().unwrap() as usize;
    (0..size.pow(len as u32))
        .map(move |rank| Sequence::new(field, (0..len).map(|place| rank / size.pow(place as u32) % size)).unwrap())
}

/// The leading forms of this degree that annihilate the terms, by trying them all.
fn annihilators(terms: &Sequence, degree: usize) -> Vec<Form> {
    let monic = all_sequences(terms.field(), degree)
        .map(|low| low.plus_multiple(&1.into(), &Sequence::unit(terms.field()), degree));
    let fits = |form: &Sequence| (0..terms.len().saturating_sub(degree)).all(|start| form.dot(terms, start).is_zero());
    monic.filter(fits).map(|form| Form::new(form).unwrap()).collect()
}

#[test]
fn by_exhaustion_minimal_and_nonzero_forms_are_those_of_brute_force() {
    for (field, most) in [(Field::binary(), 8), (Field::prime(3).unwrap(), 5)] {
        for terms in (1..=most).flat_map(|len| all_sequences(&field, len)) {
            let ideal = ideal(&terms).unwrap();
            let expected = (0..).map(|degree| annihilators(&terms, degree)).find(|forms| !forms.is_empty()).unwrap();
            let found: Vec<_> = ideal.minimal_forms().unwrap().collect();
            assert!(found.len() == expected.len() && expected.iter().all(|form| found.contains(form)), "{terms:?}");
            for (x, z) in [(0, 1), (1, 0), (1, 1), (2, 1)] {
                let good = |degree| {
                    annihilators(&terms, degree)
                        .into_iter()
                        .filter(|form| !form.evaluate(x, z).unwrap().is_zero())
                        .collect::<Vec<_>>()
                };
                let least = (ideal.f().degree()..).map(good).find(|forms| !forms.is_empty()).unwrap();
                assert!(least.contains(&ideal.nonzero_at(x, z).unwrap()), "{terms:?} at ({x}, {z})");
            }
        }
    }
}

#[test]
fn the_basis_is_reduced_and_leaves_as_many_monomials_as_the_codimension() {
    let mut random = Random::new(1);
    for field in fields_on(Isa::active()) {
        for len in [1, 4, 7, 12, 21] {
            let terms = random.shaped(&field, len);
            let (ideal, inverse) = (ideal(&terms).unwrap(), InverseForm::new(terms.clone()));
            check_viable(&terms, ideal.f(), ideal.g()).unwrap();
            let basis = ideal.groebner_basis().unwrap();
            let leads: Vec<_> = basis
                .iter()
                .map(|form| (form.dehomogenize().len() - 1, form.degree() + 1 - form.dehomogenize().len()))
                .collect();
            let divisors = |x: usize, z: usize| leads.iter().filter(|lead| lead.0 <= x && lead.1 <= z).count();
            for (form, lead) in basis.iter().zip(&leads) {
                assert!(form.is_monic() && inverse.is_annihilated_by(form).unwrap());
                assert!(
                    form.coefficients().support().all(|x| divisors(x, form.degree() - x) == usize::from(x == lead.0)),
                    "{terms:?}"
                );
            }
            let standard = (0..=len).flat_map(|x| (0..=len).map(move |z| (x, z))).filter(|&(x, z)| divisors(x, z) == 0);
            assert_eq!(standard.count() as u128, ideal.codimension());
            assert!(inverse.order().is_none() || InverseForm::parse(&field, &inverse.to_string()).unwrap() == inverse);
        }
    }
}

#[test]
fn inverse_forms_have_orders_subforms_and_contractions() {
    let q = Field::rationals();
    let inverse = InverseForm::parse(&q, "5*x^-3 + 2*x^-2*z^-1 + x^-1*z^-2").unwrap();
    assert_eq!((inverse.degree(), inverse.order()), (-3, Some(-1)));
    assert_eq!(
        inverse.subforms().map(|form| form.to_string()).collect::<Vec<_>>()[..2],
        ["x^-1", "2*x^-2 + x^-1*z^-1"]
    );
    let contracted = |text| inverse.contract(&Form::parse(&q, text).unwrap()).unwrap().to_string();
    assert_eq!([contracted("x*z"), contracted("z^2"), contracted("x^4")], ["2*x^-1 + z^-1", "x^-1", "0"]);
}
