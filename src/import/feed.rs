//! Reads a pipe on a thread of its own, so that a writer that stalls cannot outlast the timeout.

use std::io::{self, Cursor, Read};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, SyncSender};
use std::thread;
use std::time::Duration;

use crate::base::{Budget, Failure};

const CHUNK_BYTES: u64 = 64 << 10;
/// How long to wait for a chunk before the budget is asked again.
const PATIENCE: Duration = Duration::from_millis(10);

type Chunk = io::Result<Vec<u8>>;

pub struct Feed<'a> {
    chunks: Receiver<Chunk>,
    current: Cursor<Vec<u8>>,
    budget: &'a Budget,
}

/// Lets `consume` read the stream that `open` gives. Opening a named pipe may block too, so the thread does it.
/// Once `consume` returns, the thread ends at the stream's next chunk.
pub fn through<T, R: Read>(
    open: impl FnOnce() -> io::Result<R> + Send + 'static,
    budget: &Budget,
    consume: impl FnOnce(Feed) -> Result<T, Failure>,
) -> Result<T, Failure> {
    let (sender, chunks) = mpsc::sync_channel(4);
    let for_failure = sender.clone();
    let spawned = thread::Builder::new().spawn(move || {
        if let Err(error) = open().and_then(|stream| forward(stream, &sender)) {
            _ = sender.send(Err(error));
        }
    });
    if let Err(error) = spawned {
        _ = for_failure.send(Err(error));
    }
    drop(for_failure);
    // A spent budget reaches `consume` as a failed read.
    consume(Feed { chunks, current: Cursor::default(), budget })
        .map_err(|failure| budget.check().map_or_else(Failure::from, |()| failure))
}

fn forward(mut stream: impl Read, sender: &SyncSender<Chunk>) -> io::Result<()> {
    loop {
        let mut chunk = Vec::new();
        let is_last = (stream.by_ref().take(CHUNK_BYTES).read_to_end(&mut chunk)? as u64) < CHUNK_BYTES;
        if sender.send(Ok(chunk)).is_err() || is_last {
            return Ok(());
        }
    }
}

impl Read for Feed<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.current.position() == self.current.get_ref().len() as u64 {
            match self.chunks.recv_timeout(PATIENCE) {
                Ok(chunk) => self.current = Cursor::new(chunk?),
                Err(RecvTimeoutError::Timeout) => self.budget.check().map_err(|_| io::ErrorKind::TimedOut)?,
                Err(RecvTimeoutError::Disconnected) => break,
            }
        }
        self.current.read(buffer)
    }
}
