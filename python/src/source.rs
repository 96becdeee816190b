//! Bytes in memory, or a file, to be read without the GIL.

use lincomp::command::Source;
use pyo3::prelude::*;
use pyo3::types::PyBytes;
use std::fs;
use std::io::{self, Cursor, Read};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{Receiver, RecvTimeoutError, sync_channel};
use std::time::Duration;

const CHUNK_BYTES: usize = 1 << 16;
const PATIENCE: Duration = Duration::from_millis(25);

pub fn open<'a>(source: &'a Bound<PyAny>) -> PyResult<Box<dyn Read + Send + 'a>> {
    if let Ok(bytes) = source.cast::<PyBytes>() {
        return Ok(Box::new(bytes.as_bytes()));
    }
    Ok(File(source.extract()?).reader()?)
}

pub struct File(pub PathBuf);

impl File {
    fn reader(&self) -> io::Result<Box<dyn Read + Send>> {
        Ok(if self.can_reopen() { Box::new(open_file(&self.0)?) } else { Box::new(Pipe::open(self.0.clone())?) })
    }
}

impl Source for File {
    fn open(&self, read: &mut dyn FnMut(&mut dyn Read) -> lincomp::Result<()>) -> lincomp::Result<()> {
        read(&mut self.reader()?)
    }

    /// A pipe or a device cannot be, and may block.
    fn can_reopen(&self) -> bool {
        !self.0.metadata().is_ok_and(|metadata| !metadata.is_file())
    }
}

fn open_file(path: &Path) -> io::Result<fs::File> {
    fs::File::open(path)
        .map_err(|error| io::Error::new(error.kind(), format!("cannot open {}: {error}", path.display())))
}

/// Opening or reading a pipe may wait for ever, so a thread of its own does that, and Ctrl-C can leave it behind.
struct Pipe {
    chunks: Receiver<io::Result<Vec<u8>>>,
    chunk: Cursor<Vec<u8>>,
}

impl Pipe {
    fn open(path: PathBuf) -> io::Result<Self> {
        let (sender, chunks) = sync_channel(1);
        std::thread::Builder::new().spawn(move || {
            let pass_on = || {
                let mut file = open_file(&path)?;
                loop {
                    let mut chunk = vec![0; CHUNK_BYTES];
                    let len = match file.read(&mut chunk) {
                        Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                        outcome => outcome?,
                    };
                    chunk.truncate(len);
                    if len == 0 || sender.send(Ok(chunk)).is_err() {
                        return Ok(());
                    }
                }
            };
            if let Err(error) = pass_on() {
                // The reader may have gone.
                let _ = sender.send(Err(error));
            }
        })?;
        Ok(Self { chunks, chunk: Cursor::default() })
    }
}

impl Read for Pipe {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.chunk.position() == self.chunk.get_ref().len() as u64 {
            match self.chunks.recv_timeout(PATIENCE) {
                Ok(chunk) => self.chunk = Cursor::new(chunk?),
                // The library then looks for a cancellation, and tries again.
                Err(RecvTimeoutError::Timeout) => return Err(io::ErrorKind::Interrupted.into()),
                Err(RecvTimeoutError::Disconnected) => {}
            }
        }
        self.chunk.read(buffer)
    }
}
