//! A plain maximum flow for each leaf. It is untrusted: the checker validates what it proposes.

use std::collections::BTreeMap;

use fcpipe_check::{FcRow, Flows, Set, Transfer};

pub struct Proposer {
    shares: Vec<i64>,
    cases: Vec<Case>,
}

#[derive(Clone)]
struct Case {
    known: Vec<usize>,
    /// What each set can give (if positive) or needs (if negative); 0 once it is in.
    spare: Vec<i64>,
    decided: Vec<bool>,
}

/// For each giving set, the amounts by the set that gets them and the known set between the two.
type Gifts = Vec<BTreeMap<(usize, usize), i64>>;

impl Proposer {
    pub fn new(row: &FcRow) -> Proposer {
        let mut shares = vec![0];
        for weight in row.weights.iter().map(|&weight| i64::from(weight)) {
            shares =
                [-weight, weight].iter().flat_map(|d| shares.iter().map(move |s| s + d)).collect();
        }
        let mut root =
            Case { known: vec![0], spare: shares.clone(), decided: vec![false; shares.len()] };
        row.family.iter().for_each(|&set| root.learn(set.into()));
        Proposer { shares, cases: vec![root] }
    }
}

impl Flows for Proposer {
    fn split(&mut self, set: Set) {
        let Some(without) = self.cases.last_mut() else { return };
        let (set, mut with) = (usize::from(set), without.clone());
        for g in &without.known {
            (with.spare[set | g], with.decided[set | g]) = (0, true);
        }
        with.learn(set);
        (without.spare[set], without.decided[set]) = (i64::MAX / 2, true);
        self.cases.push(with);
    }

    fn leaf(&mut self, flow: &mut Vec<Transfer>) {
        let Some(mut case) = self.cases.pop() else { return };
        let mut gifts = Gifts::from_iter(self.shares.iter().map(|_| BTreeMap::new()));
        let mut visited = vec![false; self.shares.len()];
        for set in (0..self.shares.len()).rev() {
            while case.spare[set] < 0 {
                // What a failed search has visited can never give, so those marks stay.
                let mut marks = visited.clone();
                let amount =
                    case.obtain(set, -case.spare[set], &self.shares, &mut gifts, &mut marks);
                case.spare[set] += amount;
                if amount == 0 {
                    visited = marks;
                    break;
                }
            }
        }
        for (&(from, with), &amount) in gifts.iter().flatten() {
            flow.push(Transfer { from: from as Set, with: with as Set, amount });
        }
    }
}

impl Case {
    fn learn(&mut self, set: usize) {
        self.known = self.known.iter().flat_map(|g| [*g, g | set]).collect();
        self.known.sort_unstable();
        self.known.dedup();
    }

    /// Finds up to `wanted` for a set along one augmenting path.
    fn obtain(
        &mut self,
        set: usize,
        wanted: i64,
        shares: &[i64],
        gifts: &mut Gifts,
        visited: &mut [bool],
    ) -> i64 {
        visited[set] = true;
        if let Some(&g) = self.known.iter().find(|&g| self.spare[set | g] > 0) {
            let amount = wanted.min(self.spare[set | g]);
            self.spare[set | g] -= amount;
            *gifts[set | g].entry((set, g)).or_default() += amount;
            return amount;
        }
        for g in self.known.clone() {
            let giver = set | g;
            if shares[giver] <= 0
                || self.decided[giver]
                || std::mem::replace(&mut visited[giver], true)
            {
                continue;
            }
            for (arc, given) in gifts[giver].clone() {
                if given > 0 && !visited[arc.0] {
                    let amount = self.obtain(arc.0, wanted.min(given), shares, gifts, visited);
                    if amount > 0 {
                        gifts[giver].insert(arc, given - amount);
                        *gifts[giver].entry((set, g)).or_default() += amount;
                        return amount;
                    }
                }
            }
        }
        0
    }
}
