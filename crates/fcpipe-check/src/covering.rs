//! The covering theorem, by induction over generators from small to large, and the lemma on
//! L_F and L_N that follows from it.

use std::collections::BTreeMap;

use crate::{
    rejection::{Rejection, require},
    relabel::{embeds, equals},
    sets::{Family, List, Set, closure, generates, list_of, spell, within},
};

/// The statement that the tables cover a region, with the lemma on L_F and L_N.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Covering {
    /// The number of points.
    pub n: usize,
    /// The region: the most generators of each size.
    pub l_max: List,
    /// Lists from which on every family in the region is FC-covered.
    pub l_f: Vec<List>,
    /// Lists up to which every family in the region is nonFC-covered.
    pub l_n: Vec<List>,
}

/// The part of the covering proof that belongs to one list.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Block {
    /// The list.
    pub list: List,
    /// Its nonFC families, up to relabelling.
    pub members: Vec<Member>,
    /// What becomes of each member of the previous list, with each set added.
    pub steps: Vec<Step>,
}

/// A family that `map` takes into the closure of a nonFC row.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Member {
    /// The family.
    pub family: Family,
    /// The number of the row.
    pub row: u32,
    /// The relabelling.
    pub map: Map,
}

/// Why a family with one set added needs no more thought.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    /// Relabelled, it is the member with this number.
    Is(u32, Map),
    /// Its closure has the FC row with this number, relabelled.
    Has(u32, Map),
}

/// A relabelling: the images of the first `n` points. Later entries are ignored.
pub type Map = [u8; 9];

/// The families of the rows. That they are FC and nonFC is for the rows' own checks to show.
#[derive(Clone, Copy)]
pub struct Tables<'a> {
    /// The FC rows.
    pub fc: &'a [Family],
    /// The nonFC rows.
    pub nonfc: &'a [Family],
}

impl Covering {
    /// Whether the region is all families on `n` points.
    pub fn is_complete(&self) -> bool {
        self.n <= 9 && self.l_max == list_of(1..1 << self.n, self.n)
    }

    /// Checks the statement, given each block after that of its previous list.
    pub fn check(
        &self,
        tables: Tables,
        blocks: impl Iterator<Item = Block>,
    ) -> Result<(), Rejection> {
        self.check_statement(tables)?;
        // The lists whose blocks must yet come, each with its previous list.
        let mut owed = BTreeMap::new();
        let mut seen: BTreeMap<List, Vec<Family>> = BTreeMap::new();
        let zero = vec![0; self.n + 1];
        owed.insert(zero.clone(), None);
        for block in blocks {
            let list = &block.list;
            let in_block = |why: String| Rejection(format!("list {list:?}: {why}"));
            let previous = owed
                .remove(list)
                .ok_or_else(|| in_block("it is repeated or not reached".into()))?;
            let previous = previous.map_or(&[][..], |previous: List| &seen[&previous]);
            self.check_block(tables, previous, &block).map_err(|why| in_block(why.0))?;
            require(
                *list != zero || block.members.iter().any(|member| member.family.is_empty()),
                || "the empty family is not a member".into(),
            )?;
            for size in top(list).max(1)..=self.n {
                let mut next = list.clone();
                next[size] += 1;
                if !block.members.is_empty() && within(&next, &self.l_max) {
                    owed.insert(next, Some(list.clone()));
                }
            }
            seen.insert(
                block.list,
                block.members.into_iter().map(|member| member.family).collect(),
            );
        }
        owed.keys()
            .try_for_each(|list| Err(Rejection(format!("the block of list {list:?} is missing"))))
    }

    fn check_statement(&self, tables: Tables) -> Result<(), Rejection> {
        let n = self.n;
        require((1..=9).contains(&n), || "a covering has 1 to 9 points".into())?;
        let all = list_of(0..1 << n, n);
        for list in [&self.l_max].into_iter().chain(&self.l_f).chain(&self.l_n) {
            require(within(list, &all), || {
                format!("no family on {n} points has the list {list:?}")
            })?;
        }
        require(self.l_max[0] == 0, || "l_max does not start with 0".into())?;
        for row in tables.fc.iter().chain(tables.nonfc) {
            require(row.iter().all(|set| set >> n == 0), || {
                format!("row {} is not on {n} points", spell(row))
            })?;
        }
        require(!tables.fc.iter().any(|row| row.contains(&0)), || {
            "an FC row has the empty set".into()
        })?;
        for row in tables.nonfc {
            let closed = list_of(closure(row, n), n);
            if let Some(list) = self.l_f.iter().find(|list| within(list, &closed)) {
                return Err(
                    Rejection(format!("its closure refutes l_f {list:?}")).at("nonFC row", row)
                );
            }
        }
        Ok(())
    }

    fn check_block(
        &self,
        tables: Tables,
        previous: &[Family],
        block: &Block,
    ) -> Result<(), Rejection> {
        let n = self.n;
        for member in &block.members {
            let row = tables.nonfc.get(member.row as usize);
            require(row.is_some_and(|row| embeds(&member.family, &member.map[..n], row)), || {
                format!("member {} is not under nonFC row {}", spell(&member.family), member.row)
            })?;
        }
        let sets: Family =
            (1..1 << n).filter(|set: &Set| set.count_ones() as usize == top(&block.list)).collect();
        let mut steps = block.steps.iter();
        let mut grown = Vec::new();
        for family in previous {
            for &set in sets.iter().filter(|&&set| !generates(family, set)) {
                grown.clone_from(family);
                grown.push(set);
                let holds = steps.next().is_some_and(|step| match step {
                    Step::Is(i, map) => {
                        let member = block.members.get(*i as usize);
                        member.is_some_and(|member| equals(&grown, &map[..n], &member.family))
                    }
                    Step::Has(j, map) => {
                        tables.fc.get(*j as usize).is_some_and(|row| embeds(row, &map[..n], &grown))
                    }
                });
                require(holds, || format!("no step accounts for {}", spell(&grown)))?;
            }
        }
        require(steps.next().is_none(), || "it has too many steps".into())?;
        let has_fc = block.steps.iter().any(|step| matches!(step, Step::Has(..)));
        match self.l_n.iter().find(|list| has_fc && within(&block.list, list)) {
            Some(list) => {
                Err(Rejection(format!("it has an FC family, which refutes l_n {list:?}")))
            }
            None => Ok(()),
        }
    }
}

/// The largest size that occurs in a list, or 0.
fn top(list: &[u16]) -> usize {
    list.iter().rposition(|&count| count > 0).unwrap_or(0)
}
