//! The terms are the rows of a triangle, or of another table whose rows grow, and T(n, k) is linear in its neighbours, with coefficients that are polynomials in n
//! and k. Outside the triangle T is 0. Each edge obeys the same rule, or has one of its own.

mod rows;

use super::constant;
use crate::fitting::{Evaluation, Fitter};
use crate::formula::{holding_from, join, signed_product};
use crate::{Log, Model, ModelInfo, ModelRule, Problem, Program, Rule};
use lincomp_core::holonomic::{before_the_first, too_far};
use lincomp_core::{Fit, IBig, Rational, Result, Sequence, Style, Task, Value, ensure_room, memory, plus};
use rows::TriangleRows;

/// (i, j) is T(n - i, k - j), and `None` is the number 1.
type Neighbour = Option<(i64, i64)>;
const ITSELF: Neighbour = Some((0, 0));

/// The sets of neighbours that are tried, the smallest first.
const SHAPES: [&[(i64, i64)]; 9] = [
    &[],
    &[(1, 0)],
    &[(1, 1)],
    &[(0, 1)],
    &[(1, 0), (1, 1)],
    &[(1, 0), (1, 1), (0, 1)],
    &[(1, 0), (1, 1), (1, -1)],
    &[(1, 0), (1, 1), (2, 0), (2, 1), (2, 2)],
    &[(1, 0), (1, 1), (2, 0), (2, 1), (2, 2), (0, 1), (1, -1), (1, 2), (0, 2)],
];
/// In rows that grow faster, an entry may depend on this many more in the row above.
const WIDEST_REACH: i64 = 6;
const HIGHEST_DEGREE: u32 = 2;
/// The equations of this many rows are solved, and the rest are checked.
const SEARCHED_ROWS: i64 = 16;
/// So many rows may be exceptions.
const FIRST_ROWS: usize = 3;
const CHOICE_BITS: f64 = 6.0;
const MOST_TERMS: usize = 1 << 24;

/// A neighbour times n^a k^b.
#[derive(Clone, Copy)]
struct Weighted {
    neighbour: Neighbour,
    powers: [u32; 2],
}

pub struct Triangle {
    /// A sum that is zero.
    relation: Vec<(IBig, Weighted)>,
    /// The rules of the first and last entries of the rows, where they have their own.
    edges: [Option<Rule>; 2],
    /// The whole rows that the rule does not give.
    first_terms: Sequence,
    rows: TriangleRows,
}

impl Weighted {
    fn entry(self, rows: &TriangleRows, (n, k): (i64, i64)) -> Evaluation {
        let factor = n.pow(self.powers[0]) * k.pow(self.powers[1]);
        match self.neighbour.map(|(i, j)| rows.place_of(n - i, k - j)) {
            Some(None) => Evaluation { factor: 0, place: None },
            place => Evaluation { factor, place: place.flatten() },
        }
    }
}

impl ModelRule for Triangle {
    fn about() -> ModelInfo {
        let tried = "the rows of a triangle";
        ModelInfo {
            model: Model::Triangle,
            is_costly: false,
            keys: &["degree"],
            obstacle: Problem::unless_rational,
            tried,
        }
    }

    fn search(problem: &Problem, log: &mut Log) -> Result<Option<Rule>> {
        if log.is_settled_briefly {
            return Ok(None);
        }
        let given = TriangleRows::of_lengths(&problem.hints.rows);
        let mut best = in_rows(problem, &given.clone().unwrap_or_else(TriangleRows::of_triangle), true)?;
        for rows in TriangleRows::others().iter().filter(|_| given.is_none() && log.settled_by.is_none()) {
            if best.is_none() {
                best = in_rows(problem, rows, false)?.filter(Rule::is_sure);
            }
        }
        Ok(best)
    }

    fn order(&self) -> usize {
        self.relation
            .iter()
            .filter_map(|(_, summand)| summand.neighbour)
            .map(|(i, j)| i.max(j) as usize)
            .max()
            .unwrap_or(0)
    }

    fn degree(&self) -> Option<usize> {
        self.relation.iter().map(|(_, summand)| (summand.powers[0] + summand.powers[1]) as usize).max()
    }

