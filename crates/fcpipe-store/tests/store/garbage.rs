//! Garbage collection deletes what no root needs, and nothing when in doubt.

use fcpipe_store::Error;

use super::*;

#[test]
fn gc_leaves_what_clean_builds_of_every_pipeline_would() {
    let ((_a, store), (_b, clean)) = (scratch(), scratch());
    build(&store, "one.toml", &["old", "shared"]);
    for store in [&store, &clean] {
        build(store, "two.toml", &["shared", "two"]);
        build(store, "one.toml", &["new"]);
        for foreign in ["README.md", "objects/.DS_Store", "roots/._one.toml.root"] {
            fs::write(store.path().join(foreign), "not ours").unwrap();
        }
    }
    fs::write(store.path().join("tmp/.fcpipe-draft-0123456789abcDEF"), "half").unwrap();

    let before = contents(&store);
    let listed = store.gc(true).unwrap();
    assert_eq!(contents(&store), before);
    assert_eq!(listed.len(), 4, "a record, its input, its output and a temporary file");
    assert!(listed.iter().all(|file| file.path.metadata().unwrap().len() == file.bytes));

    assert_eq!(store.gc(false), Ok(listed));
    assert_eq!(contents(&store), contents(&clean));
    assert_eq!(store.verify(), Ok(vec![]));
}

#[test]
fn gc_refuses_during_a_build() {
    let (_folder, store) = scratch();
    let guards = [store.share().unwrap(), store.share().unwrap()];
    shout(&store, "not in any root yet");
    for dry_run in [true, false] {
        assert!(matches!(store.gc(dry_run), Err(Error::Busy { .. })));
    }
    drop(guards);
    assert_eq!(store.gc(false).unwrap().len(), 3);
}

#[test]
fn gc_deletes_nothing_if_the_roots_cannot_be_read() {
    let harms: [fn(&Path) -> std::io::Result<()>; 5] = [
        |store| fs::write(store.join("roots/p.root"), ""),
        |store| fs::write(store.join("format"), ""),
        |store| fs::remove_file(store.join("format")),
        |store| fs::remove_dir_all(store.join("roots")),
        |store| fs::remove_dir_all(store.join("roots")).and(fs::write(store.join("roots"), "")),
    ];
    for harm in harms {
        let (_folder, store) = scratch();
        build(&store, "p", &["dead"]);
        build(&store, "p", &["live"]);
        harm(store.path()).unwrap();
        let before = contents(&store);
        assert!(store.gc(false).is_err());
        assert_eq!(contents(&store), before);
    }
}

#[test]
fn gc_keeps_all_work_of_an_unfinished_stage() {
    let (_folder, store) = scratch();
    let root = build(&store, "p", &[]);
    shout(&store, "done before the kill");
    for (stage, garbage) in [("shout", 0), ("whisper", 3)] {
        store.set_root(&Root { unfinished: [stage.to_owned()].into(), ..root.clone() }).unwrap();
        assert_eq!(store.gc(false).unwrap().len(), garbage);
    }
}
