//! Reads a source a chunk at a time.

use lincomp_core::{Result, Task, memory};
use std::io::{self, Read};

/// The format is chosen from this many bytes, which is also how many are read at a time.
pub const HEAD_BYTES: usize = 1 << 16;

/// Tries a read again when it is interrupted, unless the work has been cancelled.
pub struct Patient<R>(pub R);

impl<R: Read> Read for Patient<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            match self.0.read(buffer) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {
                    Task::begin(0).advance(0).map_err(io::Error::other)?
                }
                outcome => return outcome,
            }
        }
    }
}

/// Replaces `chunk` with the next [`HEAD_BYTES`] bytes. It is shorter only at the end of the source.
pub fn next_chunk(source: &mut dyn Read, chunk: &mut Vec<u8>) -> Result<()> {
    Task::begin(0).advance(0)?;
    // A buffer that was full needs no clearing. A new one grows, so that a few terms cost only a few bytes.
    let mut len = 0;
    while len < HEAD_BYTES {
        if len == chunk.len() {
            chunk.resize((16 * len).clamp(256, HEAD_BYTES), 0);
        }
        match source.read(&mut chunk[len..])? {
            0 => break,
            count => len += count,
        }
    }
    chunk.truncate(len);
    if len == HEAD_BYTES {
        lincomp_core::runtime::prepare_allocator();
    }
    Ok(())
}

/// Replaces `chunk` with as many bytes as the source has ready, up to [`HEAD_BYTES`]. It is empty only at the end.
pub fn ready_chunk(source: &mut dyn Read, chunk: &mut Vec<u8>) -> Result<()> {
    Task::begin(0).advance(0)?;
    chunk.resize(HEAD_BYTES, 0);
    let len = source.read(chunk)?;
    chunk.truncate(len);
    Ok(())
}

/// All of the source, for a format that cannot be read from start to end.
pub fn whole(source: &mut dyn Read) -> Result<Vec<u8>> {
    let mut content = Vec::new();
    let mut chunk = Vec::new();
    loop {
        next_chunk(source, &mut chunk)?;
        memory::reserve(&mut content, chunk.len(), 1, "holding the input")?;
        content.extend(&chunk);
        if chunk.len() < HEAD_BYTES {
            return Ok(content);
        }
    }
}
