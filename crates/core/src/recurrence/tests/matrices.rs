use crate::arch::Isa;
use crate::poly::dense;
use crate::synthesis::{joint, minimal_generator};
use crate::testing::{Random, fields_on};
use crate::{Field, MatrixRecurrence, MatrixShape, Sequence};

/// Entries that are random, or hard: zero, copies, shifted copies, and short recurrences among long ones.
fn entries(random: &mut Random, field: &Field, size: usize, len: usize) -> Vec<Sequence> {
    let source = random.sequence(field, len + 3);
    let is_plain = random.below(3) == 0;
    let entry = |_| match random.below(5) {
        _ if is_plain => random.sequence(field, len),
        0 => Sequence::zeros(field, len),
        1 => source.part(random.below(3), len),
        _ => random.shaped(field, len),
    };
    (0..size).map(entry).collect()
}

/// The definition: the first shift at which each row of the block Hankel matrix depends on those before it.
fn degrees_by_elimination(entries: &[Sequence], rows: usize) -> Vec<usize> {
    let (field, len) = (entries[0].field(), entries[0].len());
    let lines: Vec<_> = entries.chunks(entries.len() / rows).map(Sequence::interleaved).collect();
    let mut degrees = vec![None; rows];
    // In echelon form. Cut to fewer columns, they still span the earlier rows.
    let mut echelon = std::collections::BTreeMap::<usize, Sequence>::new();
    for (shift, row) in (0..=len).flat_map(|shift| (0..rows).map(move |row| (shift, row))) {
        let mut rest = lines[row].slice(shift * entries.len() / rows..usize::MAX);
        while let Some((pivot, other)) = rest.first_nonzero().and_then(|pivot| echelon.get_key_value(&pivot)) {
            rest = rest.plus_multiple(&field.neg(&rest.at(*pivot)), &other.part(0, rest.len()), 0);
        }
        match rest.first_nonzero() {
            Some(pivot) => drop(echelon.insert(pivot, rest.scaled(&field.inv(&rest.at(pivot)), 0))),
            None => drop(degrees[row].get_or_insert(shift)),
        }
    }
    degrees.into_iter().map(Option::unwrap).collect()
}

fn assert_generates(found: &MatrixRecurrence, entries: &[Sequence]) {
    let degrees = found.degrees();
    let columns = entries.len() / degrees.len();
    for (j, row) in found.generator().iter().enumerate() {
        assert!(row[j].degree() == Some(degrees[j]) && row[j].leading() == 1.into());
        for (i, entry) in row.iter().enumerate().filter(|entry| entry.0 != j) {
            assert!(entry.len() <= degrees[i] && entry.len() <= degrees[j] + usize::from(i < j), "Popov form");
        }
        for column in 0..columns {
            let count = entries[0].len() - degrees[j];
            let summands = row.iter().enumerate().map(|(i, entry)| {
                entry.reciprocal(degrees[j]).segment(&entries[i * columns + column], degrees[j], count)
            });
            assert_eq!(summands.reduce(|a, b| a.plus_multiple(&1.into(), &b, 0)).unwrap().first_nonzero(), None);
        }
    }
}

fn check(random: &mut Random, field: &Field, most_lines: usize, len: usize) {
    let shape = MatrixShape::new(1 + random.below(most_lines), 1 + random.below(most_lines)).unwrap();
    let entries = entries(random, field, shape.size(), len);
    let found = crate::find_matrix(&Sequence::interleaved(&entries), shape).unwrap();
    assert_eq!(found.degrees(), degrees_by_elimination(&entries, shape.rows()), "{len} of {shape} over {field}");
    assert_generates(&found, &entries);
    let mut longer = Sequence::interleaved(&entries);
    longer.append(&found.next_terms(5).unwrap()).unwrap();
    assert_generates(&found, &shape.entries(&longer).unwrap());
}

#[test]
fn generators_match_linear_algebra_on_every_field_and_back_end() {
    let mut random = Random::new(1);
    for (number, isa) in Isa::all().into_iter().enumerate() {
        for field in fields_on(isa).filter(|field| number == 0 || field.bits() <= 64) {
            for len in if field.is_binary() { [1, 70, 600] } else { [2, 9, 30] } {
                check(&mut random, &field, 3, if field.is_rational() { len.min(12) } else { len });
            }
        }
    }
}

