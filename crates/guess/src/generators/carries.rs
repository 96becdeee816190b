//! A generator whose values are the sums of two successive words of a linear one, as in xorshift128+.
//!
//! An output bounds such a sum, so an interval for one word gives an interval for the next. The walk goes depth first over the
//! top t bits of each word, and splits an interval where it crosses from one value of those bits to the next:
//!
//! ```text
//! word 0    any of the 2^t cells
//! word 1    sum 0 - word 0          in one cell, or across two
//! word 2    sum 1 - word 1          ...
//! ```
//!
//! Those bits are linear in the state. Once they are more than it has, the rest are parity checks, which prune the walk. A larger
//! t needs fewer words but has more cells, so each t is priced by a few random paths (Knuth, Math. Comp. 29, 1975).

use super::linear::Linear;
use super::stream::StateStream;
use super::{Effort, MOST_STATES, Revealed, Solved};
use lincomp_core::number::BinaryBasis;
use lincomp_core::{Result, Task, parallel};

const STATE_BITS: usize = 128;
/// No more words are walked once they have given this many checks.
const ENOUGH_CHECKS: usize = 36;
const MOST_TOP_BITS: u32 = 26;
/// The bits of the state that the words leave free are tried in every way, if there are no more than this.
const MOST_FREE_BITS: usize = 6;
/// Solving for a state costs as much as this many steps of the walk.
const LEAF_STEPS: f64 = 2000.0;
const PROBES: usize = 48;
const MOST_JOBS: u64 = 256;

pub struct Summed {
    /// It has two words of 64 bits.
    pub words: Linear,
    /// A value is this many low bits of the sum.
    pub width: u32,
}

/// The numbers from `least` on, modulo 2^64, and how many more there are. Fields are moved up to the top of the word.
#[derive(Clone, Copy)]
struct Interval {
    least: u64,
    more: u64,
}

const ANY: Interval = Interval { least: 0, more: u64::MAX };

/// One word of the walk.
struct Level {
    step: usize,
    /// Its sum with the word of the level before, if an output gives that.
    sum: Option<Interval>,
    /// For each byte of its top bits, and each value of that, the checks that it changes.
    changes: Vec<[u64; 256]>,
    /// The checks that no later word changes.
    finished: u64,
}

struct CarryWalk<'a> {
    engine: &'a Summed,
    seen: &'a [Revealed],
    top_bits: u32,
    levels: Vec<Level>,
    /// Each top bit of each level's word, as a sum of bits of the state.
    sums: Vec<u128>,
    free_bits: usize,
}

impl Summed {
    /// On outputs of no more bits than this, the walk is too long however many there are.
    pub const LEAST_BITS: f64 = 5.0;

    /// How many outputs of so many bits make the walk quick.
    pub fn enough(bits: f64) -> usize {
        ((STATE_BITS + ENOUGH_CHECKS) as f64 / (bits - 3.6).clamp(2.0, 12.0)).ceil() as usize + 1
    }

    pub fn values(&self, words: &[u64]) -> Vec<u128> {
        words.windows(2).map(|pair| (pair[0].wrapping_add(pair[1]) & u64::MAX >> (64 - self.width)).into()).collect()
    }

    pub fn solve(&'static self, seen: &[Revealed], effort: Effort) -> Result<Solved<StateStream>> {
        let Some(first) = seen.first() else { return Ok(Solved::TooFew) };
        let enough = Self::enough(first.bits());
        if effort == Effort::Quick && seen.len() + 3 < enough && first.bits() > Self::LEAST_BITS {
            return Ok(Solved::TooFew);
        }
        let seen = &seen[..seen.len().min(enough + 8)];
        let most_steps = match effort {
            Effort::Quick => 2e5,
            Effort::Brief => 2e7,
            Effort::Thorough => 1.5e9,
        };
        let least_bits = (STATE_BITS - MOST_FREE_BITS).div_ceil(2 * seen.len()) as u32;
        let len = seen[seen.len() - 1].step - first.step + 2;
        let unit_run = |bit: usize| self.words.run(&[(1u128 << bit) as u64, ((1u128 << bit) >> 64) as u64], len);
        let runs: Vec<_> = (0..STATE_BITS).map(unit_run).collect();
        let mut best: Option<(f64, CarryWalk)> = None;
        for top_bits in least_bits.max(2)..=MOST_TOP_BITS {
            if f64::from(1 << top_bits) > best.as_ref().map_or(most_steps, |best| best.0) {
                break;
            }
            let Some(walk) = CarryWalk::new(self, seen, &runs, top_bits) else { continue };
            let cost = walk.cost();
            match &best {
                // The cost falls, and then rises for good.
                Some(best) if cost > 4.0 * best.0 => break,
                Some(best) if cost >= best.0 => {}
                _ => best = Some((cost, walk)),
            }
        }
        match best.filter(|best| best.0 <= most_steps) {
            Some((cost, walk)) => walk
                .states(cost, 4.0 * most_steps)?
                .filter_map(|state| Some(Ok(StateStream::summed(self, state, first.step)))),
            None if seen.len() < enough && first.bits() > Self::LEAST_BITS => Ok(Solved::TooFew),
            None => Ok(Solved::TooLong),
        }
    }
}