    fn terms(&self, place: &IBig, count: usize) -> Result<Sequence> {
        if *place < IBig::ZERO {
            return Err(before_the_first());
        }
        ensure_room(count, count.saturating_mul(size_of::<Rational>()))?;
        let start = usize::try_from(place).ok().filter(|&start| start <= MOST_TERMS);
        let start = start.ok_or_else(|| too_far(MOST_TERMS as u128))?;
        let rows = self.rows.cell_of(start + count).0 as usize + 1;
        let edges = self.edges.iter().map(|edge| edge.as_ref().map(|edge| edge.terms_from(0, rows)).transpose());
        let edges: Vec<_> = edges.collect::<Result<_>>()?;
        let mut terms = self.first_terms.rationals().to_vec();
        let task = Task::begin(start + count);
        while terms.len() < start + count {
            let (n, k) = self.rows.cell_of(terms.len());
            let edge =
                [0, self.rows.len(n) - 1].into_iter().position(|end| end == k).and_then(|side| edges[side].as_ref());
            let Some(term) =
                edge.map_or_else(|| self.term(&terms, (n, k)), |edge| edge.get(n as usize).map(|term| term.0))
            else {
                break;
            };
            memory::count(term.bytes() + size_of::<Rational>(), "the rows of the triangle")?;
            terms.push(term);
            // Only the last three rows are needed again.
            if let Some(old) = self.rows.place_of(n - 3, k).filter(|&old| old < start) {
                terms[old] = Rational::ZERO;
            }
            task.advance(1)?;
        }
        Ok(Sequence::of_rationals(terms.into_iter().skip(start).take(count).collect()))
    }

    fn description(&self) -> String {
        "a triangle, read by rows, whose entries follow from their neighbours".into()
    }

    fn formula(&self, style: Style, most: usize) -> Option<String> {
        Some(style.lines([self.equation(style)].into_iter().chain(self.edge_formulas(style, most))))
    }

    fn typeset(&self, most: usize) -> Result<Option<String>> {
        let equation = holding_from(self.equation(Style::Latex), self.rows.cell_of(self.first_terms.len()).0.into());
        Ok(Some(Style::Latex.lines([equation].into_iter().chain(self.edge_formulas(Style::Latex, most)))))
    }

    fn rows(&self, most: usize) -> Result<Vec<(&'static str, String)>> {
        let rule = format!("{} for n >= {}", self.equation(Style::Plain), self.rows.cell_of(self.first_terms.len()).0);
        let cells = (0..4).map(|place| self.rows.cell_of(place)).map(|(n, k)| format!("T({n},{k})"));
        let lengths = Vec::from_iter((0..6).map(|n| self.rows.len(n).to_string())).join(", ");
        let lengths =
            if self.rows == TriangleRows::of_triangle() { String::new() } else { format!(", in rows of {lengths}") };
        let layout =
            format!("the terms are {}{lengths} and so on, and T is 0 outside", Vec::from_iter(cells).join(", "));
        let edges = self.edge_formulas(Style::Plain, most).into_iter().map(|edge| ("", edge));
        Ok([("rule", rule)].into_iter().chain(edges).chain([("rows", layout)]).collect())
    }

    fn value(&self, _: &str) -> Result<Value> {
        Ok(self.degree().into())
    }

    fn program(&self, program: Program) -> Result<String> {
        let name = |neighbour: Neighbour| {
            neighbour.map_or(String::new(), |(i, j)| {
                program.call("T", &format!("{}, {}", plus("n", (-i).into()), plus("k", (-j).into())))
            })
        };
        let mut cases = vec![
            ("n < 0".into(), "0".into()),
            ("k < 0".into(), "0".into()),
            (format!("k >= {}", program.call("width", "n")), "0".into()),
        ];
        let place = format!("{} + k", program.call("start", "n"));
        cases.push((
            format!("n < {}", self.rows.cell_of(self.first_terms.len()).0),
            program.listed_at(&self.first_terms, &place),
        ));
        let mut text = self.rows.program(&program);
        for ((edge, own), end) in
            self.edges.iter().zip(EDGE_NAMES).zip(["0".into(), format!("{} - 1", program.call("width", "n"))])
        {
            if let Some(edge) = edge {
                text += &program.of_part(edge, own)?;
                cases.push((format!("k == {end}"), program.call(own, "n")));
            }
        }
        let divisor = join(self.polynomial(ITSELF, 1, Style::Plain));
        cases.push((
            String::new(),
            program.as_fraction(format!("({})/({divisor})", self.right_side(Style::Plain, &name))),
        ));
        let place = plus("m", (-program.first_ordinal).into());
        let row = program.call("row", &place);
        let column = format!("{place} - {}", program.call("start", &row));
        let term = program.call("T", &format!("{row}, {column}"));
        Ok(text
            + &program.by_cases("T", &["n", "k"], cases)
            + &program.by_cases("entry", &["m"], vec![(String::new(), term)])
            + &program.in_order("entry"))
    }
}

