//! The NIST test on bits as they arrive. The caller's thread reads, and hands batches of blocks to any others.

use super::nist::{NistCounts, NistOptions, NistTest, Streams, bin};
use super::{Ones, check_alpha, check_bits};
use lincomp_core::runtime::Jobs;
use lincomp_core::synthesis::blocks::{batch_blocks, on_one_thread};
use lincomp_core::{Result, Sequence, Task, invalid, memory};
use lincomp_input as input;
use lincomp_input::{Input, Options};
use std::io::Read;

/// NIST's linear complexity test of `bits`.
///
/// ```
/// use lincomp::stats::{NistOptions, nist_test};
/// let too_regular = lincomp::rueppel::sequence(1_000_000)?;
/// assert!(!nist_test(&too_regular, &NistOptions::default())?.passed);
/// # Ok::<(), lincomp::Error>(())
/// ```
///
/// # Errors
/// If the terms are not bits or are too few, or the work is cancelled.
pub fn nist_test(bits: &Sequence, options: &NistOptions) -> Result<NistTest> {
    let even_split = options.streams.map(|streams| bits.len() as u64 / streams.max(1));
    let mut stream =
        NistStream::new(&NistOptions { stream_length: options.stream_length.or(even_split), ..options.clone() })?;
    stream.push(bits)?;
    stream.finish()
}

impl NistOptions {
    /// Whether the streams are to split the input evenly, so that it must be [`measured`](Self::measured) first.
    pub fn needs_length(&self) -> bool {
        self.streams.is_some() && self.stream_length.is_none()
    }

    /// With the length of stream that splits the bits of `source` evenly.
    pub fn measured(&self, source: impl Read, reading: &Options) -> Result<Self> {
        let count = input::stream(source, reading, |_| Ok(()))?.count;
        Ok(Self { stream_length: self.streams.map(|streams| count / streams.max(1)), ..self.clone() })
    }
}

/// The test of the bits of `source`, in constant memory, and how they were read. It stops after the last stream.
pub fn of_source(source: impl Read, reading: &Options, options: &NistOptions) -> Result<(NistTest, Input)> {
    let mut stream = NistStream::new(options)?;
    let take = reading.take.into_iter().chain(stream.wanted()).min();
    let input = input::stream(source, &Options { take, ..reading.clone() }, |block| stream.push(&block))?;
    Ok((stream.finish()?, input))
}

/// The bins of one batch, for each stream that it has blocks of, from the one numbered first. Then its ones.
type Tally = (usize, Vec<[u64; 7]>, Ones);

/// [`nist_test`] in constant memory, but for seven counts for each stream.
///
/// ```
/// use lincomp::stats::{NistOptions, NistStream};
/// let mut stream = NistStream::new(&NistOptions::default())?;
/// for block in lincomp::rueppel::generate(1_000_100) {
///     stream.push(&block?)?;
/// }
/// assert_eq!(stream.counts()?.blocks(), 2000);
/// # Ok::<(), lincomp::Error>(())
/// ```
pub struct NistStream {
    options: NistOptions,
    seen: u64,
    /// Bits of blocks that are in no batch yet, and the number of blocks that are.
    pending: Sequence,
    batched: u64,
    jobs: Jobs<Result<Tally>>,
    bins: Vec<[u64; 7]>,
    ones: Ones,
}

impl NistStream {
    /// A test with no bits yet. A number of streams needs their length.
    pub fn new(options: &NistOptions) -> Result<Self> {
        check_alpha(options.alpha).and(NistCounts::new(options.block, [0; 7], 0))?;
        match (options.stream_length, options.streams) {
            (_, Some(0)) => return Err(invalid!("`streams` must be at least 1")),
            (None, Some(_)) => {
                return Err(invalid!("`streams` alone needs a file, whose size is known")
                    .advise("on a pipe, give `stream_length` too"));
            }
            (Some(length), _) if length < options.block as u64 => {
                return Err(invalid!(
                    "too little data: one block needs {} bits, and a stream has {length}",
                    options.block
                ));
            }
            _ => {}
        }
        Ok(Self {
            options: options.clone(),
            seen: 0,
            pending: Sequence::from_bits([]),
            batched: 0,
            jobs: Jobs::default(),
            bins: Vec::new(),
            ones: Ones::default(),
        })
    }

    /// The number of bits after which no more are wanted, if there is one.
    pub fn wanted(&self) -> Option<u64> {
        Some(self.options.stream_length?.saturating_mul(self.options.streams?))
    }

