use super::growth::growth;
use super::*;
use lincomp_core::poly::factor_over_q;
use lincomp_core::testing::{Random, trials};
use lincomp_core::{Doubt, Element, Field, IBig, Polynomial, Recurrence, Sequence, UBig};

fn over_q<T: Into<Element>>(terms: impl IntoIterator<Item = T>) -> Sequence {
    Sequence::new(&Field::rationals(), terms).unwrap()
}

fn best(terms: &Sequence, model: Option<Model>) -> Option<Rule> {
    Search { model, ..Search::default() }.rules(terms).unwrap().into_iter().next()
}

fn key(rule: &Rule, key: &str) -> String {
    format!("{:?}", rule.inner.value(key).unwrap())
}

/// Terms of a random recurrence, by plain steps. Its p_0 has no root at any index.
fn holonomic(random: &mut Random, field: &Field, order: usize, degree: usize, len: usize) -> Sequence {
    let mut positive = |count| Sequence::new(field, (0..count).map(|_| 1 + random.below(9))).unwrap();
    let polynomials: Vec<_> = (0..=order).map(|_| Polynomial::new(positive(degree + 1))).collect();
    let mut terms = positive(order);
    for n in order..len {
        let summand = |i: usize| field.mul(&polynomials[i].evaluate(n).unwrap(), &terms.at(n - i));
        let sum = (1..=order).fold(Element::default(), |sum, i| field.add(&sum, &summand(i)));
        terms.push(field.div(&sum, &polynomials[0].evaluate(n).unwrap())).unwrap();
    }
    terms
}

#[test]
fn random_polynomial_recurrences_are_found_from_their_shape_in_both_searches() {
    let mut random = Random::new(1);
    // The orders lie on both sides of the square root of the length, and the lengths on both sides of the first prefix.
    for (name, order, degree) in [
        ("Q", 1, 1),
        ("Q", 3, 4),
        ("Q", 9, 1),
        ("2^61-1", 2, 60),
        ("998244353", 30, 2),
        ("2^127-1", 2, 2),
        ("998244353", 6, 90),
        ("1e9+7", 150, 3),
        ("2^61-1", 22, 22),
    ] {
        let field = name.parse().unwrap();
        let len = (order + 1) * (degree + 2) + 6;
        let terms = holonomic(&mut random, &field, order, degree, len + 10);
        let found = best(&terms.part(0, len), None).unwrap();
        assert!(
            found.is_sure() && found.order() == order && found.inner.degree() == Some(degree),
            "{name} {order} {degree}"
        );
        assert!(found.terms_from(len - 2, 12).unwrap() == terms.part(len - 2, 12), "{name} {order} {degree}");
    }
}

#[test]
fn far_terms_by_splitting_match_stepping() {
    let terms = holonomic(&mut Random::new(2), &Field::rationals(), 2, 1, 260);
    let found = best(&terms.part(0, 20), None).unwrap();
    for place in [100, 149, 250] {
        assert!(found.terms_from(place, 5).unwrap() == terms.part(place, 5), "{place}");
    }
    assert!(found.terms_from(10u64.pow(9), 1).is_err() && found.terms_from(-1, 1).is_err());
}

#[test]
fn far_terms_by_prime_exponents_match_stepping() {
    let (mut random, field) = (Random::new(3), Field::rationals());
    for trial in 0..trials(12, 60) {
        // Each is a slope and an intercept. The last may be negative at first, and is never zero.
        let mut lines = [(); 3].map(|()| [1 + random.below(4) as i64, 1 + random.below(6) as i64]);
        lines[2] = if trial % 3 == 0 { [2, -7] } else { lines[2] };
        let scale = [1, -1, 6, -5][trial % 4];
        let mut terms = vec![Element::from(3)];
        for n in 1..400 {
            let [a, b, c] = lines.map(|[slope, intercept]| slope * n + intercept);
            terms.push(field.div(&field.mul(&terms[terms.len() - 1], &(scale * a * c).into()), &(2 * b).into()));
        }
        let terms = over_q(terms);
        let found = best(&terms.part(0, 30), Some(Model::Polynomial)).unwrap();
        for place in [94, 95, 96, 397] {
            assert!(found.terms_from(place, 3).unwrap() == terms.part(place, 3), "{lines:?} at {place}");
        }
    }
}