const EDGE_NAMES: [&str; 2] = ["b", "c"];

impl Triangle {
    /// The entry in a cell by the relation, from the terms before it. There is none where its own coefficient is zero.
    fn term(&self, terms: &[Rational], cell: (i64, i64)) -> Option<Rational> {
        let mut divisor = Rational::ZERO;
        let mut sum = Rational::ZERO;
        for (coefficient, summand) in &self.relation {
            let Evaluation { factor, place } = summand.entry(&self.rows, cell);
            let factor = Rational::from(coefficient * factor);
            match place {
                _ if summand.neighbour == ITSELF => divisor = &divisor + &factor,
                Some(place) => sum = &sum - &(&factor * &terms[place]),
                None => sum = &sum - &factor,
            }
        }
        (!divisor.is_zero()).then(|| &sum / &divisor)
    }

    /// The summands of a neighbour's coefficient, times a sign.
    fn polynomial(&self, neighbour: Neighbour, sign: i32, style: Style) -> Vec<(bool, String)> {
        let mut own: Vec<_> = self.relation.iter().filter(|(_, summand)| summand.neighbour == neighbour).collect();
        own.sort_by_key(|(_, summand)| std::cmp::Reverse((summand.powers[0] + summand.powers[1], summand.powers[0])));
        let monomial = |[a, b]: [u32; 2]| style.monomial(&[("n", a.into()), ("k", b.into())]);
        own.into_iter()
            .map(|(coefficient, summand)| style.summand(&(coefficient * sign), monomial(summand.powers)))
            .collect()
    }

    fn right_side(&self, style: Style, name: &dyn Fn(Neighbour) -> String) -> String {
        let mut neighbours: Vec<_> =
            self.relation.iter().map(|(_, summand)| summand.neighbour).filter(|&own| own != ITSELF).collect();
        neighbours.sort_by_key(|neighbour| (neighbour.is_none(), *neighbour));
        neighbours.dedup();
        join(
            neighbours
                .into_iter()
                .flat_map(|neighbour| signed_product(self.polynomial(neighbour, -1, style), name(neighbour), style)),
        )
    }

    fn equation(&self, style: Style) -> String {
        let name = |neighbour: Neighbour| {
            neighbour.map_or(String::new(), |(i, j)| {
                format!("T({},{})", plus("n", (-i).into()), plus("k", (-j).into())).replace(' ', "")
            })
        };
        format!(
            "{} = {}",
            join(signed_product(self.polynomial(ITSELF, 1, style), name(ITSELF), style)),
            self.right_side(style, &name)
        )
    }

    fn edge_formulas(&self, style: Style, most: usize) -> Vec<String> {
        let formula = |((edge, name), end): ((&Option<Rule>, &str), &str)| {
            Some(format!("T(n,{end}) = {name}(n){}{}", style.with(), edge.as_ref()?.inner.as_part(name, style, most)?))
        };
        self.edges.iter().zip(EDGE_NAMES).zip(["0", &self.rows.last_text()]).filter_map(formula).collect()
    }
}

/// The shortest rule of a table with these rows. Unless they `are_likely`, only the usual neighbours are tried.
fn in_rows(problem: &Problem, rows: &TriangleRows, are_likely: bool) -> Result<Option<Rule>> {
    let terms = &problem.terms.rationals()[..problem.len().min(rows.start(SEARCHED_ROWS))];
    let above: Vec<_> = (0..=rows.widest_step().min(WIDEST_REACH)).map(|j| (1, j)).collect();
    let of_other_rows =
        [above.clone(), [&above[..], &[(0, 1)]].concat(), vec![(1, 0), (2, 1)], vec![(1, 0), (1, 1), (2, 0), (2, 1)]];
    let of_other_rows = of_other_rows.iter().map(Vec::as_slice).filter(|_| *rows != TriangleRows::of_triangle());
    let (fitter, mut rules) = (Fitter::new(terms), Vec::new());
    for shape in SHAPES.into_iter().filter(|_| are_likely).chain(of_other_rows) {
        rules.extend(of_shape(problem, rows, &fitter, terms.len(), shape)?);
    }
    Ok(rules.into_iter().min_by_key(|rule| (!rule.is_sure(), rule.length())))
}

