//! That the tables are exact: minimal, maximal and without repeats, and their lists tight.
//!
//! All of it rests on the rows and their covering, which are checked first.

use std::collections::BTreeSet;

use crate::{
    covering::{Covering, Map, Tables, top},
    distinct::check_distinct,
    rejection::{Rejection, require},
    relabel::embeds,
    sets::{Family, List, Set, closure, list_of, spell, spell_list, spell_set, within},
    threads::check_each,
};

/// A row's number, and a relabelling.
type Hint = (u32, Map);

/// The proof that a covering's tables are exact.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Exactness {
    /// The number of points, which is how many digits a relabelling is written with.
    pub points: usize,
    /// FC families with least lists, each with the FC row that its closure has.
    pub examples: Vec<(Family, Hint)>,
    /// For each set of each FC row: the nonFC row that covers the row's closure without that set.
    pub under: Vec<Hint>,
    /// For each set that can be added to each nonFC row: the FC row that then covers it.
    pub over: Vec<Hint>,
}

impl Exactness {
    /// Checks it on some threads. It proves nothing unless the rows and the covering are accepted too.
    pub fn check(
        &self,
        threads: usize,
        covering: &Covering,
        tables: Tables,
    ) -> Result<(), Rejection> {
        covering.check_statement(tables)?;
        require(covering.is_complete(), || "only a covering of all families can be exact".into())?;
        self.check_minimal(threads, covering.n, tables)?;
        self.check_maximal(threads, covering.n, tables)?;
        let rest: [&(dyn Fn() -> _ + Sync); 3] = [
            &|| check_distinct(threads, covering.n, tables.fc),
            &|| check_distinct(threads, covering.n, tables.nonfc),
            &|| self.check_tight(covering, tables),
        ];
        check_each(threads, rest.into_iter().map(Ok), |check| check())
    }

    fn check_minimal(&self, threads: usize, n: usize, tables: Tables) -> Result<(), Rejection> {
        check_hints(threads, tables.fc, &self.under, Family::clone, |row, lost, (j, map)| {
            // These generate the row's closure without the lost set.
            let others = row.iter().filter(|&&set| set != lost);
            let unions = others.clone().map(|set| set | lost).filter(|&union| union != lost);
            let smaller: Family = others.copied().chain(unions).collect();
            let cover = tables.nonfc.get(j as usize);
            require(cover.is_some_and(|cover| embeds(&smaller, &map[..n], cover)), || {
                format!("it is not shown to be nonFC without {}", spell_set(lost))
            })
        })
    }

    fn check_maximal(&self, threads: usize, n: usize, tables: Tables) -> Result<(), Rejection> {
        let sets = |row: &Family| addable(row, n);
        check_hints(threads, tables.nonfc, &self.over, sets, |row, added, (j, map)| {
            let (larger, cover) = ([row, &[added][..]].concat(), tables.fc.get(j as usize));
            require(cover.is_some_and(|cover| embeds(cover, &map[..n], &larger)), || {
                format!("it is not shown to be FC with {}", spell_set(added))
            })
        })
    }

    fn check_tight(&self, covering: &Covering, tables: Tables) -> Result<(), Rejection> {
        let Covering { n, l_max, l_f, l_n } = covering;
        for (name, lists) in [("l_f", l_f), ("l_n", l_n)] {
            let is_spare = |list: &&List| {
                list[0] > 0 || lists.iter().filter(|it| within(it, list)).count() > 1
            };
            if let Some(list) = lists.iter().find(is_spare) {
                return Err(Rejection::new(format!("{name} is not tight at {}", spell_list(list))));
            }
        }
        let mut with_fc = Vec::new();
        for (family, (j, map)) in &self.examples {
            let sets =
                BTreeSet::from_iter(family.iter().copied().filter(|set| (1..1 << n).contains(set)));
            let cover = tables.fc.get(*j as usize).filter(|_| sets.len() == family.len());
            require(cover.is_some_and(|cover| embeds(cover, &map[..*n], family)), || {
                format!("example {} is not shown to be FC", spell(family))
            })?;
            with_fc.push(list_of(sets.into_iter(), *n));
        }
        let with_nonfc: BTreeSet<List> =
            tables.nonfc.iter().map(|row| list_of(closure(row, *n), *n)).collect();
        check_split("l_f", l_max, l_f, &Vec::from_iter(with_nonfc))?;
        check_split("l_n", l_max, &with_fc, l_n)
    }
}

/// Checks one hint for each of the `sets` of each row, and that no hint is left.
fn check_hints(
    threads: usize,
    rows: &[Family],
    mut hints: &[Hint],
    sets: impl Fn(&Family) -> Family + Sync,
    check: impl Fn(&[Set], Set, Hint) -> Result<(), Rejection> + Sync,
) -> Result<(), Rejection> {
    let dealt = rows.iter().map(|row| {
        let sets = sets(row);
        let own = hints.split_off(..sets.len());
        own.map(|own| (row, sets, own))
            .ok_or_else(|| Rejection::new("it lacks a hint".into()).at("row", row))
    });
    check_each(threads, dealt, |(row, sets, hints)| {
        let mut each = sets.into_iter().zip(hints);
        each.try_for_each(|(set, &hint)| check(row, set, hint)).map_err(|why| why.at("row", row))
    })?;
    require(hints.is_empty(), || "`exact` has too many hints".into())
}

/// The sets that the closure of a family can gain, without gaining any other.
fn addable(family: &[Set], n: usize) -> Family {
    let mut has = vec![false; 1 << n];
    closure(family, n).for_each(|set| has[usize::from(set)] = true);
    let is_addable = |&new: &Set| {
        !has[usize::from(new)]
            && family.iter().all(|set| new | set == new || has[usize::from(new | set)])
    };
    (1..1 << n).filter(is_addable).collect()
}

/// Checks that every list up to `l_max` is at least one of `least`, or at most one of `greatest`.
fn check_split(
    name: &str,
    l_max: &List,
    least: &[List],
    greatest: &[List],
) -> Result<(), Rejection> {
    let mut pending = vec![vec![0; l_max.len()]];
    while let Some(list) = pending.pop() {
        if !within(&list, l_max) || least.iter().any(|bound| within(bound, &list)) {
            continue;
        }
        require(greatest.iter().rev().any(|bound| within(&list, bound)), || {
            format!("{name} is not shown to be tight at {}", spell_list(&list))
        })?;
        for size in top(&list).max(1)..list.len() {
            let mut next = list.clone();
            next[size] += 1;
            pending.push(next);
        }
    }
    Ok(())
}
