//! The LaTeX commands that occur in and around families.

/// What a command contributes to a family.
pub(super) enum Meaning {
    Open(char),
    Close(char),
    EmptySet,
    Ellipsis,
    Letter(char),
    /// Nothing: it only affects the look.
    Typesetting,
    /// It computes a family or a set, as `\cup` does.
    Operation,
    Unknown,
}

const SPACING: [&str; 10] = ["\\", " ", ",", ";", ":", "!", "(", ")", "[", "]"];

const TYPESETTING: &str = "hline toprule midrule bottomrule quad qquad left right big bigl bigr \
    Big Bigl Bigr bigg biggl biggr Bigg Biggl Biggr allowbreak displaystyle textstyle nonumber \
    notag centering noindent small footnotesize scriptsize newline linebreak tabularnewline \
    endhead endfirsthead endfoot endlastfoot set Set";

/// Typesetting whose argument in braces is skipped with it.
const WITH_ARGUMENT: &str = "end label tag caption cite cline hspace vspace phantom";

const OPERATIONS: &str = "cup cap bigcup bigcap uplus sqcup setminus backslash binom choose mid \
    in subset subseteq times";

/// In the order of Unicode, from α on.
const GREEK: &str = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi \
    omicron pi rho varsigma sigma tau upsilon phi chi psi omega";

/// Reads the command that follows a backslash, and gives its length with any arguments.
pub(super) fn command(text: &str) -> (Meaning, usize) {
    let length = match text.bytes().take_while(u8::is_ascii_alphabetic).count() {
        0 => text.chars().next().filter(|&c| c != '\n').map_or(0, char::len_utf8),
        length => length,
    };
    let (name, mut rest) = text.split_at(length);
    let is_in = |list: &str| list.split(' ').any(|known| known == name);
    let meaning = match name {
        "{" | "lbrace" => Meaning::Open('{'),
        "}" | "rbrace" => Meaning::Close('}'),
        "lbrack" => Meaning::Open('['),
        "rbrack" => Meaning::Close(']'),
        "langle" => Meaning::Open('⟨'),
        "rangle" => Meaning::Close('⟩'),
        "emptyset" | "varnothing" => Meaning::EmptySet,
        "dots" | "ldots" | "cdots" | "dotsc" => Meaning::Ellipsis,
        "begin" => {
            let has_columns =
                ["{tabular}", "{array}", "{longtable}"].map(|it| rest.starts_with(it));
            rest = after_argument(rest, '{', '}');
            if has_columns.contains(&true) {
                rest = after_argument(after_argument(rest, '[', ']'), '{', '}');
            } else if rest.strip_prefix('[').is_some_and(|it| it.starts_with(['h', 't', '!', 'H']))
            {
                rest = after_argument(rest, '[', ']');
            }
            Meaning::Typesetting
        }
        "item" => {
            rest = after_argument(rest, '[', ']');
            Meaning::Typesetting
        }
        "\\" if is_extra_space(rest) => {
            rest = after_argument(rest, '[', ']');
            Meaning::Typesetting
        }
        _ if SPACING.contains(&name) || is_in(TYPESETTING) => Meaning::Typesetting,
        _ if is_in(WITH_ARGUMENT) => {
            rest = after_argument(rest, '{', '}');
            Meaning::Typesetting
        }
        _ if is_in(OPERATIONS) => Meaning::Operation,
        _ => match GREEK.split(' ').zip('α'..).find(|(known, _)| *known == name) {
            Some((_, letter)) => Meaning::Letter(letter),
            None => Meaning::Unknown,
        },
    };
    (meaning, text.len() - rest.len())
}

/// Whether the text starts with the option of a line break such as `\\[2pt]`.
fn is_extra_space(text: &str) -> bool {
    let Some(option) = text.strip_prefix('[') else { return false };
    let unit = option.trim_start_matches(|c: char| c.is_ascii_digit() || "-.".contains(c));
    ["pt]", "mm]", "cm]", "em]", "ex]"].iter().any(|known| unit.starts_with(known))
}

/// The text after the argument that starts it, if there is one that ends on this line.
fn after_argument(text: &str, open: char, close: char) -> &str {
    if !text.starts_with(open) {
        return text;
    }
    let mut depth = 0;
    let end = text.char_indices().take_while(|&(_, c)| c != '\n').find(|&(_, c)| {
        depth += i32::from(c == open) - i32::from(c == close);
        depth == 0
    });
    end.map_or(text, |(at, _)| &text[at + 1..])
}