/// From the first `len` terms.
fn of_shape(
    problem: &Problem,
    rows: &TriangleRows,
    fitter: &Fitter,
    len: usize,
    shape: &[(i64, i64)],
) -> Result<Option<Rule>> {
    let inner: Vec<_> = (0..len)
        .map(|place| rows.cell_of(place))
        .filter(|&(n, k)| n >= FIRST_ROWS as i64 && 0 < k && k < rows.len(n) - 1)
        .collect();
    // With no neighbours, the entries are a polynomial, which may have a higher degree.
    let highest =
        problem.bounds.degree.map_or(u32::MAX, |most| most as u32).min(HIGHEST_DEGREE + u32::from(shape.is_empty()));
    let mut summands = vec![Weighted { neighbour: ITSELF, powers: [0, 0] }];
    for degree in 0..=highest {
        let itself = Some(ITSELF).filter(|_| degree > 0 && !shape.is_empty());
        let number = (degree < 2 || shape.len() < 2).then_some(None);
        for neighbour in shape.iter().copied().map(Some).chain(itself).chain(number) {
            summands.extend((0..=degree).map(|power| Weighted { neighbour, powers: [degree - power, power] }));
        }
    }
    let size = [inner.len(), summands.len().min(inner.len())];
    let entry = |row: usize, column: usize| summands[column].entry(rows, inner[row]);
    let Some(found) = fitter.relation(size, &entry, &|column| summands[column].neighbour == ITSELF)? else {
        return Ok(None);
    };
    let mut relation: Vec<_> = found.coefficients.into_iter().zip(summands).filter(|own| !own.0.is_zero()).collect();
    let highest_of_itself = relation
        .iter()
        .filter(|own| own.1.neighbour == ITSELF)
        .max_by_key(|own| (own.1.powers[0] + own.1.powers[1], own.1.powers[0]));
    let sign = highest_of_itself.map_or(IBig::ONE, |own| own.0.signum());
    relation.iter_mut().for_each(|own| own.0 *= &sign);
    let mut triangle =
        Triangle { relation, edges: [None, None], first_terms: problem.terms.clone(), rows: rows.clone() };

    let terms = problem.terms.rationals();
    let fails = |place: usize| triangle.term(terms, rows.cell_of(place)).as_ref() != Some(&terms[place]);
    // The edges come first, since they are few, and most relations fail there.
    let mut edges = [None, None];
    for side in 0..2 {
        let places =
            (0..).map_while(|n| rows.place_of(n, side * (rows.len(n) - 1)).filter(|&place| place < terms.len()));
        if places.clone().skip(FIRST_ROWS).any(fails) {
            let edge = Sequence::of_rationals(places.map(|place| terms[place].clone()).collect());
            // Where the rows are only a guess, the edges must be evidence for them too.
            let is_believed =
                |edge: &Rule| edge.is_sure() || *rows == TriangleRows::of_triangle() || !problem.hints.rows.is_empty();
            let Some(edge) = constant::of_edge(&edge)?.filter(is_believed) else { return Ok(None) };
            edges[side as usize] = Some(edge);
        }
    }
    let has_own_rule =
        |(n, k): (i64, i64)| (k == 0 && edges[0].is_some()) || (k == rows.len(n) - 1 && edges[1].is_some());
    let last_failure = (0..terms.len()).rfind(|&place| !has_own_rule(rows.cell_of(place)) && fails(place));
    let first_rows = last_failure.map_or(1, |place| rows.cell_of(place).0 + 1);
    triangle.edges = edges;
    let start = rows.start(first_rows);
    triangle.first_terms = problem.terms.slice(0..start);
    if first_rows > FIRST_ROWS as i64 || found.spare < 1 || !problem.bounds.allows_order(triangle.order()) {
        return Ok(None);
    }
    let ahead = terms.len().min(len).max(100);
    let next = triangle.terms(&terms.len().into(), ahead)?;
    if next.len() < ahead || (problem.has_integers() && !next.iter().all(|term| term.is_integer())) {
        return Ok(None);
    }
    let saving = Fit { choice_bits: CHOICE_BITS, ..Fit::new(&problem.terms, start, found.spare) }.saving();
    Ok(Rule::new(problem, triangle, found.spare, saving))
}