impl<'a> CarryWalk<'a> {
    /// There is none if so many top bits leave too much of the state free. `runs` are the words from each state of one bit.
    fn new(engine: &'a Summed, seen: &'a [Revealed], runs: &[Vec<u64>], top_bits: u32) -> Option<Self> {
        let (origin, shift) = (seen[0].step, 64 - engine.width);
        let mut words = Vec::<(usize, Option<Interval>)>::new();
        for own in seen {
            words.extend(words.last().is_none_or(|last| last.0 != own.step).then_some((own.step, None)));
            let more = ((own.values.end() - own.values.start() + 1) << shift) - 1;
            words.push((
                own.step + 1,
                Some(Interval { least: (own.values.start() << shift) as u64, more: more as u64 }),
            ));
        }
        if words.len() * (top_bits as usize) + MOST_FREE_BITS < STATE_BITS {
            return None;
        }

        // Each row is a sum of bits of the state, and then a record of the top bits that were added to make it.
        let record_words = (words.len() * top_bits as usize).div_ceil(64);
        let (mut basis, mut sums, mut checks) = (BinaryBasis::new(STATE_BITS), Vec::new(), Vec::new());
        let mut levels = Vec::new();
        for (step, sum) in words {
            for bit in engine.width - top_bits..engine.width {
                let own =
                    runs.iter().rev().fold(0u128, |own, run| own << 1 | u128::from(run[step - origin] >> bit & 1));
                let mut row = [vec![own as u64, (own >> 64) as u64], vec![0; record_words]].concat();
                row[2 + sums.len() / 64] = 1 << (sums.len() % 64);
                sums.push(own);
                checks.extend(basis.insert(row).filter(|_| checks.len() < 64));
            }
            levels.push(Level {
                step,
                sum,
                changes: Vec::new(),
                finished: u64::MAX.unbounded_shr(64 - checks.len() as u32),
            });
            if checks.len() >= ENOUGH_CHECKS && basis.rank() + MOST_FREE_BITS >= STATE_BITS {
                break;
            }
        }
        let changed_by = |place: usize| {
            checks.iter().rev().fold(0, |all, check| all << 1 | check[2 + place / 64] >> (place % 64) & 1)
        };
        for (number, level) in levels.iter_mut().enumerate() {
            let of_bits: Vec<u64> =
                (0..top_bits as usize).map(|bit| changed_by(number * top_bits as usize + bit)).collect();
            for eight in of_bits.chunks(8) {
                let mut table = [0; 256];
                (1..1 << eight.len()).for_each(|byte: usize| {
                    table[byte] = table[byte & (byte - 1)] ^ eight[byte.trailing_zeros() as usize]
                });
                level.changes.push(table);
            }
        }
        let free_bits = STATE_BITS - basis.rank();
        (free_bits <= MOST_FREE_BITS).then_some(Self { engine, seen, top_bits, levels, sums, free_bits })
    }

    /// The parts, one in each cell, of the interval for a level's word.
    #[inline]
    fn parts(&self, level: &Level, before: Interval) -> impl Iterator<Item = Interval> + use<> {
        let in_cell = u64::MAX >> self.top_bits;
        let whole = level.sum.and_then(|sum| {
            let least = sum.least.wrapping_sub(before.least).wrapping_sub(before.more);
            Some(Interval { least, more: sum.more.checked_add(before.more)? })
        });
        let mut rest = Some(whole.unwrap_or(ANY));
        std::iter::from_fn(move || {
            let Interval { least, more } = rest?;
            let own = more.min(in_cell - (least & in_cell));
            rest = (own < more).then(|| Interval { least: least.wrapping_add(own + 1), more: more - own - 1 });
            Some(Interval { least, more: own })
        })
    }

