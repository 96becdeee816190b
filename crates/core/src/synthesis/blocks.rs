//! The complexities of many blocks, by whichever method suits their length.

use super::binary_lanes::complexities_in_lanes;
use super::bit_sliced;
use crate::arch::{Isa, MAX_LANES, on_backend};
use crate::error::invalid;
use crate::field::{Binary, FieldKind};
use crate::runtime::{Task, memory, parallel};
use crate::{Result, Sequence, complexity};

/// The most blocks that bit slicing takes together.
const GROUP_BLOCKS: usize = 64 * MAX_LANES;

/// The linear complexity of each whole block of `block` bits. Short blocks are done hundreds at a time, on all threads.
///
/// ```
/// # mod lincomp { pub use lincomp_core::{*, synthesis::blocks as stats}; }
/// let bits = lincomp::Sequence::from_bytes(&[0x00, 0x01, 0xff], lincomp::BitOrder::Msb);
/// assert_eq!(lincomp::stats::block_complexities(&bits, 8)?, [0, 8, 1]);
/// # Ok::<(), lincomp::Error>(())
/// ```
///
/// # Errors
/// If the terms are not bits or are too few, or the work is cancelled.
pub fn block_complexities(bits: &Sequence, block: usize) -> Result<Vec<usize>> {
    check_bits(bits)?;
    let count = bits.len().checked_div(block).ok_or_else(|| invalid!("`block` must be at least 1"))?;
    memory::ensure(16 * count, "a complexity for each block")?;
    let share = batch_blocks(block);
    let task = Task::begin(count);
    let shares = parallel::map(true, count.div_ceil(share), |index| {
        let blocks = index * share..count.min((index + 1) * share);
        task.advance(blocks.len()).and_then(|()| on_one_thread(bits, block, blocks))
    });
    Ok(shares.into_iter().collect::<Result<Vec<_>>>()?.concat())
}

/// How many blocks make a job that is worth a thread.
pub fn batch_blocks(block: usize) -> usize {
    let wanted = ((1 << 20) / block.max(64)).max(1);
    let tuning = Isa::active().tuning();
    if block <= tuning.sliced_block_bits {
        wanted.next_multiple_of(GROUP_BLOCKS)
    } else if block <= tuning.lane_block_bits {
        wanted.next_multiple_of(MAX_LANES)
    } else {
        wanted
    }
}

pub fn on_one_thread(bits: &Sequence, block: usize, blocks: std::ops::Range<usize>) -> Result<Vec<usize>> {
    let &FieldKind::Binary(Binary(isa)) = bits.field().kind() else {
        unreachable!("the terms were checked to be bits")
    };
    let tuning = isa.tuning();
    if block <= tuning.sliced_block_bits {
        Ok(on_backend!(isa, simd => bit_sliced::complexities(simd, bits.bits(), block, blocks)))
    } else if block <= tuning.lane_block_bits {
        Ok(on_backend!(isa, simd => complexities_in_lanes(simd, bits.bits(), block, blocks)))
    } else {
        blocks.map(|index| complexity(&bits.part(index * block, block))).collect()
    }
}

/// Refuses terms that are not bits.
pub fn check_bits(bits: &Sequence) -> Result<()> {
    if bits.field().is_binary() {
        Ok(())
    } else {
        Err(invalid!("this test is of bits, but the terms are over {}", bits.field()).advise("give `width` or `bit`"))
    }
}
