//! Every number that `identify` decides or searches by, with its reason. Lengths of descriptions are in bits.

// What is found.

/// A find needs a false alarm chance of at most 2 to this power. Billions of captures with no register then give about one.
pub const FOUND_LOG2: f64 = -32.0;
/// A model that is no find is mentioned below this, which noise reaches about once in a hundred captures.
pub const NEAR_LOG2: f64 = -7.0;
/// Two descriptions that are this close are not told apart: it is the margin that a find needs.
pub const RIVALRY_BITS: f64 = -FOUND_LOG2;
/// Data with no larger share of ones is called constant, with wrong bits. Few links are used at a worse rate.
pub const CONSTANT_SHARE: f64 = 0.15;
/// The most wrong bits that are listed, as a share. Past it, a wrong bit is hardly rarer than a right one.
pub const NOISY_SHARE: f64 = 0.25;
/// Frames are alike if they differ in less than this share of their bits.
pub const ALIKE_SHARE: f64 = 0.005;
/// Few sync words have more bits than this.
pub const LONGEST_SYNC: usize = 64;
/// The bits in each step of the usual convolutional codes, with puncturing. Text would pass for one of 8.
pub const CODE_PERIODS: [usize; 5] = [2, 3, 4, 5, 6];
/// A parity check that holds through noise has at least this bias.
pub const CHECK_BIAS: f64 = 0.3;
/// Scrambled bits look random, so no null model writes them in less than this share of their length.
pub const WHITE_SHARE: f64 = 0.85;
/// A model that reaches this share of the capture is taken to cover it. A header may be the rest.
pub const COVERING_SHARE: f64 = 0.9;

// What a model costs.

/// A rare choice. That leaves room for eleven of them beside a choice of 1 bit, and for four beside a likely one.
pub const UNUSUAL: f64 = 4.5;
/// The usual choice, where the others are rare.
pub const LIKELY: f64 = 0.3;
/// A cost that settles a tie, and is too small to outweigh anything.
pub const TIE: f64 = 1e-3;
/// Ranks a model lower if a likelier one looks the same over constant data. There, the two differ by less than this.
pub const LOOK_ALIKE_BITS: f64 = 24.0;
/// Ranks a run of HDLC's flags higher. It is no more, since a run of spaces looks the same through NRZI.
pub const FLAGS_BITS: f64 = 24.0;
/// The numbers of interleaved streams that are tried: small ones, and the widths of buses.
pub const INTERLEAVES: [usize; 9] = [2, 3, 4, 5, 6, 7, 8, 16, 32];

// The adaptive description.

/// The shares of an expert's weight that come from the last byte, from the running average, and from the start.
/// The first follows runs, and the last keeps every expert alive through noise.
pub const WEIGHT_SHARES: [f32; 3] = [0.25, 0.72, 0.03];
/// The running average is over about this many bytes, which is a few fields of telemetry.
pub const AVERAGED_BYTES: f32 = 24.0;
/// One expert expects what came in this many bytes, which is a short packet.
pub const RECENT_BYTES: usize = 64;
/// The share of ones that the expert for sparse bits expects, as in small numbers and flags.
pub const SPARSE_SHARE: f32 = 0.2;
/// A byte is near another if they differ by no more than this, as in a smooth table.
pub const NEAR_STEP: i8 = 8;
/// The cost, in bits, of marking a stretch's two ends, at any bit. With the next, the description is a prefix code.
pub const SWITCH_BITS: f32 = 12.0;
/// Each byte pays this for not being such a start or end. So a burst ends once a few hundred bytes save nothing.
pub const STAYING_BITS: f32 = 1.0 / 16.0;
/// The description starts afresh after this many bits, which bounds its memory and lets threads share the work.
pub const BLOCK_BITS: usize = 1 << 16;
/// A burst is reported if it saves this much more than it costs to name, which noise almost never does.
pub const BURST_BITS: f64 = 12.0;
/// Bytes are called text if this share of them is printable. Packets of text have a few other fields.
pub const TEXT_SHARE: f64 = 0.85;

// The other descriptions.

/// Every period up to this is tried, as idle patterns and masks have. Longer ones must show themselves by repeats.
pub const SHORT_PERIOD: usize = 64;
/// Short periods are chosen on this many bits: 256 turns of the longest.
pub const PERIOD_SAMPLE_BITS: usize = 1 << 14;
/// Long periods are sought, and the adaptive description is estimated, on this many. That takes a few milliseconds.
pub const SAMPLE_BITS: usize = 1 << 18;
/// Fewer zero bytes than this do not end a payload, since naming its two ends would cost more.
pub const QUIET_BYTES: usize = 3;
/// Bits are called biased if that writes them in less than this share of their length, as 42% ones does.
pub const RANDOM_SHARE: f64 = 0.98;