#[test]
fn wide_and_long_generators_match_linear_algebra() {
    let mut random = Random::new(2);
    for name in ["2", "3", "998244353", "1e9+7", "2^60-93"] {
        let field = name.parse().unwrap();
        for trial in 0..24 {
            let (lines, len) = [(2, 150), (5, 40), (20, 12)][trial % 3];
            check(&mut random, &field, lines, if name == "2" { 4 * len } else { len });
        }
    }
    check(&mut random, &Field::binary(), 80, 10);
}

#[test]
fn one_row_has_the_evidence_of_the_quadratic_synthesis() {
    let mut random = Random::new(3);
    for trial in 0..600 {
        let field: Field = ["2", "3", "998244353"][trial % 3].parse().unwrap();
        let rows = entries(&mut random, &field, 1 + trial % 4, 40);
        let mut rows: Vec<_> = rows.iter().map(|row| row.part(0, 40 - trial % 2 * random.size(40))).collect();
        rows.sort_by_key(|row| std::cmp::Reverse(row.len()));
        let (fast, plain) = (minimal_generator(&rows, 1, true).unwrap(), joint::solve(&rows).unwrap());
        assert_eq!((&fast.degrees, fast.is_unique), (&plain.degrees, plain.is_unique), "{rows:?}");
        if plain.is_unique {
            assert!(fast.connection == plain.connection && (trial % 2 == 1 || fast.leads == plain.leads), "{rows:?}");
        }
    }
}

#[test]
fn far_and_earlier_matrices_are_those_of_the_powers() {
    let mut random = Random::new(4);
    let field = Field::prime(1000003).unwrap();
    let mut constants = |count: usize| (0..count).map(|_| random.sequence(&field, 1)).collect::<Vec<_>>();
    let (left, step, mut state) = (constants(3 * 7), constants(7 * 7), constants(7 * 2));
    let mut numbers = Sequence::zeros(&field, 0);
    for _ in 0..900 {
        numbers.append(&Sequence::interleaved(&dense::product(&left, &state, 7))).unwrap();
        state = dense::product(&step, &state, 7);
    }
    let found = crate::find_matrix(&numbers.part(6 * 10, 6 * 12), "3x2".parse().unwrap()).unwrap();
    assert!(found.evidence().is_confirmed() && found.degrees() == [3, 2, 2] && found.doubts().unwrap().is_empty());
    for (index, count) in [(-10, 30), (5, 12), (12, 800), (700, 3)] {
        assert!(
            found.terms_from(index, count).unwrap() == numbers.part(6 * (10 + index) as usize, 6 * count),
            "{index}"
        );
    }
}

#[test]
fn the_dual_problem_gives_the_generators_of_few_rows_and_many_columns() {
    let mut random = Random::new(5);
    for (trial, name) in ["2", "3", "998244353", "2^60-93", "2^8"].into_iter().cycle().take(40).enumerate() {
        let field: Field = name.parse().unwrap();
        let (rows, len) = (1 + trial % 3, if name == "2" { 700 } else { 90 });
        let shape = MatrixShape::new(rows, 2 * rows + random.below(9)).unwrap();
        let entries = entries(&mut random, &field, shape.size(), len);
        assert_eq!(minimal_generator(&entries, rows, false).unwrap().degrees, degrees_by_elimination(&entries, rows));
        assert_generates(&crate::find_matrix(&Sequence::interleaved(&entries), shape).unwrap(), &entries);
    }
    // Here the division of series takes several blocks.
    let rows: Vec<_> = (0..9).map(|_| random.sequence(&Field::binary(), 9000)).collect();
    let (dual, plain) = (minimal_generator(&rows, 1, true).unwrap(), joint::solve(&rows).unwrap());
    assert_eq!((dual.degrees, dual.is_unique), (plain.degrees, plain.is_unique));
    assert_generates(&crate::find_matrix(&Sequence::interleaved(&rows), "1x9".parse().unwrap()).unwrap(), &rows);
}