#[test]
fn only_terms_that_grow_get_a_long_search_for_an_equation() {
    let mut random = Random::new(4);
    let dice = over_q((0..700).map(|_| 1 + random.below(6)));
    let growing = over_q((0..400).map(|n| Element((UBig::from(1 + random.below(99)) << n).into())));
    let searched = |search: Search, terms: &Sequence| search.findings(terms).unwrap().searched;
    assert_eq!(searched(Search::default(), &dice), Some(320));
    assert_eq!(searched(Search { order: Some(2), ..Search::default() }, &dice), None);
    assert_eq!(searched(Search::default(), &growing), None);
}

#[test]
fn far_terms_by_giant_steps_match_stepping() {
    let mut random = Random::new(3);
    for (name, order, degree) in [("998244353", 1, 1), ("2^61-1", 2, 3), ("2^127-1", 1, 2), ("1000003", 3, 1)] {
        let terms = holonomic(&mut random, &name.parse().unwrap(), order, degree, 30);
        let found = best(&terms, None).unwrap();
        let stepped = found.terms_from(0, 40_000).unwrap();
        for place in [1100, 16_414, 39_990] {
            assert!(found.terms_from(place, 3).unwrap() == stepped.slice(place..place + 3), "{name} {place}");
        }
    }
    // Wilson's theorem, and a field so small that it takes many jumps.
    let factorials =
        |p: u64| Sequence::new(&Field::prime(p).unwrap(), [1, 1, 2, 6, 24, 120, 720, 5040, 40320]).unwrap();
    assert_eq!(
        best(&factorials(998244353), None).unwrap().terms_from(998244352, 2).unwrap().to_string(),
        "998244352,0"
    );
    let derangements =
        Sequence::new(&Field::prime(1009).unwrap(), [1, 0, 1, 2, 9, 44, 265, 1854, 14833, 133496, 1334961, 14684570])
            .unwrap();
    assert_eq!(best(&derangements, None).unwrap().terms_from(1009 * 2000 + 4, 1).unwrap().to_string(), "9");
}

#[test]
fn bounds_pass_over_no_order_and_many_terms_may_start_late() {
    let field = Field::prime(998244353).unwrap();
    let terms = holonomic(&mut Random::new(4), &field, 7, 80, 700);
    let late = terms.plus_multiple(&1.into(), &Sequence::unit(&field), 1);
    for (order, degree) in [(7, 80), (20, 80), (9, 500)] {
        let search = Search { order: Some(order), degree: Some(degree), ..Search::default() };
        let found = &search.rules(&late).unwrap()[0];
        assert_eq!(
            (found.order(), found.inner.degree(), key(found, "valid_from").as_str()),
            (7, Some(80), "Integer(9)")
        );
    }
}

#[test]
fn a_rule_may_start_late_but_must_hold_to_the_end() {
    let factorial = |n: usize| Element((1..=n).map(IBig::from).product::<IBig>().into());
    let late = over_q([9.into(), 8.into()].into_iter().chain((2..20).map(factorial)));
    let found = best(&late, None).unwrap();
    assert_eq!((key(&found, "valid_from").as_str(), found.order()), ("Integer(3)", 1));
    let broken = over_q((0..400).map(|n| if n == 399 { 5.into() } else { factorial(n) }));
    assert!(best(&broken, None).is_none_or(|found| !found.is_sure()));
}

#[test]
fn values_stop_where_the_rule_says_nothing() {
    // (n - 20) a(n) = (n + 1) a(n-1).
    let field = Field::rationals();
    let mut terms = over_q([1]);
    (1..16).for_each(|n| {
        terms.push(field.mul(&terms.at(n - 1), &field.div(&(n + 1).into(), &(n as i64 - 20).into()))).unwrap()
    });
    let found = best(&terms, Some(Model::Polynomial)).unwrap();
    assert_eq!((found.terms_from(16, 9).unwrap().len(), found.doubts().to_vec()), (4, vec![Doubt::Singular]));
}

