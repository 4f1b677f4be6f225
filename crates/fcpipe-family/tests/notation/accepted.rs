//! Texts that have one meaning.

use fcpipe_family::notation::Labels;

use super::*;

#[test]
fn one_family_in_every_form() {
    let forms = [
        "{{1,2,3},{1,2,4},{1,3,4}}",
        "{ {1, 2, 3},\n\t{1, 2, 4},\r\n {4,\u{a0}3, 1}, }",
        "{1,2,3}, {1,2,4}, {1,3,4}",
        "{1 2 3}{1 2 4}; {1 3 4}",
        "[ [ 1, 2, 3 ], [ 1, 2, 4 ], [ 1, 3, 4 ] ];;",
        "((1,2,3),(1,2,4),(1,3,4))",
        r"\{\{1,2,3\},\{1,2,4\},\{1,3,4\}\}\\\hline",
        r"$\left\{\{1,2,3\},\,\lbrace 1,2,4\rbrace,~\{1,3,4\}\right\}$.",
        "123 124 134",
        "123, 124, 134 # Vaughan",
        "{frozenset({1,2,3}), frozenset([1,2,4]), frozenset((1,3,4))}",
        "Set([Set([1,2,3]), Set([1,2,4]), Set([1,3,4])])",
        "{{1,2,3},{1,2,4},{1,3,4},{3,2,1}}",
        r#"[["1", '2', “3”], [1, 2, 4], [1, 3, 4]]"#,
        "\u{feff}\"{{1,2,3},{1,2,4},{1,3,4}}\",,",
    ];
    for form in forms {
        assert_eq!(read(form, Format::Auto), forms[0], "{form}");
    }
}

#[test]
fn empty_sets_and_the_empty_family() {
    for empty in ["{}", "[]", "∅", "Ø", r"\emptyset", r"\varnothing", "frozenset()", "set()"] {
        assert_eq!(read(empty, Format::Auto), "{}");
        assert_eq!(read(&format!("{{{empty}}}"), Format::Auto), "{{}}");
        for form in ["{_,{1,2}}", "_, {1,2}", "12 _"] {
            assert_eq!(read(&form.replace('_', empty), Format::Auto), "{{},{1,2}}");
        }
    }
}

#[test]
fn labels_are_kept_and_sorted_naturally() {
    let cases = [
        ("abc abd", "{{a,b,c},{a,b,d}}"),
        ("79(10) (11)7", "{{7,11},{7,9,10}}"),
        ("{1,2,3}", "{{1,2,3}}"),
        ("{{10}}", "{{10}}"),
        ("{{100,20,3,-4}}", "{{-4,3,20,100}}"),
        ("{{x10,x2,β,y,7,X_1}}", "{{7,X_1,x2,x10,y,β}}"),
        ("{{01,02,10}}", "{{01,02,10}}"),
        (r#"{{'a b', 'say "x"', "<i>"}}"#, r#"{{"<i>","a b",'say "x"'}}"#),
        ("0123456789ab", "{{0,1,2,3,4,5,6,7,8,9,a,b}}"),
    ];
    for (text, printed) in cases {
        assert_eq!(read(text, Format::Auto), printed);
    }
}

#[test]
fn points_have_no_gaps_and_further_points_get_fresh_labels() {
    let read = notation::parse("{{30,10},{10,x}}", Format::Auto).unwrap();
    assert_eq!(read.family.to_string(), "{{0,1},{0,2}}");
    assert_eq!(read.labels.set(0b11111), "{10,30,x,31,32}");
    assert_eq!(Labels::default().set(0b101), "{0,2}");
}

#[test]
fn masks_and_rows() {
    let family = "{{0,1,2},{0,1,3},{0,2,3}}";
    for text in ["7 11 13", "[7, 11, 13]", "{0x7, 0b1011, 0XD}"] {
        assert_eq!(read(text, Format::Masks), family);
    }
    for text in ["1110 1101 1011", "[11100, '11010', 10110]", "[[1,1,1,0],[1,1,0,1],[1 0 1 1]]"] {
        assert_eq!(read(text, Format::Rows), family);
    }
    assert_eq!(read("[0,1,1,1,0]", Format::Rows), "{{1,2,3}}");
    assert_eq!(read("0 0x8000000000000004", Format::Masks), "{{},{2,63}}");
    assert_eq!(read("[]", Format::Masks), "{}");
    assert_eq!(read("[]", Format::Rows), "{}");
}

#[test]
fn files_in_every_encoding() {
    let text = "# Marić\n\n{{1,2}}\n\\hline\n[\n  [a, b], # first\n  [éx]\n]\n12 13";
    let utf16 =
        |text: &str, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect();
    for mark in ["", "\u{feff}"] {
        for end in ["\n", "\r\n", "\r"] {
            let text = mark.to_owned() + &text.replace('\n', end);
            for bytes in
                [utf16(&text, u16::to_le_bytes), utf16(&text, u16::to_be_bytes), text.into_bytes()]
            {
                let rows = notation::parse_lines(&notation::decode(&bytes).unwrap(), Format::Auto);
                let rows: Vec<_> =
                    rows.unwrap().iter().map(|(line, row)| format!("{line} {row}")).collect();
                assert_eq!(rows, ["3 {{1,2}}", "5 {{éx},{a,b}}", "9 {{1,2},{1,3}}"]);
            }
        }
    }
}
