//! Damage is never consumed, is named by `verify`, and is repaired by building again.

use fcpipe_store::{Error, Lookup};

use super::*;

/// What becomes of a file's bytes, or `None` if it is deleted.
type Harm = fn(&[u8]) -> Option<Vec<u8>>;

const HARMS: [Harm; 5] = [
    |_| None,
    |_| Some(Vec::new()),
    |bytes| Some(bytes[..bytes.len() / 2].to_vec()),
    |bytes| Some([&[bytes[0] ^ 0x20], &bytes[1..]].concat()),
    |bytes| Some([bytes, b"\n"].concat()),
];

#[test]
fn every_harm_to_every_file_is_named_and_repaired() {
    let (_folder, store) = scratch();
    let record = build(&store, "p", &["hello"]).units.remove(0).record;
    let clean = contents(&store);
    for (name, bytes) in clean.iter().filter(|(name, _)| *name != Path::new("lock")) {
        let path = store.path().join(name);
        for harm in HARMS {
            match harm(bytes) {
                Some(harmed) => fs::write(&path, harmed).unwrap(),
                // Deleting a root is the way to forget a pipeline.
                None if name.starts_with("roots") => continue,
                None => fs::remove_file(&path).unwrap(),
            }
            let harmed = contents(&store);
            let store = Store::open(store.path()).unwrap();

            let problems = store.verify().unwrap();
            assert!(matches!(&problems[..], [only] if only.error.path() == path), "{problems:?}");
            let needed = name.starts_with("actions") || bytes == b"HELLO";
            match store.lookup(&record.action).unwrap() {
                Lookup::Hit(hit) => assert!(!needed && hit == record, "{name:?}"),
                Lookup::Miss => assert!(needed && !path.exists(), "{name:?}"),
                Lookup::Damaged(error) => assert!(needed && error.path() == path, "{name:?}"),
            }
            assert_eq!(contents(&store), harmed);

            build(&store, "p", &["hello"]);
            assert_eq!(contents(&store), clean, "{name:?}");
        }
    }
}

#[test]
fn no_flipped_bit_passes_for_another_format() {
    let (_folder, store) = scratch();
    assert_eq!(store.share().unwrap().repaired(), None);
    let path = store.path().join("format");
    let clean = fs::read(&path).unwrap();
    for bit in 0..8 * clean.len() {
        let mut flipped = clean.clone();
        flipped[bit / 8] ^= 1 << (bit % 8);
        fs::write(&path, flipped).unwrap();
        assert!(matches!(store.share().unwrap().repaired(), Some(Error::Damaged { .. })));
        assert_eq!(fs::read(&path).unwrap(), clean);
    }
}

#[test]
fn a_record_under_another_key_is_damage() {
    let (_folder, store) = scratch();
    let records = ["a", "b"].map(|text| shout(&store, text));
    let [a, b] = records.each_ref().map(|record| {
        let key = record.action.key().to_string();
        store.path().join("actions").join(&key[..1]).join(key)
    });
    fs::copy(a, b).unwrap();
    assert!(matches!(store.lookup(&records[1].action), Ok(Lookup::Damaged(_))));
}

#[test]
fn a_failed_write_names_its_file_and_leaves_no_trace() {
    let (_folder, store) = scratch();
    build(&store, "p", &[]);
    let scratch = store.path().join("tmp");
    fs::remove_dir(&scratch).unwrap();
    fs::write(&scratch, "in the way").unwrap();
    let before = contents(&store);

    let error = store.put(b"a").unwrap_err();
    assert!(
        matches!(error, Error::Io { .. }) && error.path().ends_with(Digest::of(b"a").to_string())
    );
    let record = Record { action: Action::new("s", 1), outputs: BTreeMap::new() };
    assert!(matches!(store.record(&record), Err(Error::Io { .. })));
    assert_eq!(contents(&store), before);
}