#[test]
fn algebraic_series_are_found_over_q_and_over_prime_fields() {
    let mut random = Random::new(3);
    for name in ["Q", "998244353"] {
        // A = 1 + x (c_0 + c_1 A + c_2 A^2 + c_3 A^3), by substitution.
        let field: Field = name.parse().unwrap();
        let weights: Vec<_> =
            (0..4).map(|_| Polynomial::new(Sequence::new(&field, [1 + random.below(9)]).unwrap())).collect();
        let one = Polynomial::power_of_x(&field, 0);
        let inner = |a: &Polynomial| {
            weights.iter().fold(Polynomial::zero(&field), |sum, weight| sum.times(a).plus(weight).truncated(70))
        };
        let series = (0..70).fold(one.clone(), |a, _| one.plus(&inner(&a).scaled(&1.into(), 1)));
        let found = best(&series.coefficients().part(0, 16), Some(Model::Algebraic)).unwrap();
        assert_eq!((found.order(), found.inner.degree()), (3, Some(1)));
        assert!(found.terms_from(10, 60).unwrap() == series.coefficients().part(10, 60));
    }
    let thue_morse = Sequence::from_bits((0..300u32).map(|n| n.count_ones() % 2 == 1));
    let found = best(&thue_morse.part(0, 100), None).unwrap();
    assert!(found.model() == Model::Algebraic && found.terms_from(0, 300).unwrap() == thue_morse);
}

#[test]
fn wrong_and_missing_terms_are_put_right() {
    let mut random = Random::new(4);
    for (name, order, len) in
        [("Q", 3, 40), ("Q", 1, 16), ("7", 4, 70), ("2", 9, 200), ("2^8", 5, 50), ("998244353", 60, 1200)]
    {
        let field: Field = name.parse().unwrap();
        let positive = |random: &mut Random| {
            Sequence::new(&field, (0..order).map(|i| if i == order - 1 { 1 } else { 2 + random.below(5) }))
        };
        let taps = positive(&mut random).unwrap().scaled(&3.into(), 0);
        let connection = Polynomial::new(Sequence::unit(&field).plus_multiple(&(-1).into(), &taps, 1));
        let right = Recurrence::known(&positive(&mut random).unwrap(), order, connection).terms_from(0, len).unwrap();
        let [wrong, gap, last] = [len / 9, len / 3, len - 1];
        let errors = [(wrong, 1.into()), (gap, field.neg(&right.at(gap))), (last, 1.into())];
        let terms = right.plus_multiple(&1.into(), &Sequence::sparse(&field, len, &errors).unwrap(), 0);
        let found = &Search { missing: vec![gap], ..Search::default() }.rules(&terms).unwrap()[0];
        assert_eq!(found.corrections(), [wrong, gap, last].map(|place| (place as i128, right.at(place))), "{name}");
        assert!(found.doubts().contains(&Doubt::Corrected));
    }
}

#[test]
fn unknown_moduli_are_found() {
    let mut random = Random::new(5);
    for (m, order) in [("2^32", 1), ("2^31-1", 1), ("1e9", 2), ("2^64", 5), ("2^127-1", 3), ("2^32", 55), ("1e9", 55)] {
        let m: UBig = m.parse::<lincomp_core::Modulus>().unwrap().m;
        let mut draw =
            |count| -> Vec<_> { (0..count).map(|_| lincomp_core::number::from_limbs(&random.words(3)) % &m).collect() };
        let mut taps = draw(order);
        // A last tap that is a unit keeps the terms from dying away.
        taps[order - 1] = &taps[order - 1] / 40u8 * 20u8 + 13u8;
        let mut terms = draw(order);
        let increment = if order == 1 { UBig::from(12345u32) } else { UBig::ZERO };
        while terms.len() < 2 * order + 35 {
            terms.push(
                (taps.iter().zip(terms.iter().rev()).map(|(tap, term)| tap * term).sum::<UBig>() + &increment) % &m,
            );
        }
        let terms = over_q(terms.into_iter().map(|term| Element(term.into())));
        let found = best(&terms.part(0, terms.len() - 5), None).unwrap();
        assert!(found.is_sure() && found.terms_from(0, terms.len()).unwrap() == terms, "{m} {order}");
        assert_eq!(key(&found, "mod"), format!("Element({m})"));
        assert_eq!(key(&found, "increment"), if order == 1 { "Element(12345)" } else { "Null" });
    }
}