// Checks, vetoes and doubts.

/// This many of HDLC's flags in a row count as a run. Senders use more, to settle the receiver's clock.
pub const FLAG_RUN: usize = 8;
/// The shortest frame whose CRC counts. AX.25 has 17 bytes or more, and noise has many shorter frames.
pub const SHORTEST_FRAME_BYTES: usize = 12;
/// A CRC is sought in this many bytes of each packet, and so many packets. Every place is a chance of a false match.
pub const CHECKED_BYTES: usize = 512;
pub const CHECKED_PACKETS: usize = 64;
/// CRCs confirm a result if chance would match as many less often than 2 to this power.
pub const CONFIRMED_LOG2: f64 = -16.0;
/// A longer polynomial is slow to factor, and is taken for a product, as nearly all are.
pub const LONGEST_FACTORED: usize = 512;

// Readings.

/// A reading is not searched if another is shorter by this factor, as the bits under a clock or a line code are.
pub const WORST_SIZE: f64 = 1.3;
/// A clock is sought in this many samples, which hold hundreds of windows.
pub const CLOCK_SAMPLES: usize = 1 << 20;
/// The cost, in bits, of naming a clock's period, or the places of sync bits.
pub const PERIOD_BITS: f64 = 16.0;
/// A line code or sync bits may fail at one place in this many. Bits with neither fail at one in two.
pub const PLACES_PER_FAULT: usize = 8;
/// A line code or sync bits are believed from this many places on, where chance is past the level of a find.
pub const FEWEST_PLACES: usize = 32;
/// The periods of sync bits that are tried, from 16b/18b to 256b/258b, and the most of them in a period.
pub const SYNC_PERIODS: std::ops::RangeInclusive<usize> = 17..=260;
pub const MOST_SYNC_BITS: usize = 4;
/// Fewer words than this may all have a top bit of 0 by chance.
pub const FEWEST_WORDS: usize = 8;
/// Hex of up to this many bits is also read as words. More shows a register as interleaved streams anyway.
pub const SHORT_HEX_BITS: usize = 1 << 13;
/// A block of this many bytes looks random if so many of them differ, as they do in 97 random blocks of 100.
pub const EXCERPT_BYTES: usize = 32;
pub const VARIED_BYTES: usize = 28;
/// An excerpt has this many blocks on each side of those, for a header; and this many bits from the middle of the capture.
pub const EXCERPT_MARGIN: usize = 4;
pub const EXCERPT_BITS: usize = 1 << 14;

// The search. These bound its time, and never make anything a find.

/// The bits that are looked through in windows of each size: for one stream, and for each of interleaved ones.
pub const STREAM_EFFORT: usize = 1 << 19;
pub const INTERLEAVED_EFFORT: usize = 1 << 15;
/// Windows longer than the shortest get this share of that effort, since fewer of them cover the capture.
pub const LONGER_SHARE: usize = 4;
/// Windows have these sizes, and the powers of 4 between. Each holds registers of up to half as many bits.
pub const SHORTEST_WINDOW: usize = 1 << 8;
/// Windows of this size and more wait for a round of their own.
pub const LONG_WINDOW: usize = 1 << 12;
pub const LONGEST_WINDOW: usize = 1 << 18;
/// A window suggests its recurrence when that holds for this many spare bits, as one in a few hundred does by chance.
pub const SPARE_BITS: usize = 14;
/// A polynomial's checks are counted, and text is sought, on this many bits.
pub const CHECKED_BITS: usize = 1 << 15;
/// By how many standard deviations the checks must differ from chance: for a few dozen standards, and for 2,000 trinomials.
pub const DEVIATIONS: f64 = 3.5;
pub const TRINOMIAL_DEVIATIONS: f64 = 4.5;
/// Only so many of the likeliest models of one kind are weighed, since each takes a pass over the capture.
pub const SUGGESTIONS: usize = 4;
/// Elimination finds a state of up to this many bits.
pub const SOLVED_BITS: usize = 128;
/// Scramblers in use are no longer than this, so it bounds the searches that grow with the length.
pub const SHORT_REGISTER: usize = 64;
/// In a capture this short, a few wrong bits may be a slip near its end.
pub const SHORT_CAPTURE: usize = 1 << 12;
/// An unbroken keystream has fewer wrong bits than this in any 64. One that has lost its phase has about 32.
pub const UNBROKEN_MISSES: u32 = 20;
/// Payloads that hold fewer ones than this share of all the bits are too little to hide another register.
pub const SETTLED_SHARE: f64 = 0.02;

