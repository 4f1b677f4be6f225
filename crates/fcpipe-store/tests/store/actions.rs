//! Objects, keys, records and roots in an undamaged store.

use fcpipe_store::{Error, Lookup};

use super::*;

#[test]
fn reading_an_absent_store_creates_nothing() {
    let (_folder, store) = scratch();
    assert_eq!(store.lookup(&Action::new("shout", 1)), Ok(Lookup::Miss));
    assert!(matches!(store.get(Digest::of(b"")), Err(Error::Missing { .. })));
    assert_eq!(store.root("pipeline.toml"), Ok(None));
    assert_eq!(store.roots(), Ok(vec![]));
    assert_eq!(store.find(""), Ok(vec![]));
    assert_eq!(store.verify(), Ok(vec![]));
    assert_eq!(store.gc(false), Ok(vec![]));
    assert!(!store.path().exists());
}

/// If this fails, old stores no longer open as they should, and the format needs a new version.
#[test]
fn format_1_is_as_documented() {
    let (_folder, store) = scratch();
    let (input, output) = (store.put(b"a").unwrap(), store.put(b"A").unwrap());
    let action = Action::new("shout", 2).param("n", 6).input("text", input);
    store.record(&Record { action, outputs: [("text".to_owned(), output)].into() }).unwrap();

    let fields =
        ["stage", "shout", "version", "2", "param n", "6", "input text", &input.to_string()];
    let framed = fields.map(|text| [&(text.len() as u64).to_le_bytes(), text.as_bytes()].concat());
    let place = |folder, name: Digest| format!("{folder}/{}/{name}", &name.short()[..1]).into();
    let record = format!(
        r#"{{"action":{{"stage":"shout","version":2,"params":{{"n":"6"}},"inputs":{{"text":"{input}"}}}},"outputs":{{"text":"{output}"}}}}"#
    );
    let expected = [
        ("format".into(), sealed(r#"{"fcpipe_store":1}"#)),
        (place("actions", Digest::of(&framed.concat())), sealed(&record)),
        (place("objects", input), b"a".to_vec()),
        (place("objects", output), b"A".to_vec()),
    ];
    assert_eq!(contents(&store), expected.into());
}

#[test]
fn a_newer_format_is_refused_and_left_alone() {
    let (_folder, store) = scratch();
    build(&store, "p", &["a"]);
    fs::write(store.path().join("format"), sealed(r#"{"fcpipe_store":2,"more":0}"#)).unwrap();
    let before = contents(&store);
    let refusal = Error::Version { path: store.path().to_owned(), found: 2 };
    assert_eq!(Store::open(store.path()).unwrap_err(), refusal);
    assert_eq!(store.share().unwrap_err(), refusal);
    assert_eq!(store.gc(false), Err(refusal));
    assert_eq!(contents(&store), before);
}

#[test]
fn digests_print_parse_and_serialise() {
    let hex = "af1349b9f5f9a1a6a0404dea36dcc9499bcb25c9adc112b7cc9a93cae41f3262";
    let empty = Digest::of(b"");
    assert_eq!((empty.to_string(), empty.short()), (hex.to_owned(), hex[..12].to_owned()));
    assert_eq!(hex.parse(), Ok(empty));
    assert!(hex[1..].parse::<Digest>().is_err());
    assert_eq!(serde_json::to_value(empty).unwrap(), hex);
    let bytes = postcard::to_stdvec(&empty).unwrap();
    assert_eq!((bytes.len(), postcard::from_bytes(&bytes)), (32, Ok(empty)));
}

#[test]
fn objects_of_any_size_come_back() {
    let (_folder, store) = scratch();
    for size in [0, 1, 8191, 8192, 8193, 1 << 20] {
        let bytes: Vec<u8> = (0..size).map(|i| (i % 251) as u8).collect();
        assert_eq!(store.get(store.put(&bytes).unwrap()), Ok(bytes));
    }
}

#[test]
fn objects_are_found_by_prefix() {
    let (_folder, store) = scratch();
    let (empty, other) = (store.put(b"").unwrap(), store.put(b"abc").unwrap());
    assert_eq!(store.find("AF13"), Ok(vec![empty]));
    assert_eq!(store.find(""), Ok(vec![other, empty]));
    assert_eq!(store.find("../é"), Ok(vec![]));
    assert_eq!(store.size(other), Ok(3));
}

#[test]
fn keys_differ_just_when_a_change_is_reported() {
    let digest = Digest::of(b"");
    let base = || Action::new("s", 1);
    let actions = [
        base(),
        Action::new("t", 1),
        Action::new("s", 2),
        base().param("a", ""),
        base().param("a", "bc"),
        base().param("ab", "c"),
        base().param("a", digest),
        base().input("a", digest),
        base().param("a", 1).param("b", 2),
        base().param("b", 2).param("a", 1),
    ];
    for new in &actions {
        for old in &actions {
            assert_eq!(new.key() == old.key(), new == old, "{new:?} {old:?}");
            assert_eq!(new.changes_since(old).is_empty(), new == old, "{new:?} {old:?}");
        }
    }
}

#[test]
fn changes_give_old_and_new_values() {
    let old = Action::new("s", 1).param("n", 5).input("fc", Digest::of(b""));
    let new = Action::new("s", 2).param("list", "[0,1]").input("fc", Digest::of(b"abc"));
    let changes = new.changes_since(&old);
    assert_eq!(
        changes.iter().map(ToString::to_string).collect::<Vec<_>>(),
        [
            "the code version changed from 1 to 2",
            "list is new, with the value [0,1]",
            "n is gone, and was 5",
            "input fc changed from af1349b9f5f9 to 6437b3ac3846",
        ]
    );
    let json = serde_json::to_string(&changes[2]).unwrap();
    assert_eq!(json, r#"{"field":"param","name":"n","old":"5","new":null}"#);
}

#[test]
fn any_name_has_its_own_root_inside_the_store() {
    let (_folder, store) = scratch();
    let names = ["pipeline.toml", "../up.toml", "a/b", "a%2Fb", "._x", "", "ü 7.toml"];
    for root in names.map(|name| build(&store, name, &[name])) {
        assert_eq!(store.root(&root.pipeline), Ok(Some(root)));
    }
    assert_eq!(store.roots().unwrap().len(), names.len());
}

#[test]
fn an_unchanged_build_rewrites_nothing() {
    let (_folder, store) = scratch();
    build(&store, "p", &["a"]);
    let paths: Vec<_> = contents(&store).keys().map(|path| store.path().join(path)).collect();
    let long_ago = std::time::UNIX_EPOCH;
    for path in &paths {
        fs::File::options().write(true).open(path).unwrap().set_modified(long_ago).unwrap();
    }
    build(&Store::open(store.path()).unwrap(), "p", &["a"]);
    for path in &paths {
        assert_eq!(path.metadata().unwrap().modified().unwrap(), long_ago, "{path:?}");
    }
}

#[test]
fn files_have_ordinary_permissions() {
    let (folder, store) = scratch();
    build(&store, "p", &["a"]);
    let ordinary = fs::File::create(folder.path().join("x")).unwrap().metadata().unwrap();
    for path in contents(&store).keys() {
        let found = store.path().join(path).metadata().unwrap();
        assert_eq!(found.permissions(), ordinary.permissions(), "{path:?}");
    }
}