#[test]
fn no_sure_rule_and_hardly_any_other_is_found_in_random_terms() {
    let mut random = Random::new(6);
    let mut doubted = 0;
    let small = [(-1, 3), (0, 10), (-9, 19)].into_iter().cycle().take(trials(300, 3000));
    // These look like a generator's outputs, and lattice reduction makes each of them slow.
    let wide = [(0, 256), (0, 1 << 32), (0, 1 << 63)].into_iter().cycle().take(trials(3, 30));
    for (least, span) in small.chain(wide) {
        let len = 20 + random.size(60);
        let terms = over_q((0..len).map(|_| least + i128::from(random.word() % span)));
        let found = best(&terms, None);
        assert!(found.as_ref().is_none_or(|rule| !rule.is_sure()), "{terms}");
        doubted += usize::from(found.is_some());
    }
    assert!(doubted < trials(4, 15), "{doubted}");
}

#[test]
fn factors_over_q_are_those_that_were_multiplied() {
    let parse = |text| Polynomial::parse(&Field::rationals(), text).unwrap();
    // x^4 - 10 x^2 + 1 is irreducible, but splits modulo every prime.
    let wanted =
        [("x", 2), ("x - 1", 3), ("x - 7/2", 1), ("x^2 - x - 1", 2), ("x^4 - 10*x^2 + 1", 1), ("x^6 + x^3 + 1", 1)];
    let product = wanted
        .iter()
        .flat_map(|&(text, times)| vec![parse(text); times])
        .fold(parse("1"), |product, next| product.times(&next));
    let factors = factor_over_q(&product).unwrap().unwrap();
    let found: Vec<_> = factors.iter().map(|factor| (factor.polynomial.to_string(), factor.multiplicity)).collect();
    assert_eq!(found, wanted.map(|(text, times)| (text.to_string(), times)));
    assert_eq!((factors[5].period, growth(&factors)), (Some(9), Some(3.5)));
    assert!((growth(&factors[3..]).unwrap() - (2f64.sqrt() + 3f64.sqrt())).abs() < 1e-10);
}

#[test]
fn bounds_narrow_the_search() {
    let terms = holonomic(&mut Random::new(7), &Field::rationals(), 1, 3, 14);
    let bounded = |degree| Search { order: Some(1), degree: Some(degree), ..Search::default() }.rules(&terms).unwrap();
    assert!(bounded(3)[0].formula().unwrap().contains("n^3") && bounded(2).is_empty());
}

/// Whether the columns of these equations are independent, by plain elimination.
fn has_full_rank(field: &Field, mut rows: Vec<Vec<Element>>, columns: usize) -> bool {
    (0..columns).all(|column| {
        let Some(place) = rows.iter().position(|row| !row[column].is_zero()) else { return false };
        let pivot = rows.swap_remove(place);
        for row in &mut rows {
            let factor = field.neg(&field.div(&row[column], &pivot[column]));
            *row = row.iter().zip(&pivot).map(|(own, other)| field.add(own, &field.mul(&factor, other))).collect();
        }
        true
    })
}

