//! Several writers at once, each with its own handle, as processes have.

use std::{sync::Barrier, thread};

use fcpipe_store::{Error, Lookup};

use super::*;

const WRITERS: usize = 4;

fn race<T: Send>(store: &Store, run: impl Fn(&Store, usize) -> T + Sync) -> Vec<T> {
    let start = Barrier::new(WRITERS);
    let writer = |index| {
        let store = Store::open(store.path());
        start.wait();
        run(&store.unwrap(), index)
    };
    thread::scope(|scope| {
        let threads: Vec<_> = (0..WRITERS).map(|i| scope.spawn(move || writer(i))).collect();
        threads.into_iter().map(|thread| thread.join().unwrap()).collect()
    })
}

#[test]
fn simultaneous_builds_leave_what_one_would() {
    let ((_a, store), (_b, alone)) = (scratch(), scratch());
    let texts: Vec<&str> =
        "two builds at once both succeed and the store verifies".split(' ').collect();
    race(&store, |store, _| build(store, "p", &texts));
    build(&alone, "p", &texts);
    assert_eq!(contents(&store), contents(&alone));
}

#[test]
fn of_rival_outputs_just_one_is_recorded() {
    let (_folder, store) = scratch();
    for round in 0..50 {
        let action = Action::new("dice", 1).param("round", round);
        let results = race(&store, |store, writer| {
            let outputs = [("roll".to_owned(), store.put(&[writer as u8])?)].into();
            let record = Record { action: action.clone(), outputs };
            store.record(&record).map(|()| record)
        });
        let conflicts =
            results.iter().filter(|result| matches!(result, Err(Error::Conflict { .. })));
        assert_eq!(conflicts.count(), WRITERS - 1, "{results:?}");
        let winner = results.into_iter().find_map(Result::ok).unwrap();
        assert_eq!(store.lookup(&action), Ok(Lookup::Hit(winner)));
    }
}

#[test]
fn gc_beside_builds_never_takes_live_data() {
    let (_folder, store) = scratch();
    race(&store, |store, writer| {
        for round in 0..50 {
            if writer == 0 {
                let result = store.gc(false);
                assert!(matches!(result, Ok(_) | Err(Error::Busy { .. })), "{result:?}");
            } else {
                let root = build(store, &writer.to_string(), &[&format!("r{round}")]);
                assert!(matches!(store.lookup(&root.units[0].record.action), Ok(Lookup::Hit(_))));
            }
        }
    });
    assert_eq!(store.verify(), Ok(vec![]));
}
