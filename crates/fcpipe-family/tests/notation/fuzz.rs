//! Seeded random families in every notation, and random rubbish.

use fcpipe_family::{Family, Set};
use itertools::Itertools;
use proptest::{collection::vec, prelude::*, sample, test_runner::RngSeed};

use super::*;

/// In natural order.
const LABELS: [&str; 12] = ["0", "1", "2", "7", "9", "10", "63", "64", "A", "b", "x2", "é"];

/// What opens a family, opens a set, separates, closes a set and closes a family.
const STYLES: [[&str; 5]; 5] = [
    ["{", "{", ",", "}", "}"],
    ["[\n", "[ ", " ,\n", " ]", "];"],
    ["$\\{", "\\{", ",\\,", "\\}", "\\}$\\\\\\hline"],
    ["frozenset({", "frozenset({", ", ", "})", "})"],
    ["(", "[", " ", "]", ") # done"],
];

const PIECES: [&str; 40] = [
    "{", "}", "{{", "}}", "},{", "[", "]", "(", ")", ",", ";", " ", "\t", "\n", "\r\n", "\r", "0",
    "1", "2", "10", "0x", "a", "_", "-", ".", "#", "\"", "'", "“", "”", "\\", "\\{", "\\}", "$",
    "∅", "set(", "漢", "\u{301}", "\u{feff}", "\u{1b}",
];

fn points(set: Set) -> impl Iterator<Item = usize> {
    (0..12).filter(move |point| set >> point & 1 == 1)
}

fn write(sets: &[Set], labels: &[&str], [start, open, comma, close, end]: [&str; 5]) -> String {
    let set = |&set| format!("{open}{}{close}", points(set).map(|i| labels[i]).join(comma));
    format!("{start}{}{end}", sets.iter().map(set).join(comma))
}

fn rubbish() -> impl Strategy<Value = String> {
    // Errors far along a line are shown through a window, which must not split a character.
    let piece = (sample::select(&PIECES[..]), prop_oneof![30 => Just(1), 1 => Just(90)]);
    vec(piece, 0..12).prop_map(|pieces| pieces.iter().map(|(piece, n)| piece.repeat(*n)).collect())
}

fn any_format() -> impl Strategy<Value = Format> {
    sample::select(&[Format::Auto, Format::Masks, Format::Rows][..])
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 2000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn brackets_read_back(sets in vec(0..4096 as Set, 0..8), style in sample::select(&STYLES[..])) {
        let family = Family::from_iter(sets.clone());
        let read = notation::parse(&write(&sets, &LABELS, style), Format::Auto)?;
        prop_assert_eq!(&read.family, &family.compact());
        prop_assert_eq!(read.to_string(), write(family.sets(), &LABELS, STYLES[0]));
    }

    #[test]
    fn strings_masks_and_rows_read_back(sets in vec(1..4096 as Set, 1..8)) {
        let family = Family::from_iter(sets.clone()).to_string();
        let masks = sets.iter().join(" ");
        let rows = sets.iter().map(|set| format!("{:016b}", set.reverse_bits())).join(",");
        let point = |point| if point < 10 { format!("{point}") } else { format!("({point})") };
        let strings = sets.iter().map(|&set| points(set).map(point).join("")).join(" ");
        prop_assert_eq!(&read(&masks, Format::Masks), &family);
        prop_assert_eq!(&read(&rows, Format::Rows), &family);
        if sets.iter().any(|set| set.count_ones() > 1) {
            prop_assert_eq!(&read(&strings, Format::Auto), &family);
        }
    }

    /// `parse_lines` has a shortcut for plain rows, and `parse` has none.
    #[test]
    fn a_row_reads_alike_in_a_file_and_alone(
        sets in prop_oneof![9 => vec(0..1024 as Set, 0..4), 1 => vec(1..1024 as Set, 60..70)],
        edit in proptest::option::of((any::<sample::Index>(), r"[0-9{}\[\], ]?")),
        style in sample::select(&[STYLES[0], ["[", "[", ", ", "]", "]"]][..]),
    ) {
        let mut row = write(&sets, &["0", "1", "2", "3", "4", "5", "6", "7", "8", "9"], style);
        if let Some((at, typo)) = edit {
            let at = at.index(row.len());
            row.replace_range(at..=at, &typo);
        }
        let in_file = notation::parse_lines(&format!("{row}\n"), Format::Auto).ok();
        prop_assert_eq!(in_file, notation::parse(&row, Format::Auto).ok().map(|row| vec![(1, row)]));
    }

    #[test]
    fn rubbish_is_refused_at_a_place_or_prints_stably(text in rubbish(), format in any_format()) {
        let lines = notation::parse_lines(&text, format);
        let lines = lines.map(|rows| rows.into_iter().map(|(_, row)| row).collect());
        for result in [lines, notation::parse(&text, format).map(|row| vec![row])] {
            match result {
                Ok(rows) => for row in rows {
                    prop_assert_eq!(row.family.compact(), row.family.clone());
                    prop_assert_eq!(notation::parse(&row.to_string(), Format::Auto)?, row);
                },
                Err(error) => {
                    let shown = error.render("f", &text);
                    prop_assert!(text.get(error.span.clone()).is_some());
                    prop_assert!(shown.contains(&format!("f:{}:{}", error.line, error.column)), "{shown}");
                    prop_assert!(!shown.contains('\u{1b}'), "{shown}");
                }
            }
        }
    }

    #[test]
    fn bytes_decode_to_plain_lines_or_are_refused(
        bytes in vec(sample::select(&b"\0\r\n1\xff\xfe\xef\xbb\xbf\xd8\xdc"[..]), 0..8),
    ) {
        match notation::decode(&bytes) {
            Ok(text) => prop_assert!(!text.contains(['\r', '\0'])),
            Err(error) => prop_assert_eq!(error.cause, notation::Cause::Encoding),
        }
    }
}
