//! Stopping long work at once, for a host that must outlive it, such as a Python interpreter.
//!
//! The host has each of its threads [`watch`] a flag, and long loops pass a [`checkpoint`]. Once the
//! flag is set, a checkpoint unwinds the stack, as salsa does to cancel a query. An error value
//! could be mistaken for a result and stored. Unwinding leaves a store as a kill would.

use std::{
    cell::OnceCell,
    panic,
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering},
    },
};

thread_local! {
    static FLAG: OnceCell<Arc<AtomicBool>> = const { OnceCell::new() };
}

/// Makes this thread heed a flag for the rest of its life, unless it heeds one already.
pub fn watch(flag: &Arc<AtomicBool>) {
    FLAG.with(|own| _ = own.get_or_init(|| flag.clone()));
}

/// Unwinds if this thread watches a flag that is set. On any other thread it does nothing.
#[inline]
pub fn checkpoint() {
    if FLAG.with(|flag| flag.get().is_some_and(|flag| flag.load(Ordering::Relaxed))) {
        panic::resume_unwind(Box::new("the work was cancelled"));
    }
}

#[cfg(test)]
mod tests {
    use std::thread;

    use super::*;

    #[test]
    fn only_a_thread_that_watches_a_set_flag_unwinds() {
        let passes = |watches: bool, is_set: bool| {
            let flag = Arc::new(AtomicBool::new(is_set));
            let work = move || {
                if watches {
                    watch(&flag);
                }
                checkpoint();
            };
            thread::spawn(work).join().is_ok()
        };
        assert!(!passes(true, true));
        assert!(passes(true, false) && passes(false, true));
    }
}
