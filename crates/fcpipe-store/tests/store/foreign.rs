//! A store's folder may hold other people's files, and they are never changed.

use super::*;

fn plant(store: &Store, name: &str) {
    let path = store.path().join(name);
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    fs::write(path, name).unwrap();
}

#[test]
fn builds_and_gc_spare_what_was_in_the_folder() {
    let theirs = [
        "lock",
        "objects/a/model.o",
        "actions/deploy.yml",
        "roots/notes.txt",
        "tmp/notes.txt",
        "tmp/.tmp-notes",
        "tmp/.tmpAb12Cd",
        "tmp/deep/.tmp0123456789abcDEF",
        "tmp/shards/notes.txt",
        "tmp/shards/5c0e13a9d2f4-16.tar",
        "tmp/shards/run-16/0.shard",
    ];
    let leftovers = [
        "tmp/.fcpipe-draft-0123456789abcDEF",
        "tmp/.tmp0123456789abcDEF",
        "tmp/shards/.tmpAb12Cd/old/0.shard",
        "tmp/shards/5c0e13a9d2f4-16/0.shard",
        "tmp/shards/5c0e13a9d2f4-16/71_0.log",
    ];
    let (_folder, store) = scratch();
    theirs.iter().for_each(|name| plant(&store, name));
    let store = Store::open(store.path()).unwrap();
    build(&store, "p", &["live"]);
    leftovers.iter().for_each(|name| plant(&store, name));

    let deleted = Vec::from_iter(store.gc(false).unwrap().into_iter().map(|file| file.path));
    assert_eq!(deleted, leftovers.map(|name| store.path().join(name)));
    for name in theirs {
        assert_eq!(fs::read_to_string(store.path().join(name)).unwrap(), name);
    }
}

#[test]
fn another_file_called_format_is_not_repaired() {
    let (_folder, store) = scratch();
    plant(&store, "format");
    plant(&store, "objects/a/model.o");
    let error = Store::open(store.path()).unwrap_err();
    assert!(error.path().ends_with("format") && !error.is_damage(), "{error}");
}

#[test]
#[cfg(unix)]
fn a_link_that_leads_nowhere_is_named() {
    for part in ["objects", "actions", "roots", "format", "tmp"] {
        let (folder, store) = scratch();
        build(&store, "p", &["live"]);
        let link = store.path().join(part);
        fs::rename(&link, folder.path().join("moved")).unwrap();
        std::os::unix::fs::symlink("unmounted", &link).unwrap();
        let error = Store::open(store.path()).and_then(|store| store.share()).unwrap_err();
        assert_eq!(error.path(), link);
        assert!(error.to_string().contains("a link to unmounted, which does not exist"), "{error}");
    }
}
