//! The lengths of a table's rows, which grow by a pattern that repeats.

use crate::Program;
use lincomp_core::{Field, Sequence};

const LONGEST_PATTERN: usize = 6;

#[derive(Clone, PartialEq)]
pub struct TriangleRows {
    /// The lengths of the first rows, after which each is `gain` longer than the one so many before it.
    first: Vec<i64>,
    gain: i64,
}

impl TriangleRows {
    pub fn of_triangle() -> Self {
        Self { first: vec![1], gain: 1 }
    }

    /// Those that terms with no rows are tried in, if they are no triangle.
    pub fn others() -> [Self; 3] {
        [(vec![1], 2), (vec![1, 1], 1), (vec![1, 2], 1)].map(|(first, gain)| Self { first, gain })
    }

    /// The shortest pattern of these lengths, the last of which may be cut short.
    pub fn of_lengths(lengths: &[usize]) -> Option<Self> {
        let (&last, whole) = lengths.split_last()?;
        let pattern = |period: usize| Self {
            first: whole[..period].iter().map(|&len| len as i64).collect(),
            gain: whole[period] as i64 - whole[0] as i64,
        };
        let fits = |rows: &Self| {
            (0..).zip(whole).all(|(n, &len)| rows.len(n) == len as i64) && last as i64 <= rows.len(whole.len() as i64)
        };
        (1..=LONGEST_PATTERN.min(whole.len() / 2)).map(pattern).find(|rows| rows.gain > 0 && fits(rows))
    }

    /// The most by which a row is longer than the one before.
    pub fn widest_step(&self) -> i64 {
        (0..self.first.len() as i64).map(|n| self.len(n + 1) - self.len(n)).fold(1, i64::max)
    }

    pub fn len(&self, n: i64) -> i64 {
        let period = self.first.len() as i64;
        self.first[(n % period) as usize] + n / period * self.gain
    }

    /// The place of a row's first entry.
    pub fn start(&self, n: i64) -> usize {
        let period = self.first.len() as i64;
        let rounds = n / period;
        let before = rounds * self.first.iter().sum::<i64>() + rounds * (rounds - 1) / 2 * period * self.gain;
        (before + (rounds * period..n).map(|row| self.len(row)).sum::<i64>()) as usize
    }

    pub fn place_of(&self, n: i64, k: i64) -> Option<usize> {
        (n >= 0 && (0..self.len(n)).contains(&k)).then(|| self.start(n) + k as usize)
    }

    pub fn cell_of(&self, place: usize) -> (i64, i64) {
        // Without the lengths of the first rows, this is too far on.
        let period = self.first.len() as i64;
        let mut n = (2 * place as i64 * period / self.gain).isqrt() + 2 * period;
        while self.start(n) > place {
            n -= 1;
        }
        (n, (place - self.start(n)) as i64)
    }

    /// The k of a row's last entry, from its n.
    pub fn last_text(&self) -> String {
        match &self.first[..] {
            [first] => lincomp_core::plus(
                &lincomp_core::Style::Plain.term(self.gain.to_string(), "n".into()),
                (first - 1).into(),
            ),
            _ => "last".into(),
        }
    }

    /// Defines the `width` of row n, the `start` of it, and the `row` of a place.
    pub fn program(&self, program: &Program) -> String {
        let (period, first) = (
            self.first.len(),
            Sequence::new(&Field::rationals(), self.first.iter().copied()).expect("they are integers"),
        );
        let width = format!(
            "{} + {}*({})",
            program.listed_at(&first, &program.remainder("n", period)),
            self.gain,
            program.quotient("n", period)
        );
        let start = format!("{} + {}", program.call("start", "n - 1"), program.call("width", "n - 1"));
        let earlier = program.call("row", "j - 1");
        let is_past = format!("j < {}", program.call("start", &format!("{earlier} + 1")));
        let of_row =
            vec![("j == 0".into(), "0".into()), (is_past, earlier.clone()), (String::new(), format!("{earlier} + 1"))];
        program.by_cases("width", &["n"], vec![(String::new(), width)])
            + &program.by_cases("start", &["n"], vec![("n == 0".into(), "0".into()), (String::new(), start)])
            + &program.by_cases("row", &["j"], of_row)
    }
}
