//! One test for each correction in `docs/paper.md`. Each shows what the printed version gives, and what is right.

use lincomp::{
    Field, Form, InverseForm, Polynomial, Sequence, Step, Synthesizer, check_viable, dai_euclid, find, ideal, rueppel,
};

const WORKED_EXAMPLE: [i32; 10] = [1, 0, 0, 0, -1, 1, 0, 0, 1, -2];

fn steps(terms: &[i32]) -> (Vec<Step>, Synthesizer) {
    let mut synthesizer = Synthesizer::new(&Field::rationals());
    (terms.iter().map(|&term| synthesizer.push(term).unwrap()).collect(), synthesizer)
}

fn binary(text: &str) -> Polynomial {
    Polynomial::parse(&Field::binary(), text).unwrap()
}

#[test]
fn the_first_previous_discrepancy_is_the_first_term_that_is_not_zero() {
    let (steps, synthesizer) = steps(&[2, 6]);
    assert_eq!((&steps[1].previous, synthesizer.f().to_string().as_str()), (&2.into(), "x - 3*z"));
    let printed = Form::parse(&Field::rationals(), "x - 6*z").unwrap();
    assert!(!InverseForm::new(synthesizer.terms().clone()).is_annihilated_by(&printed).unwrap());
}

#[test]
fn a_zero_discrepancy_raises_d_by_one() {
    let (steps, _) = steps(&WORKED_EXAMPLE);
    assert!(steps[1..4].iter().all(|step| step.discrepancy.is_zero()));
    assert_eq!([steps[2].d, steps[3].d, steps[4].d], [1, 2, 3]);
}

#[test]
fn row_eight_of_the_table_has_minus_one() {
    let row = &steps(&WORKED_EXAMPLE).0[8];
    assert_eq!([&row.previous, &row.discrepancy, &row.q].map(ToString::to_string), ["-1", "1", "-1"]);
}

#[test]
fn the_form_that_is_not_zero_at_a_point_takes_the_power_of_z() {
    let ideal = ideal(&Sequence::from_bits([false, false, false, true])).unwrap();
    let shift = binary(&format!("x^{}", ideal.f().degree() - ideal.g().degree()));
    let printed = ideal.f().dehomogenize().add(&shift.mul(&ideal.g().dehomogenize()).unwrap()).unwrap();
    assert!(printed.evaluate(0).unwrap().is_zero());
    assert_eq!(ideal.nonzero_at(0, 1).unwrap().to_string(), "x^4 + z^4");
}

#[test]
fn the_simplified_algorithm_takes_one_step_fewer_than_terms() {
    for len in 1..20 {
        let (terms, right, printed) =
            (rueppel::sequence(len as u64).unwrap(), rueppel::pair(len).unwrap(), rueppel::pair(len + 1).unwrap());
        assert!(
            check_viable(&terms, &right.0, &right.1).is_ok() && check_viable(&terms, &printed.0, &printed.1).is_err()
        );
    }
}

#[test]
fn euclid_starts_from_twice_as_many_terms() {
    let minimal = find(&rueppel::sequence(12).unwrap()).unwrap().minimal_polynomial();
    assert_eq!(dai_euclid(&rueppel::sequence(12).unwrap()).unwrap().1, minimal);
    assert_ne!(dai_euclid(&rueppel::sequence(6).unwrap()).unwrap().1, minimal);
}

#[test]
fn the_matrix_is_that_of_the_recurrence() {
    let c = |k: u64| find(&rueppel::sequence(2 * k).unwrap()).unwrap().minimal_polynomial();
    let applied = |matrix: [[&str; 2]; 2]| {
        matrix.map(|row| binary(row[0]).mul(&c(4)).unwrap().add(&binary(row[1]).mul(&c(3)).unwrap()).unwrap())
    };
    assert_eq!(applied([["x", "1"], ["1", "0"]]), [c(5), c(4)]);
    assert_ne!(applied([["1", "0"], ["0", "x"]]), [c(5), c(4)]);
}

#[test]
fn the_connection_polynomial_has_constant_term_one() {
    let found = find(&Sequence::new(&Field::rationals(), WORKED_EXAMPLE).unwrap()).unwrap();
    assert_eq!(found.connection_polynomial().to_string(), "-x^5 + x^4 + 1");
}