/// Whether the equations of an entry have no solution. Those of a constant recurrence must be met with a(n) itself.
fn is_ruled_out(entry: &RuledOut, terms: &Sequence, search: &Search) -> bool {
    let field = terms.field();
    let RuledOut { model, order, degree, .. } = *entry;
    let degree = degree.unwrap_or(0);
    let shapes = || (0..=order).flat_map(|i| (0..=degree).map(move |j| (i, j)));
    let is_known = |n: &usize| (n - order..=*n).all(|place| !search.missing.contains(&place));
    let places = (order..terms.len()).filter(is_known);
    let rows: Vec<Vec<_>> = if model == Model::Algebraic {
        let series = Polynomial::new(terms.clone());
        let one = Polynomial::power_of_x(field, 0);
        let powers: Vec<_> =
            std::iter::successors(Some(one), |power| Some(power.times(&series))).take(order + 1).collect();
        (0..terms.len())
            .map(|k| shapes().map(|(i, j)| powers[i].coefficients().scaled(&1.into(), j).at(k)).collect())
            .collect()
    } else {
        let index =
            |n: usize| if degree == 0 { 1.into() } else { field.element(search.first_index + n as i64).unwrap() };
        places.map(|n| shapes().map(|(i, j)| field.mul(&terms.at(n - i), &field.pow(&index(n), j))).collect()).collect()
    };
    if model != Model::Constant {
        return has_full_rank(field, rows, (order + 1) * (degree + 1));
    }
    // Take the earlier terms' columns that are independent. There is no solution if a(n) is independent of those too.
    let with = |columns: &[usize]| {
        has_full_rank(
            field,
            rows.iter().map(|row| columns.iter().map(|&i| row[i].clone()).collect()).collect(),
            columns.len(),
        )
    };
    let mut kept = Vec::new();
    for column in (0..=order).rev() {
        kept.push(column);
        kept.truncate(kept.len() - usize::from(!with(&kept)));
    }
    kept.contains(&0)
}

#[test]
fn whatever_is_ruled_out_has_no_solution() {
    let mut random = Random::new(8);
    let mut checked = [0; 3];
    for trial in 0..400 {
        let field: Field = ["Q", "2", "3", "7", "101", "2^2"][trial % 6].parse().unwrap();
        let len = 4 + random.below(22);
        let mut term = |n: usize| match trial / 6 % 4 {
            0 => random.below(4),
            1 => random.below(2) * random.below(2) * random.below(4),
            2 => usize::from((n + 1).is_power_of_two()),
            _ => (n * n + usize::from(n == len / 2)) % 4,
        };
        let terms = Sequence::new(&field, (0..len).map(&mut term)).unwrap();
        let missing = (0..len).filter(|_| trial % 5 == 0 && random.below(5) == 0).collect();
        let search = Search { missing, first_index: trial as i64 % 3 - 1, ..Search::default() };
        for entry in search.findings(&terms).unwrap().ruled_out {
            assert!(is_ruled_out(&entry, &terms, &search), "{entry:?} for {terms} over {field}, {search:?}");
            checked[entry.model as usize] += 1;
        }
    }
    assert!(checked.iter().all(|&count| count > 100), "{checked:?}");
}

#[test]
fn far_residues_are_those_of_the_exact_terms() {
    let mut random = Random::new(40);
    for (order, degree) in [(1, 1), (1, 2), (2, 1), (3, 1)] {
        let terms = holonomic(&mut random, &Field::rationals(), order, degree, 330);
        let rule = best(&terms.part(0, 40), Some(Model::Polynomial)).unwrap();
        for modulus in ["998244353", "2^89-1", "10007^2"] {
            let modulus: lincomp_core::Modulus = modulus.parse().unwrap();
            for place in [3, 41, 320] {
                let exact = modulus.reduce(&terms.part(place, 4)).ok();
                assert!(rule.inner.residues(&place.into(), 4, &modulus).ok() == exact, "{order} {modulus} {place}");
            }
        }
    }
}

#[test]
fn a_wrong_term_under_polynomial_coefficients_is_named_wherever_it_is() {
    let mut random = Random::new(41);
    for (name, order, degree) in [("Q", 1, 1), ("Q", 2, 1), ("1e9+7", 2, 2)] {
        let field: Field = name.parse().unwrap();
        let terms = holonomic(&mut random, &field, order, degree, 44);
        for place in [6, 13, 30, 40] {
            let wrong = terms.plus_multiple(&1.into(), &Sequence::unit(&field), place);
            let rule = best(&wrong, None).unwrap();
            assert_eq!((rule.order(), rule.corrections()), (order, &[(place as i128, terms.at(place))][..]), "{name}");
        }
    }
}
