//! A known generator that is linear over GF(2), from whichever of its bits are seen.
//!
//! Each bit of each output is a sum of bits of the state, so each one that is seen is an equation. A new word depends on only
//! a few old ones. So the words are numbered to put those near each other, and the equations then lie in a band, which makes
//! elimination quick.

use super::{Effort, Revealed, Solved, StateStream};
use crate::Model;
use lincomp_core::field::planes;
use lincomp_core::number::BinaryBasis;
use lincomp_core::{Element, IBig, Result, Task, ensure_room, find_together, memory, set_bits, word_at};
use smallvec::{SmallVec, smallvec};
use std::collections::VecDeque;

/// A word up to this place is reached by running on, and any other through the recurrence of the bit planes.
const NEAR: usize = 1 << 22;
/// The band widens with each step. In a quick search, the steps that are used have no more bits than this.
const USUAL_BITS: usize = 200_000;
const MOST_BITS: usize = 1 << 21;

pub struct Linear {
    pub model: Model,
    /// The state is this many words of this width, of which `order` bits matter.
    pub words: usize,
    pub width: u32,
    pub order: usize,
    /// The word after these. Both functions must be linear.
    pub next: fn(&[u64]) -> u64,
    pub output: fn(u64) -> u64,
}

/// A sum of bits of the state, as packed bits without the zero words before and after them.
#[derive(Clone, Default)]
struct BitSum {
    first: usize,
    words: SmallVec<[u64; 4]>,
}

impl BitSum {
    fn of<'a>(sums: impl Iterator<Item = &'a Self> + Clone) -> Self {
        let first = sums.clone().map(|sum| sum.first).min().unwrap_or(0);
        let end = sums.clone().map(|sum| sum.first + sum.words.len()).max().unwrap_or(0);
        let mut words: SmallVec<_> = smallvec![0; end - first];
        for sum in sums {
            words[sum.first - first..].iter_mut().zip(&sum.words).for_each(|(own, other)| *own ^= other);
        }
        Self { first, words }
    }
}

impl Linear {
    /// For each bit of the next word, the words and bits of the state that it is the sum of.
    fn taps(&self) -> Vec<Vec<(usize, usize)>> {
        let mut taps = vec![Vec::new(); self.width as usize];
        let mut state = vec![0; self.words];
        for word in 0..self.words {
            for bit in 0..self.width as usize {
                state[word] = 1 << bit;
                set_bits(&[(self.next)(&state)]).for_each(|own| taps[own].push((word, bit)));
            }
            state[word] = 0;
        }
        taps
    }

    /// The place of each word among the unknowns. They are in order of a breadth-first search along the taps.
    fn places(&self, taps: &[Vec<(usize, usize)>]) -> Vec<usize> {
        let mut lags: Vec<_> = taps.iter().flatten().flat_map(|tap| [tap.0, self.words - tap.0]).chain([1]).collect();
        lags.sort_unstable();
        lags.dedup();
        let mut places = vec![usize::MAX; self.words];
        let mut queue = VecDeque::from([0]);
        let mut placed = 0;
        while let Some(word) = queue.pop_front() {
            if places[word] == usize::MAX {
                places[word] = placed;
                placed += 1;
                queue.extend(lags.iter().map(|lag| (word + lag) % self.words));
            }
        }
        places
    }

    /// The bits of a value that are known.
    fn known_bits(&self, seen: &Revealed) -> std::ops::Range<u32> {
        let open = u128::BITS - (seen.values.start() ^ seen.values.end()).leading_zeros();
        open..seen.period.trailing_zeros().max(open)
    }

    /// The same without what the solver cannot use.
    pub fn simplified(&self, seen: &Revealed) -> Revealed {
        let bits = self.known_bits(seen);
        let least = (seen.values.start() % (1 << bits.end)) >> bits.start << bits.start;
        Revealed { step: seen.step, values: least..=least + (1 << bits.start) - 1, period: 1 << bits.end }
    }

