//! Repairing a plan in which some guessed rows turned out not to be FC.
//!
//! Such a row was there to strike off a candidate. That candidate can be struck off in another way,
//! and the steps after it then still fit. So only the wrong steps are planned again.

use fcpipe_family::Set;

use super::{Planner, WORK_PER_PLAN, affordable_drops, rate};
use crate::{
    cases::Cases,
    index::{Query, search},
    rows::{LIKELY, SAFE},
    step::{Entry, Step},
};

/// Past so much work in one plan, the rest of a draft is given up.
const WORK_PER_REPAIR: u64 = 4 * WORK_PER_PLAN;

impl Planner<'_> {
    /// Takes the steps of a draft that hold, and finds a new proof for each of the others.
    ///
    /// A new proof may add classes and a lemma, so the entries of later steps are renumbered.
    pub(super) fn repair(&mut self, draft: &[(Step, bool)]) {
        let mut drafted = self.cases.clone();
        let mut classes = Vec::from_iter(0..drafted.classes.len() as u32);
        let mut lemmas = Vec::from_iter(0..drafted.lemmas.len() as u32);
        // Where one guess was wrong, its neighbours often are too.
        self.least_nearness = SAFE;
        for &(mut step, holds) in draft {
            drafted.apply(step);
            match step.entry_mut() {
                Some(Entry::Class(number)) => *number = classes[*number as usize],
                Some(Entry::Lemma(number)) => *number = lemmas[*number as usize],
                Some(Entry::Row(_)) | None => {}
            }
            match step {
                _ if holds => self.take(step),
                Step::Strike(set, ..) => self.strike_again(set),
                // Only a root is ended by an entry alone.
                _ => {}
            }
            let is_behind = |cases: &Cases| {
                (cases.roots_left(), cases.frames.len())
                    != (drafted.roots_left(), drafted.frames.len())
            };
            while is_behind(&self.cases) && self.may_go_on(WORK_PER_REPAIR) {
                self.advance(u64::MAX);
            }
            if !self.may_go_on(WORK_PER_REPAIR) {
                break;
            }
            match step {
                Step::List(_) => classes.push(self.cases.classes.len() as u32 - 1),
                Step::Count => {
                    lemmas.truncate(drafted.lemmas.len() - 1);
                    lemmas.push(self.cases.lemmas.len() as u32 - 1);
                }
                _ => {}
            }
        }
        self.least_nearness = LIKELY;
        self.notes.clear();
    }

    /// Deals with a candidate whose row turned out not to be FC.
    fn strike_again(&mut self, set: Set) {
        let (case, most) = (&self.cases.case, affordable_drops(self.cases.case.len()));
        let query = Query { case, optional: case.len(), most, candidates: &[set], enough: 1 };
        let (matches, work) = search([&self.local, &self.rows.index], &query);
        self.work += work;
        match matches[..] {
            [(set, entry, map)] => self.take(Step::Strike(set, entry, map)),
            _ => _ = self.deal_with(set, rate(self.rows, &self.cases, set).0, u64::MAX),
        }
    }
}
