//! Reads a source a chunk at a time.

use crate::Result;
use std::io::Read;

/// The format is chosen from this many bytes, which is also how many are read at a time.
pub const HEAD_BYTES: usize = 1 << 16;

/// Replaces `chunk` with the next [`HEAD_BYTES`] bytes. It is shorter only at the end of the source.
pub fn next_chunk(source: &mut dyn Read, chunk: &mut Vec<u8>) -> Result<()> {
    crate::runtime::Task::begin(0).advance(0)?;
    // A buffer that was full needs no clearing. A new one grows, so that a few terms cost only a few bytes.
    let mut len = 0;
    while len < HEAD_BYTES {
        if len == chunk.len() {
            chunk.resize((16 * len).clamp(256, HEAD_BYTES), 0);
        }
        match source.read(&mut chunk[len..]) {
            Ok(0) => break,
            Ok(count) => len += count,
            Err(error) if error.kind() == std::io::ErrorKind::Interrupted => {}
            Err(error) => return Err(error.into()),
        }
    }
    chunk.truncate(len);
    if len == HEAD_BYTES {
        crate::arch::warm_allocator();
    }
    Ok(())
}
