//! Sets, families and lists, in the plainest form.

/// A set of points: bit `i` stands for point `i`.
pub type Set = u16;

/// Sets in any order.
pub type Family = Vec<Set>;

/// A number of sets for each size from 0.
pub type List = Vec<u16>;

pub(crate) const MAX_POINTS: usize = 12;

/// Only a chain of lemmas for the conjecture may have more points.
pub(crate) const MAX_CONJECTURE_POINTS: usize = 14;

/// Spells a family: `{{0,1},{0,2}}`.
pub fn spell(family: &[Set]) -> String {
    format!("{{{}}}", commas(family.iter().map(|&set| spell_set(set))))
}

pub(crate) fn spell_set(set: Set) -> String {
    format!("{{{}}}", commas((0..Set::BITS).filter(|point| set >> point & 1 == 1)))
}

pub(crate) fn spell_list(list: &[u16]) -> String {
    format!("[{}]", commas(list.iter()))
}

fn commas(items: impl Iterator<Item = impl ToString>) -> String {
    items.map(|item| item.to_string()).collect::<Vec<_>>().join(",")
}

/// Whether a set is empty or a union of sets of the family.
pub(crate) fn generates(family: &[Set], set: Set) -> bool {
    family.iter().fold(0, |union, &part| union | if part & !set == 0 { part } else { 0 }) == set
}

/// The closure of a family on `n` points, with the empty set.
pub(crate) fn closure(family: &[Set], n: usize) -> impl Iterator<Item = Set> {
    // This is `generates` for all sets at once.
    let mut unions: Family = vec![0; 1 << n];
    for &part in family {
        for (union, set) in unions.iter_mut().zip(0..1 << n) {
            *union |= if part & !set == 0 { part } else { 0 };
        }
    }
    (0..1 << n).filter(move |&set| unions[usize::from(set)] == set)
}

/// The least extension of a family that has some sets, in order of size and then of mask. Before
/// it come those of the sets that the family and the earlier ones do not generate.
///
/// This only shortens certificates. Whatever it gives is checked like any other extension.
pub(crate) fn generated(family: &[Set], sets: &[Set]) -> (Family, Family) {
    let union = family.iter().chain(sets).fold(0, |union, set| union | set);
    let mut has = vec![false; usize::from(union) + 1];
    let (mut generators, mut extension) = (Family::new(), Family::new());
    for &set in sets {
        let mut next = extension.len();
        let mut add = |extension: &mut Family, set: Set| {
            if !std::mem::replace(&mut has[usize::from(set)], true) {
                extension.push(set);
            }
        };
        add(&mut extension, set);
        if extension.len() > next {
            generators.push(set);
        }
        while let Some(&new) = extension.get(next) {
            family.iter().chain(&generators).for_each(|other| add(&mut extension, new | other));
            next += 1;
        }
    }
    extension.sort_unstable_by_key(|set| (set.count_ones(), *set));
    (generators, extension)
}

/// The list of distinct sets on `n` points.
pub(crate) fn list_of(sets: impl Iterator<Item = Set>, n: usize) -> List {
    let mut list = vec![0; n + 1];
    sets.for_each(|set| list[set.count_ones() as usize] += 1);
    list
}

/// Whether no count exceeds the bound's: the paper's ⪯.
pub(crate) fn within(list: &[u16], bound: &[u16]) -> bool {
    list.len() == bound.len() && list.iter().zip(bound).all(|(a, b)| a <= b)
}