    /// About how many steps the walk takes.
    fn cost(&self) -> f64 {
        let (cells, in_cell) = (f64::from(1 << self.top_bits), u64::MAX >> self.top_bits);
        let mut random = 0u64;
        let mut draw = || {
            random = random.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
            random
        };
        let mut total = 0.0;
        for _ in 0..PROBES {
            let (mut paths, mut word, mut checked) = (1.0, ANY, 0);
            for level in &self.levels {
                let parts: Vec<_> = self.parts(level, word).take(64).collect();
                // A path goes on in proportion to its width, since the wide ones have the most below them.
                let width: f64 = parts.iter().map(|part| part.more as f64 + 1.0).sum();
                let mut point = (draw() >> 11) as f64 / 2f64.powi(53) * width;
                let is_chosen = |part: &&Interval| {
                    point -= part.more as f64 + 1.0;
                    point < 0.0
                };
                let part = *parts.iter().find(is_chosen).unwrap_or(&parts[0]);
                (paths, word) = match level.sum {
                    None => (paths * cells, Interval { least: draw() & !in_cell, more: in_cell }),
                    Some(_) => (paths * width / (part.more as f64 + 1.0), part),
                };
                total += paths;
                paths /= 2f64.powi((level.finished.count_ones() - checked) as i32);
                checked = level.finished.count_ones();
            }
            total += paths * LEAF_STEPS;
        }
        total / PROBES as f64
    }

    fn states(&self, cost: f64, most_steps: f64) -> Result<Solved<[u64; 2]>> {
        let cells = 1u64 << self.top_bits;
        let jobs = if cost < 1e5 { 1 } else { cells.min(MOST_JOBS) };
        let task = Task::begin(jobs as usize);
        let job = |number: usize| -> Result<Option<Vec<[u64; 2]>>> {
            let share = u64::MAX >> jobs.ilog2();
            let first = Interval { least: (number as u64).wrapping_mul(share.wrapping_add(1)), more: share };
            let mut path = Path {
                cells: vec![0; self.levels.len()],
                found: Vec::new(),
                steps_left: (most_steps / (jobs as f64).sqrt()) as i64,
            };
            let start = Level { step: 0, sum: Some(first), changes: Vec::new(), finished: 0 };
            for part in self.parts(&start, Interval { least: 0, more: 0 }) {
                self.enter(0, part, 0, &mut path);
            }
            task.advance(1).map(|()| (path.steps_left > 0 || !path.found.is_empty()).then_some(path.found))
        };
        let all = parallel::map(true, jobs as usize, job).into_iter().collect::<Result<Vec<_>>>()?;
        let found: Vec<_> = all.iter().flatten().flatten().copied().take(MOST_STATES).collect();
        Ok(if found.is_empty() && all.contains(&None) { Solved::TooLong } else { Solved::Found(found) })
    }

    /// Takes `word` for the word of a level. `checks` are the parities so far.
    fn enter(&self, depth: usize, word: Interval, mut checks: u64, path: &mut Path) {
        let (level, cell) = (&self.levels[depth], word.least >> (64 - self.top_bits));
        for (byte, table) in cell.to_le_bytes().into_iter().zip(&level.changes) {
            checks ^= table[usize::from(byte)];
        }
        path.steps_left -= 1;
        if checks & level.finished != 0 || path.steps_left < 0 {
            return;
        }
        path.cells[depth] = cell;
        match self.levels.get(depth + 1) {
            Some(next) => self.parts(next, word).for_each(|part| self.enter(depth + 1, part, checks, path)),
            None => self.solve(path),
        }
    }

    /// Keeps the states that have the path's top bits, and give every output.
    #[cold]
    fn solve(&self, path: &mut Path) {
        path.steps_left -= LEAF_STEPS as i64;
        let mut basis = BinaryBasis::new(STATE_BITS);
        let bits = path.cells.iter().flat_map(|cell| (0..self.top_bits).map(move |bit| cell >> bit & 1));
        self.sums.iter().zip(bits).for_each(|(&sum, bit)| _ = basis.insert(vec![sum as u64, (sum >> 64) as u64, bit]));
        let origin = self.levels[0].step;
        for free in 0..1 << self.free_bits {
            let solution = basis.solution(free);
            let state = [solution[0], solution[1]];
            let values =
                self.engine.values(&self.engine.words.run(&state, self.seen[self.seen.len() - 1].step - origin + 2));
            let fits = self.seen.iter().all(|own| own.values.contains(&values[own.step - origin]));
            path.found.extend((fits && state != [0; 2] && path.found.len() < MOST_STATES).then_some(state));
        }
    }
}

/// What one job of the walk holds.
struct Path {
    /// The top bits of each word so far.
    cells: Vec<u64>,
    found: Vec<[u64; 2]>,
    steps_left: i64,
}
