//! Writing on a thread of its own, so that a command goes on working while a pipe's reader is busy.
//!
//! A pipe holds only 64 KiB. A command that produces megabytes at a time would otherwise take turns
//! with its reader, and the two would use one core between them.

use std::{
    io::{self, ErrorKind, Write},
    sync::mpsc::{self, SyncSender},
    thread,
};

const CHUNK_BYTES: usize = 64 << 10;

/// How far a command may get ahead of its reader: 32 MiB.
const MOST_CHUNKS: usize = 512;

/// A writer that queues its bytes for the thread.
pub struct Relay(SyncSender<Vec<u8>>);

/// Writes to `out` all that `produce` writes to the relay, and returns when that is done.
pub fn through_thread(
    out: &mut (impl Write + Send),
    produce: impl FnOnce(Relay) -> io::Result<()>,
) -> io::Result<()> {
    let (sender, chunks) = mpsc::sync_channel::<Vec<u8>>(MOST_CHUNKS);
    thread::scope(|scope| {
        let drain = || chunks.into_iter().try_for_each(|chunk| out.write_all(&chunk));
        let writer = thread::Builder::new().spawn_scoped(scope, drain)?;
        let produced = produce(Relay(sender));
        let written = writer.join().expect("writing does not panic");
        match produced {
            // The relay knows only that the thread has stopped. The thread knows why.
            Err(cause) if cause.kind() == ErrorKind::BrokenPipe => written.and(Err(cause)),
            produced => produced.and(written),
        }
    })
}

impl Write for Relay {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let chunk = &bytes[..bytes.len().min(CHUNK_BYTES)];
        self.0.send(chunk.to_vec()).map_err(|_| ErrorKind::BrokenPipe)?;
        Ok(chunk.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use std::io::Read;

    use super::*;

    #[test]
    fn the_producer_finishes_before_anything_is_read() {
        let bytes: Vec<u8> = (0..4 << 20).map(|i| (i % 251) as u8).collect();
        let (mut reader, mut pipe) = io::pipe().unwrap();
        let (finished, wait) = mpsc::channel();
        let read = thread::spawn(move || {
            wait.recv().unwrap();
            let mut read = Vec::new();
            reader.read_to_end(&mut read).map(|_| read)
        });
        let produce = |mut relay: Relay| {
            relay.write_all(&bytes)?;
            finished.send(()).map_err(io::Error::other)
        };
        through_thread(&mut pipe, produce).unwrap();
        drop(pipe);
        assert!(read.join().unwrap().unwrap() == bytes);
    }

    #[test]
    fn a_failure_to_write_keeps_its_cause_and_stops_the_producer() {
        for length in [10, u64::MAX] {
            let produce =
                |mut relay| io::copy(&mut io::repeat(1).take(length), &mut relay).map(drop);
            let written = through_thread(&mut &mut [0; 5][..], produce);
            assert_eq!(written.unwrap_err().kind(), ErrorKind::WriteZero);
        }
    }

    #[test]
    fn a_failure_of_the_producer_is_told_even_if_writing_fails_too() {
        let written = through_thread(&mut &mut [0; 5][..], |mut relay| {
            relay.write_all(&[1; 10])?;
            Err(io::Error::other("rejected"))
        });
        assert_eq!(written.unwrap_err().to_string(), "rejected");
    }
}
