//! Proving that any m k-sets on n points are FC: level by level, and plan by plan.
//!
//! A plan is made on guessed verdicts, so that its rows can be decided all at once. Its steps up
//! to the first that rests on a wrong guess are final. The rest become a draft, which the next plan
//! repairs. Nothing but plans and verdicts changes a prover, so feeding it the stored ones brings it
//! back to where an earlier run stopped.

use std::ops::RangeInclusive;

use fcpipe_family::{Family, Relabelling};
use itertools::Itertools;

use crate::{
    cases::Cases,
    planner::{Plan, plan},
    proof::{Proof, ProvedLevel},
    rows::{Rows, nearness},
    step::{Entry, Step},
};

/// The bounds on the number of guesses in a plan. It doubles from plan to plan.
const GUESSES: RangeInclusive<usize> = 64..=16_384;

/// An unfinished proof.
pub struct Prover {
    rows: Rows,
    proved: Vec<ProvedLevel>,
    cases: Cases,
    /// The final steps of the current level.
    steps: Vec<Step>,
    /// The steps after those, each with whether it holds.
    draft: Vec<(Step, bool)>,
    /// The points and sets of the levels after the current one, last first.
    later: Vec<(usize, usize)>,
    most_guesses: usize,
}

impl Prover {
    /// Starts a proof about `k`-sets whose levels have these points and sets, last first.
    pub fn new(k: usize, mut levels: Vec<(usize, usize)>) -> Prover {
        let (n, m) = levels.pop().expect("a proof has a level");
        let cases = Cases::new(k, n, m, vec![Family::default()]);
        let (rows, proved, steps, draft) = Default::default();
        Prover { rows, proved, cases, steps, draft, later: levels, most_guesses: *GUESSES.start() }
    }

    /// The number of FC rows so far.
    pub fn rows(&self) -> usize {
        self.rows.fc.len()
    }

    /// The points and sets of the level that is being proved.
    pub fn level(&self) -> (usize, usize) {
        (self.cases.n, self.cases.m)
    }

    /// Whether the last level is proved, or refuted by a class.
    pub fn is_finished(&self) -> bool {
        self.later.is_empty() && (self.cases.is_finished() || !self.cases.classes.is_empty())
    }

    /// The next steps. This is the costly part.
    pub fn plan(&self) -> Plan {
        plan(&self.rows, &self.cases, &self.draft, self.most_guesses, self.later.is_empty())
    }

    /// Takes the steps of the latest plan, as far as the verdicts on its guesses allow.
    pub fn follow(&mut self, plan: Plan, is_fc: &[bool]) {
        let known = self.rows();
        let learn = |(row, &is_fc): (Family, &bool)| self.rows.learn(row, is_fc);
        let numbers = plan.guesses.into_iter().zip(is_fc).map(learn).collect_vec();
        self.draft.clear();
        for mut step in plan.steps {
            let mut holds = true;
            if let Some(Entry::Row(number)) = step.entry_mut()
                && let Some(guess) = (*number as usize).checked_sub(known)
            {
                holds = numbers[guess].inspect(|&new| *number = new).is_some();
            }
            if holds && self.draft.is_empty() {
                self.cases.apply(step);
                self.steps.push(step);
            } else {
                self.draft.push((step, holds));
            }
        }
        self.most_guesses = (2 * self.most_guesses).min(*GUESSES.end());
        while self.cases.is_finished()
            && let Some((n, m)) = self.later.pop()
        {
            let roots = self.finish_level();
            self.cases = Cases::new(self.cases.k, n, m, roots);
        }
    }

    /// The proof of a finished prover, or else a nonFC family with the sets of its last level.
    pub fn finish(mut self) -> Result<Proof, Family> {
        match self.finish_level().pop() {
            Some(counterexample) => Err(counterexample),
            None => Ok(Proof::new(self.cases.k, &self.rows.fc, self.proved)),
        }
    }

    /// Files the current level, and gives its classes, those nearest to FC first.
    fn finish_level(&mut self) -> Vec<Family> {
        let Cases { n, m, classes, .. } = &self.cases;
        let near = classes.iter().map(nearness).collect_vec();
        let order =
            (0..classes.len()).sorted_by(|&a, &b| near[b].total_cmp(&near[a])).collect_vec();
        let mut places = vec![0; order.len()];
        order.iter().zip(0..).for_each(|(&old, new)| places[old] = new);

        let (mut steps, mut listed) = (std::mem::take(&mut self.steps), 0);
        for step in &mut steps {
            if let Step::List(set) = *step {
                *step = Step::Strike(set, Entry::Class(listed), Relabelling::default());
                listed += 1;
            }
            if let Some(Entry::Class(number)) = step.entry_mut() {
                *number = places[*number as usize];
            }
        }
        let classes = order.iter().map(|&old| classes[old].clone()).collect_vec();
        self.proved.push(ProvedLevel { n: *n, m: *m, classes: classes.clone(), steps });
        classes
    }
}
