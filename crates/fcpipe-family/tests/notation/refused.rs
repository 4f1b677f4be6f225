//! Texts that have no meaning, or two.

use fcpipe_family::notation::{Cause, MAX_FAMILY_BYTES};

use super::*;

/// Checks that a file is refused for this cause, at the place marked by `»`.
#[track_caller]
fn check(format: Format, marked: &str, cause: Cause) {
    let text = marked.replace('»', "");
    let error = notation::parse_lines(&text, format).expect_err(marked);
    assert_eq!((error.cause, Some(error.span.start)), (cause, marked.find('»')), "{marked}");
}

#[test]
fn ambiguous_texts() {
    let repeated = |label: &str| Cause::Repeated(label.to_owned());
    let cases = [
        ("»{123,124}", Cause::AmbiguousList),
        ("»{∅,abc,abd}", Cause::AmbiguousList),
        ("»[7, 11, 13]", Cause::AmbiguousList),
        ("»1 2 3", Cause::AmbiguousPoints),
        ("»1,2,3", Cause::AmbiguousPoints),
        ("{{»123},{124},{}}", Cause::AmbiguousLabel),
        ("»(123)(124)", Cause::AmbiguousLabel),
        ("1 2 10», 1 3 10", Cause::MixedSeparators),
        ("[1 2 3»; 4 5 6]", Cause::MixedSeparators),
        ("[1 2 3»\n 4 5 6]", Cause::MixedSeparators),
        ("{1,2,3}»,\n{1,2,4}", Cause::TrailingComma),
        ("{{1,2},{»01,3}}", Cause::Respelled("1".to_owned(), "01".to_owned())),
        ("[0,1,»1,1,0]", repeated("1")),
        ("{{0,1,»0}}\n", repeated("0")),
        ("7 1»1 13", repeated("1")),
        ("»family\n123", Cause::Prose),
    ];
    for (text, cause) in cases {
        check(Format::Auto, text, cause);
    }
    assert!(repeated("1").to_string().contains("--format rows"));
}

#[test]
fn malformed_texts() {
    let cases = [
        ("{{1,2},»{1,3", Cause::Unclosed('{')),
        ("»{{1,2},{1,3}\n{{1,2}}\n", Cause::Unclosed('{')),
        ("{{»'a}}\n{{'b'}}", Cause::Unclosed('\'')),
        ("{{1,2}}»}", Cause::Unopened('}')),
        ("{[1,2»}}", Cause::Mismatched { open: '[', found: '}' }),
        ("{{1,»,2}}", Cause::MissingItem),
        ("»,12", Cause::MissingItem),
        ("{{1,2},»3}", Cause::NotASet),
        ("»FC {{1,2}}", Cause::NotASet),
        ("»{{1,2}} {{1,3}}", Cause::SecondFamily),
        ("[[»[1,2]],[[1,3]]]", Cause::TooDeep),
        ("{{1,»∅}}", Cause::TooDeep),
        ("{{1»-3}}", Cause::Unexpected('-')),
        ("[[1»..3]]", Cause::Unexpected('.')),
        ("12»\u{200b}3", Cause::Unexpected('\u{200b}')),
        ("12 13»\r14", Cause::Unexpected('\r')),
        (r"\{\{1,»\dots,5\}\}", Cause::Command),
        ("{»set('abc')}", Cause::Constructor),
        ("{{»79(10)}}", Cause::NotALabel),
        ("{{»''}}", Cause::NotALabel),
        ("»x_1 x_2", Cause::NotAString),
        ("»' '", Cause::Nothing),
    ];
    for (text, cause) in cases {
        check(Format::Auto, text, cause);
    }
    assert_eq!(notation::parse(" # none", Format::Auto).unwrap_err().cause, Cause::Nothing);
}

#[test]
fn malformed_masks_and_rows() {
    for text in ["7 »0110", "»-1", "»18446744073709551616", "[»[1,2]]", "»abc"] {
        check(Format::Masks, text, Cause::NotAMask);
    }
    for text in ["»1 1 0", "110 »120", "[»[10,1]]"] {
        check(Format::Rows, text, Cause::NotARow);
    }
    check(Format::Rows, "110 »1011", Cause::RaggedRow { expected: 3, found: 4 });
}

#[test]
fn limits() {
    check(Format::Auto, "0123456789 ab»c", Cause::TooManyPoints);
    check(Format::Masks, "4095 »4096", Cause::TooManyPoints);
    check(Format::Auto, &format!("{{{{1,»{}}}}}", "9".repeat(33)), Cause::LongLabel);
    check(Format::Auto, &format!("[[»{}", "[".repeat(1 << 22)), Cause::TooDeep);
    check(Format::Auto, &format!("»{}", "set(".repeat(1 << 20)), Cause::Constructor);
    let long = "12 ".repeat(MAX_FAMILY_BYTES / 3 + 1);
    check(Format::Auto, &format!("12\n»{long}"), Cause::LongFamily);
    assert_eq!(notation::parse(&long, Format::Auto).unwrap_err().cause, Cause::LongFamily);
}

#[test]
fn other_encodings_are_refused_where_they_first_show() {
    let cases: [(&[u8], _); 4] = [
        (b"12\r\n# caf\xe9", (2, 6)),
        (b"\xff\xfe\0\x001\0\0\0", (1, 1)),
        (b"\xff\xfe1\x002", (1, 2)),
        (b"\xff\xfe1\0\0\xd8", (1, 2)),
    ];
    for (bytes, (line, column)) in cases {
        let error = notation::decode(bytes).unwrap_err();
        assert_eq!(error.cause, Cause::Encoding);
        assert!(error.render("f", "").ends_with(&format!("f:{line}:{column}")));
    }
}

#[test]
fn an_error_shows_its_place() {
    let text = "12\n{∅,{1,2},3}\n";
    let expected = "\
this stands among sets but is not a set in brackets; write all sets in the same way
 --> claims.txt:2:10
  |
2 | {∅,{1,2},3}
  |          ^";
    let error = notation::parse_lines(text, Format::Auto).unwrap_err();
    assert_eq!(error.render("claims.txt", text), expected);
    assert_eq!((error.line, error.column), (2, 10));
}