    /// Finds the state from about as many equations as there are unknowns, and twice as many each time that those are too few.
    pub fn solve(&'static self, seen: &[Revealed], effort: Effort) -> Result<Solved<StateStream>> {
        let most_steps = if effort == Effort::Quick { USUAL_BITS } else { MOST_BITS } / self.width as usize;
        let mut known = Vec::new();
        for seen in seen.iter().take_while(|other| other.step - seen[0].step < most_steps) {
            known.extend(self.known_bits(seen).map(|bit| (seen.step, bit, seen.values.start() >> bit & 1 == 1)));
        }
        let mut used = self.order + self.order / 8 + 64;
        while known.len() >= self.order {
            match self.eliminate(&known[..used.min(known.len())])? {
                Eliminated::State(state) => {
                    let is_moving = state.iter().any(|&word| word != 0);
                    return Ok(Solved::Found(Vec::from_iter(
                        is_moving.then(|| StateStream::linear(self, state, known[0].0)),
                    )));
                }
                Eliminated::TooFew if used < known.len() => used *= 2,
                Eliminated::TooFew => break,
                Eliminated::Contradiction => return Ok(Solved::Found(Vec::new())),
            }
        }
        let has_no_bits = known.is_empty() && seen.len() >= self.words;
        let is_cut = effort != Effort::Quick && seen.last().is_some_and(|last| last.step - seen[0].step >= most_steps);
        Ok(if has_no_bits || is_cut { Solved::TooLong } else { Solved::TooFew })
    }

    /// Each equation is a step, a bit of its output, and that bit's value. The unknowns start one step before the first,
    /// since the bits of the state that do not matter are then in no output.
    fn eliminate(&self, known: &[(usize, u32, bool)]) -> Result<Eliminated> {
        let width = self.width as usize;
        let columns = self.words * width;
        memory::ensure((known.len() + 2 * columns) * columns / 8, "solving for the generator's state")?;
        let taps = self.taps();
        let places = self.places(&taps);
        let unknown = |column: usize| BitSum { first: column / 64, words: smallvec![1 << (column % 64)] };
        let word = |&place: &usize| Vec::from_iter((0..width).map(|bit| unknown(place * width + bit)));
        let mut latest: VecDeque<_> = places.iter().map(word).collect();
        let sources_of = |bit: usize| Vec::from_iter((0..width).filter(|own| (self.output)(1 << own) >> bit & 1 == 1));
        let sources: Vec<_> = (0..width).map(sources_of).collect();

        let task = Task::begin(2 * known.len());
        let mut equations = Vec::new();
        let mut oldest = 0;
        for &(step, bit, value) in known {
            let index = step - known[0].0 + 1;
            while index >= oldest + self.words {
                let sum = |taps: &Vec<(usize, usize)>| BitSum::of(taps.iter().map(|&(word, bit)| &latest[word][bit]));
                latest.push_back(taps.iter().map(sum).collect());
                latest.pop_front();
                oldest += 1;
            }
            let word = &latest[index - oldest];
            equations.push((BitSum::of(sources[bit as usize].iter().map(|&own| &word[own])), value));
            task.advance(1)?;
        }

        equations.sort_by_cached_key(|(sum, _)| sum.first + sum.words.len());
        let mut basis = BinaryBasis::new(columns);
        for (sum, value) in equations {
            let mut row = vec![0; columns / 64 + 1];
            row[sum.first..][..sum.words.len()].copy_from_slice(&sum.words);
            row[columns / 64] |= u64::from(value) << (columns % 64);
            if basis.insert(row).is_some_and(|left| left[columns / 64] != 0) {
                return Ok(Eliminated::Contradiction);
            }
            task.advance(1)?;
        }
        if basis.rank() < self.order {
            return Ok(Eliminated::TooFew);
        }
        let solution = basis.solution(0);
        let word = |place: usize| word_at(&solution, place * width) & u64::MAX >> (64 - width);
        let mut state: Vec<_> = places.into_iter().map(word).collect();
        state.push((self.next)(&state));
        Ok(Eliminated::State(state.split_off(1)))
    }

    /// The first `count` words, from those of the state.
    pub fn run(&self, state: &[u64], count: usize) -> Vec<u64> {
        let mut words = state.to_vec();
        for start in 0..count.saturating_sub(words.len()) {
            words.push((self.next)(&words[start..]));
        }
        words.truncate(count);
        words
    }

    /// `count` words from an index, which is 0 for the first word of the state.
    pub fn words_from(&self, state: &[u64], index: &IBig, count: usize) -> Result<Vec<u64>> {
        ensure_room(count, count.saturating_mul(size_of::<Element>()))?;
        if let Some(start) = usize::try_from(index).ok().filter(|&start| start <= NEAR) {
            return Ok(self.run(state, start + count).split_off(start));
        }
        // The bits of the state that do not matter are gone after one step.
        let words = self.run(state, 3 * self.order + 1).split_off(1);
        let recurrence = find_together(&planes::of_words(&words, self.width))?;
        let index = index - 1u8;
        Ok(planes::to_words(&recurrence.terms_from(Element(index.into()), count)?))
    }
}

enum Eliminated {
    State(Vec<u64>),
    TooFew,
    Contradiction,
}
