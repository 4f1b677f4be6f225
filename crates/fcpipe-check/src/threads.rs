//! Running independent checks on several threads.

use std::{sync::Mutex, thread};

/// An untrusted prover keeps tables on its stack, and at 12 points they are large.
const STACK_BYTES: usize = 16 << 20;

/// Checks every item, and gives the error of the earliest that fails.
///
/// Each thread takes the next item when it has finished its last, so few are in memory at a time.
pub(crate) fn check_each<T, E: Send>(
    threads: usize,
    items: impl Iterator<Item = Result<T, E>> + Send,
    check: impl Fn(T) -> Result<(), E> + Sync,
) -> Result<(), E> {
    // The items that are left, and the failures so far with their places.
    let shared = Mutex::new((items.fuse().enumerate(), Vec::new()));
    let lock = || shared.lock().expect("no thread has panicked");
    let take = || {
        let (items, failures) = &mut *lock();
        if failures.is_empty() { items.next() } else { None }
    };
    let work = || {
        while let Some((place, item)) = take() {
            if let Err(failure) = item.and_then(&check) {
                lock().1.push((place, failure));
            }
        }
    };
    thread::scope(|scope| {
        for _ in 1..threads {
            // If a thread cannot start, the others do its share. If one panics, so does the scope.
            _ = thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work);
        }
        work();
    });
    let failures = std::mem::take(&mut lock().1);
    failures.into_iter().min_by_key(|(place, _)| *place).map_or(Ok(()), |(_, failure)| Err(failure))
}
