//! Random changes to the text of a certificate, most of which leave it nearly well formed.

use fastrand::Rng;

const ODD_WORDS: &str = "0 -1 +1 4294967295 4294967296 18446744073709551615 18446744073709551616 \
    {} {{}} {11} {12} {{0,1,2,3,4,5,6,7,8,9,10,11}} [] [0] [65535,65535,65535,65535,65535] 9999 \
    fc nonfc tree weights extension covering list member is has l_f l_n end # . é \u{feff} \0";

/// A certificate after a few changes.
pub fn mutate(text: &str, rng: &mut Rng) -> String {
    let mut lines: Vec<Vec<String>> =
        text.lines().map(|line| line.split_whitespace().map(String::from).collect()).collect();
    for _ in 0..rng.usize(1..4) {
        let (line, other) = (rng.usize(..lines.len()), rng.usize(..lines.len()));
        match rng.u8(..10) {
            0 => lines[line].clear(),
            1 => lines.swap(line, other),
            2 => lines.insert(line, lines[other].clone()),
            _ => {
                let others = lines.concat();
                change_a_word(&mut lines[line], &others, rng);
            }
        }
    }
    let lines: Vec<String> = lines.iter().map(|words| words.join(" ")).collect();
    let text = lines.join("\n");
    if rng.u8(..30) == 0 { text.chars().take(rng.usize(..=text.len())).collect() } else { text }
}

fn change_a_word(words: &mut Vec<String>, others: &[String], rng: &mut Rng) {
    let Some(place) = rng.choice(0..words.len()) else { return };
    let word = words[place].clone();
    let shape =
        |word: &str| word.chars().take(2).filter(char::is_ascii_punctuation).collect::<Vec<_>>();
    let alike: Vec<&String> = others.iter().filter(|other| shape(other) == shape(&word)).collect();
    let odd: Vec<&str> = ODD_WORDS.split(' ').collect();
    match rng.u8(..10) {
        0 => _ = words.remove(place),
        1 => words.insert(place, word),
        2 => words[place] = odd[rng.usize(..odd.len())].into(),
        3 | 4 => words[place] = alike[rng.usize(..alike.len())].clone(),
        5 | 6 if word.starts_with("{{") && word.ends_with("}}") => {
            words[place] = change_a_set(&word[2..word.len() - 2], rng);
        }
        _ => {
            let digits: Vec<_> = word.match_indices(|c: char| c.is_ascii_digit()).collect();
            if let Some((at, _)) = rng.choice(digits) {
                words[place].replace_range(at..=at, &rng.u8(..5).to_string());
            }
        }
    }
}

/// A family with one set more or fewer, which is how a true row becomes a false one.
fn change_a_set(inside: &str, rng: &mut Rng) -> String {
    let mut sets: Vec<String> = inside.split("},{").map(String::from).collect();
    if rng.bool() {
        sets.remove(rng.usize(..sets.len()));
    } else {
        let points: Vec<&str> =
            ["0", "1", "2", "3"].into_iter().filter(|_| rng.u8(..3) > 0).collect();
        sets.push(points.join(","));
    }
    format!("{{{{{}}}}}", sets.join("},{"))
}