    /// Takes the next bits.
    pub fn push(&mut self, bits: &Sequence) -> Result<()> {
        check_bits(bits)?;
        let block = self.options.block as u64;
        let length = self.options.stream_length.unwrap_or(u64::MAX);
        let batch = batch_blocks(self.options.block) * self.options.block;
        let len = (bits.len() as u64).min(self.wanted().map_or(u64::MAX, |wanted| wanted - self.seen)) as usize;
        let mut start = 0;
        let task = Task::begin(len);
        while start < len {
            let place = self.seen % length;
            let useful = (length / block * block)
                .saturating_sub(place)
                .min((len - start).min(batch - self.pending.len()) as u64) as usize;
            self.pending.append(&bits.part(start, useful))?;
            let used = if useful > 0 { useful } else { (length - place).min((len - start) as u64) as usize };
            start += used;
            self.seen += used as u64;
            if self.pending.len() == batch {
                self.submit()?;
            }
            task.advance(used)?;
        }
        Ok(())
    }

    fn submit(&mut self) -> Result<()> {
        let block = self.options.block;
        let first = self.batched;
        let per_stream = self.options.stream_length.unwrap_or(u64::MAX) / block as u64;
        let count = self.pending.len() / block;
        let bits = self.pending.clone();
        self.pending = bits.slice(count * block..usize::MAX);
        self.batched = first + count as u64;
        self.jobs.submit(move || {
            let complexities = on_one_thread(&bits, block, 0..count)?;
            let (head, rest) = complexities.split_at((per_stream - first % per_stream).min(count as u64) as usize);
            let tally = |complexities: &[usize]| {
                let mut bins = [0; 7];
                complexities.iter().for_each(|&complexity| bins[bin(block, complexity)] += 1);
                bins
            };
            Ok((
                (first / per_stream) as usize,
                [head].into_iter().chain(rest.chunks(per_stream.min(count as u64 + 1) as usize)).map(tally).collect(),
                Ones::of(&bits.part(0, count * block)),
            ))
        });
        self.merge(false)
    }

    fn merge(&mut self, wait: bool) -> Result<()> {
        for tally in self.jobs.collect(wait) {
            let (first, streams, ones) = tally?;
            self.ones = self.ones.plus(ones);
            let extra = (first + streams.len()).saturating_sub(self.bins.len());
            memory::reserve(&mut self.bins, extra, 128, "the counts of this many streams")?;
            self.bins.resize(self.bins.len() + extra, [0; 7]);
            self.bins[first..]
                .as_flattened_mut()
                .iter_mut()
                .zip(streams.as_flattened())
                .for_each(|(total, count)| *total += count);
        }
        Ok(())
    }

    fn whole_streams(&self) -> usize {
        self.options.stream_length.map_or(1, |length| (self.seen / length) as usize).min(self.bins.len())
    }

    /// The counts so far, over all complete streams.
    pub fn counts(&mut self) -> Result<NistCounts> {
        self.submit().and_then(|()| self.merge(true))?;
        let bins =
            std::array::from_fn(|bin| self.bins[..self.whole_streams()].iter().map(|stream| stream[bin]).sum::<u64>());
        NistCounts::new(self.options.block, bins, self.seen - bins.iter().sum::<u64>() * self.options.block as u64)
    }

    /// The outcome.
    ///
    /// # Errors
    /// If there was too little data.
    pub fn finish(mut self) -> Result<NistTest> {
        let counts = self.counts()?;
        let ones = Some(self.ones);
        let Some(length) = self.options.stream_length else {
            return Ok(NistTest { ones, ..counts.test(&self.options)? });
        };
        let needed = self.wanted().unwrap_or(length);
        if self.seen < needed {
            return Err(invalid!("too little data: the streams need {needed} bits, and there are {}", self.seen));
        }
        let p_values = self.bins[..self.whole_streams()]
            .iter()
            .map(|&bins| Ok(NistCounts { bins, ..counts }.in_the_limit(&self.options)?.p_value));
        let streams = Streams::new(p_values.collect::<Result<_>>()?, length / self.options.block as u64, &self.options);
        Ok(NistTest {
            passed: streams.proportion_passed && streams.uniformity_passed,
            streams: Some(streams),
            ones,
            ..counts.in_the_limit(&self.options)?
        })
    }
}

impl std::fmt::Debug for NistStream {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(out, "NistStream after {} bits", self.seen)
    }
}