// Fitting a keystream to noisy bits.

/// So many starts of each kind are compared, on this many bits more than the register's length.
pub const STARTS_OF_EACH_KIND: usize = 6;
pub const TRIAL_BITS: usize = 1 << 11;
/// A start is dropped if it misses this share of them. A wrong one misses half.
pub const WORST_START: f64 = 0.35;
/// The most bit operations for one level of one vote.
pub const VOTE_EFFORT: usize = 1 << 18;
/// Biased data is decoded on this many bits, which is enough for 30% ones.
pub const BIASED_BITS: usize = 1 << 17;
/// Checks of more terms than this are too weak to decode with.
pub const MOST_TERMS: usize = 7;
/// Decoding that has not settled in this many rounds seldom does.
pub const ROUNDS: usize = 10;
/// Under text, a polynomial must leave this many equations over. One byte that is not ASCII spoils them, so several
/// places are tried.
pub const SPARE_EQUATIONS: usize = 16;
pub const TEXT_PLACES: usize = 6;
/// A register's states are tested on this many words.
pub const SAMPLE_WORDS: usize = 1 << 10;

// Following a keystream.

/// The least number of checks in a row that make a segment. Such a run holds a whole, aligned 16 bits.
pub const ANCHOR_CHECKS: usize = 32;
/// The most segments that are followed, which bounds the slips and the seeds of one capture.
pub const MOST_SEGMENTS: usize = 256;
/// Following gains 1 for a bit that agrees, and loses this for one that does not. So it goes on below 25% wrong.
pub const MISS: isize = 3;
/// Following a keystream, or the data under one, stops when it is this many bits below its best.
pub const GIVING_UP: isize = 60;
/// A segment starts and ends with this many bits in a row that agree, so that chance adds little to it.
pub const CLEAN_BITS: usize = 24;
/// A header may end with this many bits that fit the keystream by chance.
pub const CHANCE_BITS: isize = 16;
/// Nothing is cut off a stream's ends beyond this many bits in a row that fit.
pub const FITTING_BITS: usize = 40;
/// The most that one wrong bit counts for there. So an end is cut off only if over a sixth of it is wrong.
pub const WRONG_BIT_COST: f64 = 6.0;
/// The most bits in one slip, and how far beyond the ends of its segments it is sought.
pub const LONGEST_SLIP: isize = 1 << 12;
pub const SLIP_MARGIN: isize = 64;
/// Frames are worked out from this many of the first segments or packets.
pub const FIRST_FRAMES: usize = 16;
/// The farthest from a segment's end that the same state is sought in another.
pub const FRAME_REACH: isize = 1 << 16;

// Standards in bursts.

/// Live data often has equal bytes up to this far apart: runs, and fields of 16 or 32 bits.
pub const LAGS: usize = 4;
/// The sieve for a usual state looks at this many bytes from each place, which is most of a packet.
pub const SIEVED_BYTES: usize = 128;
/// That sieve asks for this many equal bytes, where chance gives 2. That passes one place in 4,000.
pub const EQUAL_BYTES: u8 = 9;
/// In a capture longer than `SAMPLE_BITS` it asks for this many equal triples of bytes, which is far quicker.
pub const EQUAL_TRIPLES: u8 = 2;
/// The triples are hashed to this many bits, so that about one in sixty has to be looked up.
pub const FILTER_LOG2: u32 = 21;
/// The places that pass are compared on this many bytes at most.
pub const TRIAL_BYTES: usize = 1 << 10;
/// A short packet has too few equal bytes, so every header of up to this many bytes is tried too.
pub const LONGEST_HEADER_BYTES: usize = 16;
/// The sieve for a self-synchronising scrambler counts equal bytes, at any bit, in windows of this many words.
pub const SIEVED_WORDS: usize = 8;
/// Chance gives 8 of them. It asks for this many, and one more for each doubling of the capture.
pub const EQUAL_IN_WINDOW: u32 = 28;
/// In a capture of more bits than this, only what passes a mild sieve is described adaptively.
pub const UNSIEVED_BITS: usize = 1 << 14;
/// That sieve asks for so many equal bytes in a window; or for so many bytes in a row in which one bit never changes, as in text.
pub const MILD_EQUAL_IN_WINDOW: u32 = 34;
pub const STEADY_BYTES: usize = 20;

// Reports.

/// More would not be read.
pub const MOST_ALTERNATIVES: usize = 4;
/// A capture is drawn as at most this many stretches, about one for each two pixels.
pub const BINS: usize = 400;
/// The steps from a usual state are counted for registers up to this long. That takes a table of 2^18 entries.
pub const LONGEST_COUNTED: usize = 36;
